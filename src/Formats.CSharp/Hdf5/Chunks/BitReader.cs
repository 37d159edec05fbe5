namespace RadarClutter.Formats;

/// <summary>Reads fields of any width, the highest bit first.</summary>
internal sealed class BitReader(byte[] bytes, int position)
{
    private ulong held;
    private int heldBits;

    /// <summary>Writes the low bytes of a value into a field.</summary>
    public static void Store(ulong value, Span<byte> field, bool bigEndian)
    {
        for (var i = 0; i < field.Length; i++)
        {
            field[bigEndian ? field.Length - 1 - i : i] = (byte)(value >> (8 * i));
        }
    }

    public ulong Read(int bits)
    {
        if (bits > 32)
        {
            return bits <= 64 ? (Read(bits - 32) << 32) | Read(32) : throw new InvalidDataException();
        }

        for (; heldBits < bits; heldBits += 8)
        {
            held = (held << 8) | bytes[position++];
        }

        heldBits -= bits;
        return (held >> heldBits) & ((1UL << bits) - 1);
    }

    /// <summary>The number of zeros before the next one.</summary>
    public long ReadUnary()
    {
        var zeros = 0L;
        while (Read(1) == 0)
        {
            zeros++;
        }

        return zeros;
    }
}
