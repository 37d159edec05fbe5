using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace RadarClutter.Formats;

/// <summary>The header of NumPy's .npy format, versions 1 to 3: a Python dictionary of type, order and shape.</summary>
internal sealed record NpyHeader(object Descriptor, bool IsFortranOrder, long[] Shape, long DataOffset)
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>Null if the elements are pickled.</summary>
    public Element? Type { get; } = ElementOf(Descriptor);

    /// <summary>The bytes of the elements; 0 if they are pickled.</summary>
    public long DataLength => ReadLimits.CountElements([ReadLimits.CountElements(Shape), Type?.TotalSize ?? 0]);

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

    /// <summary>Describes the array and the members of its records, once it is sure that a file of this length holds it.</summary>
    public List<StoredArray> Describe(string name, Bytes header, Func<Bytes> open)
    {
        if (Type is not { } element)
        {
            return [StoredArray.Unusable(name, Shape, "object", "it holds pickled Python objects, which are never loaded. Save a numeric array")];
        }

        var length = DataLength;
        header.Require(DataOffset, length);
        return element.Describe(name, Shape, IsFortranOrder, () => open().Part(DataOffset, length));
    }

    /// <summary>A type's code, or a list of fields with padding between them. Null if it holds objects, whose size is not known.</summary>
    private static Element? ElementOf(object descriptor)
    {
        if (descriptor is not List<object> fields)
        {
            return Coded(descriptor as string ?? throw Damaged());
        }

        var (members, size) = (new List<Member>(), 0L);
        foreach (var field in fields)
        {
            if (field is not List<object> { Count: 2 or 3 } parts)
            {
                throw Damaged();
            }

            if (ElementOf(parts[1]) is not { } type)
            {
                return null;
            }

            // A field with a title is named by a pair.
            var name = (parts[0] is List<object> and [_, var titled] ? titled : parts[0]) as string ?? throw Damaged();
            type = parts is [_, _, List<object> sizes] ? type.Repeated([.. sizes.Select(count => count as long? ?? throw Damaged())]) : type;
            members.AddRange(name.Length > 0 ? [new(name, size, type)] : []);
            size = ReadLimits.CountElements([size + type.TotalSize]);
        }

        return Element.Record("record", size, members);
    }

    private static Element? Coded(string code)
    {
        if (code.AsSpan().TrimStart("<>|=") is not [var letter and not 'O', .. var rest])
        {
            return code.Contains('O') ? null : throw Damaged();
        }

        // Dates carry their unit in brackets.
        var digits = rest.IndexOf('[') is >= 0 and var unit ? rest[..unit] : rest;
        var size = int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var bytes) ? bytes : throw Damaged();
        var kind = letter switch { 'i' => NumberKind.Signed, 'u' or 'b' => NumberKind.Unsigned, _ => NumberKind.Float };
        var type = new NumberType(kind, letter == 'c' ? size / 2 : size, code[0] == '>');
        return letter is not ('c' or 'f' or 'i' or 'u' or 'b') ? new(Wording.Quote(code), letter == 'U' ? 4L * size : size)
            : type.IsSupported && (letter != 'c' || size % 2 == 0) ? Element.Of(type, letter == 'c')
            : Element.Unknown(Wording.Quote(code), size);
    }

    private static RadarFileException Damaged() => new("The .npy header is damaged: its descr is no type of NumPy's.");
}
