using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace RadarClutter.Formats;

/// <summary>The header of NumPy's .npy format, versions 1 to 3: a Python dictionary of type, order and shape.</summary>
internal sealed record NpyHeader(object Descriptor, bool IsFortranOrder, long[] Shape, long DataOffset)
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool Matches(ReadOnlySpan<byte> head) => head.StartsWith(Magic);

    public static NpyHeader Read(Bytes bytes)
    {
        var start = bytes.Read(0, 8);
        if (!Matches(start) || start[6] is < 1 or > 3)
        {
            throw new RadarFileException($"The .npy header is damaged, or its version {start[6]}.{start[7]} is none of 1, 2 and 3.");
        }

        var lengthBytes = start[6] == 1 ? 2 : 4;
        var field = bytes.Read(8, lengthBytes);
        long length = lengthBytes == 2 ? BinaryPrimitives.ReadUInt16LittleEndian(field) : BinaryPrimitives.ReadUInt32LittleEndian(field);
        if (length > ReadLimits.HeaderBytes)
        {
            throw new RadarFileException($"The .npy header claims {length} bytes, and the limit is {ReadLimits.HeaderBytes}.");
        }

        var text = (start[6] == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes.Read(8 + lengthBytes, length));
        if (PythonLiteral.Parse(text) is Dictionary<string, object> entries
            && entries.TryGetValue("descr", out var descriptor)
            && entries.TryGetValue("fortran_order", out var order) && order is bool fortran
            && entries.TryGetValue("shape", out var shape) && shape is List<object> sizes && sizes.TrueForAll(size => size is long))
        {
            return new(descriptor, fortran, Array.ConvertAll(sizes.ToArray(), size => (long)size), 8 + lengthBytes + length);
        }

        throw new RadarFileException($"The .npy header is damaged: {Wording.Quote(text.TrimEnd())} does not give descr, fortran_order and shape.");
    }

    /// <summary>Describes the array, once it is sure that a file of this length holds it.</summary>
    public StoredArray Describe(string name, Bytes header, Func<Bytes> open)
    {
        if (ElementOf(Descriptor) is not var (type, complex, imaginaryFirst))
        {
            return Descriptor is "|O" or "O"
                ? StoredArray.Unusable(name, Shape, "object", "it holds pickled Python objects, which are never loaded. Save a numeric array")
                : StoredArray.Unusable(
                    name,
                    Shape,
                    Descriptor is string code ? Wording.Quote(code) : "record",
                    "its type is no integer, float or complex number of up to 64 bits a part");
        }

        var count = ReadLimits.CountElements(Shape) * (complex ? 2 : 1);
        header.Require(DataOffset, count * type.Size);
        Numbers Open()
        {
            var numbers = new PackedNumbers(open(), DataOffset, type, count);
            return imaginaryFirst ? new SwappedNumbers(numbers) : numbers;
        }

        return new(name, Shape, type.Name(complex), complex, Open) { IsColumnMajor = IsFortranOrder };
    }

    /// <summary>A plain type, or a record of two like fields that are named as the parts of a complex number.</summary>
    private static (NumberType Type, bool Complex, bool ImaginaryFirst)? ElementOf(object descriptor)
    {
        if (descriptor is List<object> and [List<object> and [string first, string code], List<object> and [string second, string other]])
        {
            return code == other && PartNames.RealIndex(first, second) is { } real && ElementOf(code) is (var part, false, _) ? (part, true, real == 1) : null;
        }

        if (descriptor is not string text
            || text.AsSpan().TrimStart("<>|=") is not [var letter and ('c' or 'f' or 'i' or 'u'), .. var digits]
            || !int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var size)
            || (letter == 'c' && size % 2 != 0))
        {
            return null;
        }

        var kind = letter switch { 'i' => NumberKind.Signed, 'u' => NumberKind.Unsigned, _ => NumberKind.Float };
        var type = new NumberType(kind, letter == 'c' ? size / 2 : size, text[0] == '>');
        return type.IsSupported ? (type, letter == 'c', false) : null;
    }
}
