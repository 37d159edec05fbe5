using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.InteropServices;

namespace RadarClutter.Formats;

internal enum NumberKind
{
    Float,
    Signed,
    Unsigned,

    /// <summary>Unsigned, with zero at half of the range, as converters deliver it.</summary>
    OffsetBinary,
}

/// <summary>How one real number is stored.</summary>
internal readonly record struct NumberType(NumberKind Kind, int Size, bool BigEndian)
{
    /// <summary>The significant bits of an integer that does not fill its bytes, or 0.</summary>
    public int Bits { get; init; }

    /// <summary>The unused bits below those.</summary>
    public int Shift { get; init; }

    public bool IsSupported => Size is 2 or 4 or 8 || (Size == 1 && Kind != NumberKind.Float);

    public string Name(bool complex)
    {
        var stem = Kind switch { NumberKind.Float => "float", NumberKind.Signed => "int", _ => "uint" };
        return !complex ? $"{stem}{Size * 8}" : Kind == NumberKind.Float && Size > 2 ? $"complex{Size * 16}" : $"complex {stem}{Size * 8}";
    }

    public double[] Decode(byte[] bytes)
    {
        var numbers = new double[bytes.Length / Size];
        Decode(bytes, numbers);
        return numbers;
    }

    /// <summary>Converts as many numbers as fit <paramref name="into"/>. It may swap the bytes in place.</summary>
    public void Decode(Span<byte> bytes, Span<double> into)
    {
        if (BigEndian == BitConverter.IsLittleEndian)
        {
            Swap(bytes);
        }

        switch (Kind, Size)
        {
            case (_, _) when Bits > 0: Extract(bytes, into); break;
            case (NumberKind.Float, 8): MemoryMarshal.Cast<byte, double>(bytes)[..into.Length].CopyTo(into); break;
            case (NumberKind.Float, 4): WidenSingles(bytes, into); break;
            case (NumberKind.Float, _): Widen<Half>(bytes, into); break;
            case (NumberKind.Signed, 8): Widen<long>(bytes, into); break;
            case (NumberKind.Signed, 4): Widen<int>(bytes, into); break;
            case (NumberKind.Signed, 2): WidenShorts(bytes, into); break;
            case (NumberKind.Signed, _): Widen<sbyte>(bytes, into); break;
            case (_, 8): Widen<ulong>(bytes, into); break;
            case (_, 4): Widen<uint>(bytes, into); break;
            case (_, 2): Widen<ushort>(bytes, into); break;
            default: Widen<byte>(bytes, into); break;
        }

        if (Kind == NumberKind.OffsetBinary)
        {
            var zero = Math.ScaleB(1, (8 * Size) - 1);
            foreach (ref var value in into)
            {
                value -= zero;
            }
        }
    }

    private static void Widen<T>(Span<byte> bytes, Span<double> into)
        where T : unmanaged, INumberBase<T>
    {
        var numbers = MemoryMarshal.Cast<byte, T>(bytes)[..into.Length];
        for (var i = 0; i < into.Length; i++)
        {
            into[i] = double.CreateTruncating(numbers[i]);
        }
    }

    private static void WidenSingles(Span<byte> bytes, Span<double> into)
    {
        var blocks = MemoryMarshal.Cast<byte, Vector<float>>(bytes[..(sizeof(float) * into.Length)]);
        var wide = MemoryMarshal.Cast<double, Vector<double>>(into);
        for (var i = 0; i < blocks.Length; i++)
        {
            Vector.Widen(blocks[i], out wide[2 * i], out wide[(2 * i) + 1]);
        }

        var done = blocks.Length * Vector<float>.Count;
        Widen<float>(bytes[(sizeof(float) * done)..], into[done..]);
    }

    private static void WidenShorts(Span<byte> bytes, Span<double> into)
    {
        var blocks = MemoryMarshal.Cast<byte, Vector<short>>(bytes[..(sizeof(short) * into.Length)]);
        var wide = MemoryMarshal.Cast<double, Vector<double>>(into);
        for (var i = 0; i < blocks.Length; i++)
        {
            Vector.Widen(Vector.ConvertToSingle(Vector.WidenLower(blocks[i])), out wide[4 * i], out wide[(4 * i) + 1]);
            Vector.Widen(Vector.ConvertToSingle(Vector.WidenUpper(blocks[i])), out wide[(4 * i) + 2], out wide[(4 * i) + 3]);
        }

        var done = blocks.Length * Vector<short>.Count;
        Widen<short>(bytes[(sizeof(short) * done)..], into[done..]);
    }

    private void Extract(Span<byte> bytes, Span<double> into)
    {
        for (var i = 0; i < into.Length; i++)
        {
            var field = bytes[(i * Size)..];
            ulong word = Size switch { 1 => field[0], 2 => BitConverter.ToUInt16(field), 4 => BitConverter.ToUInt32(field), _ => BitConverter.ToUInt64(field) };
            word <<= 64 - Bits - Shift;
            into[i] = Kind == NumberKind.Signed ? (long)word >> (64 - Bits) : (double)(word >> (64 - Bits));
        }
    }

    private void Swap(Span<byte> bytes)
    {
        switch (Size)
        {
            case 2: BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, short>(bytes), MemoryMarshal.Cast<byte, short>(bytes)); break;
            case 4: BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, int>(bytes), MemoryMarshal.Cast<byte, int>(bytes)); break;
            case 8: BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, long>(bytes), MemoryMarshal.Cast<byte, long>(bytes)); break;
        }
    }
}
