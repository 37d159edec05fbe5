using System.Buffers.Binary;

namespace RadarClutter.Formats;

/// <summary>HDF5's two filters that store each number in fewer bits. Their parameters describe the dataset's type.</summary>
internal static class BitPacking
{
    /// <summary>N-bit keeps only the bits that a type declares significant.</summary>
    public static byte[] UndoNBit(byte[] packed, long[] values, int chunkBytes)
    {
        if (values[1] != 0)
        {
            return packed;
        }

        var (bits, bytes, size) = (new BitReader(packed, 0), new byte[chunkBytes], (int)values[4]);
        for (var i = 0; i < chunkBytes / size; i++)
        {
            Unpack(bits, values, 3, bytes.AsSpan(i * size), 0);
        }

        return bytes;
    }

    /// <summary>Scale-offset stores each number's distance from the chunk's least, for floats in steps of a power of ten.</summary>
    public static byte[] UndoScaleOffset(byte[] packed, long[] values, int chunkBytes)
    {
        const int HeaderLength = 21;
        var (scale, isFloat, size, bigEndian, hasFill) = ((int)values[1], values[3] == 1, (int)values[4], values[6] == 1, values[7] == 1);
        if (!isFloat && scale == 8 * size)
        {
            return packed;
        }

        var (width, least) = (BinaryPrimitives.ReadUInt16LittleEndian(packed), BinaryPrimitives.ReadUInt64LittleEndian(packed.AsSpan(5)));
        var fill = hasFill ? (ulong)values[8] | (size > 4 ? (ulong)values[9] << 32 : 0) : 0;
        var (bits, bytes, steps) = (new BitReader(packed, HeaderLength), new byte[chunkBytes], Math.Pow(10, scale));
        for (var i = 0; i < chunkBytes / size; i++)
        {
            var code = bits.Read(width);
            var value = width == 8 * size ? BinaryPrimitives.ReverseEndianness(code) >> (64 - width)
                : hasFill && code == (1UL << width) - 1 ? fill
                : !isFloat ? code + least
                : size == 4 ? BitConverter.SingleToUInt32Bits((code / (float)steps) + BitConverter.UInt32BitsToSingle((uint)least))
                : BitConverter.DoubleToUInt64Bits((code / steps) + BitConverter.UInt64BitsToDouble(least));
            BitReader.Store(value, bytes.AsSpan(i * size, size), bigEndian);
        }

        return bytes;
    }

    /// <summary>Unpacks one value of the type whose description starts at a parameter, and gives the parameter behind that description.</summary>
    private static int Unpack(BitReader bits, long[] values, int at, Span<byte> into, int depth)
    {
        var (size, next) = ((int)values[at + 1], at + 2);
        switch (depth < ReadLimits.Nesting && size > 0 ? values[at] : 0)
        {
            case 1 when values[at + 3] is > 0 and <= 64:
                BitReader.Store(bits.Read((int)values[at + 3]) << (int)values[at + 4], into[..size], values[at + 2] == 1);
                return at + 5;
            case 2:
                for (long offset = 0; offset < size; offset += values[at + 3])
                {
                    next = Unpack(bits, values, at + 2, into[(int)offset..], depth + 1);
                }

                return next;
            case 3 when values[next++] > 0:
                for (var member = 0; member < values[at + 2]; member++)
                {
                    next = Unpack(bits, values, next + 1, into[(int)values[next]..], depth + 1);
                }

                return next;
            case 4:
                foreach (ref var whole in into[..size])
                {
                    whole = (byte)bits.Read(8);
                }

                return next;
            default: throw new InvalidDataException();
        }
    }
}
