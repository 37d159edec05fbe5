using System.Buffers.Binary;
using System.Text;

namespace RadarClutter.Formats;

/// <summary>Lists a Level 4 MAT-file: matrices one after another, each behind five integers and a name.</summary>
internal static class Mat4Reader
{
    private const int HeaderLength = 20;
    private const int LongestName = 256;

    /// <summary>The format has no signature, so the first header and name must be plausible.</summary>
    public static bool Matches(ReadOnlySpan<byte> head) =>
        head.Length > HeaderLength && Parse(head) is { } header && head.Length >= HeaderLength + header.NameLength
        && head.Slice(HeaderLength, header.NameLength) is [> 32 and < 127, .., 0];

    public static Container Read(Bytes file)
    {
        var arrays = new List<StoredArray>();
        for (long position = 0; position < file.Length;)
        {
            ReadLimits.CheckArrays(arrays.Count + 1);
            var header = Parse(file.Read(position, HeaderLength)) ?? throw Mat5Elements.Damaged($"no matrix starts at byte {position}");
            var name = Encoding.Latin1.GetString(file.Read(position + HeaderLength, header.NameLength)).TrimEnd('\0');
            var start = position + HeaderLength + header.NameLength;
            var count = ReadLimits.CountElements(header.Shape);
            var length = count * header.Type.Size * (header.IsComplex ? 2 : 1);
            file.Require(start, length);
            position = start + length;

            Numbers Part(int index) => new PackedNumbers(file, start + (index * count * header.Type.Size), header.Type, count);
            Numbers Open() => header.IsComplex ? new PlanarNumbers(Part(0), Part(1), count) : Part(0);
            arrays.Add(header.Content switch
            {
                0 => new StoredArray(name, header.Shape, header.Type.Name(header.IsComplex), header.IsComplex, Open).InColumnOrder(),
                1 => StoredArray.Unusable(name, header.Shape, "char"),
                _ => StoredArray.Unusable(name, header.Shape, "sparse", MatlabNames.Sparse),
            });
        }

        return new("MATLAB v4", arrays);
    }

    /// <summary>The first integer has the decimal digits MOPT: machine, zero, precision and content.</summary>
    private static Header? Parse(ReadOnlySpan<byte> bytes)
    {
        var bigEndian = BinaryPrimitives.ReadInt32BigEndian(bytes) / 1000 == 1;
        var fields = new int[5];
        for (var i = 0; i < fields.Length; i++)
        {
            fields[i] = bigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes[(4 * i)..]) : BinaryPrimitives.ReadInt32LittleEndian(bytes[(4 * i)..]);
        }

        var code = fields[0] - (bigEndian ? 1000 : 0);
        if (code is < 0 or >= 60 || code % 10 > 2 || fields is not [_, >= 0, >= 0, 0 or 1, > 0 and <= LongestName])
        {
            return null;
        }

        var (kind, size) = (code / 10) switch
        {
            0 => (NumberKind.Float, 8),
            1 => (NumberKind.Float, 4),
            2 => (NumberKind.Signed, 4),
            3 => (NumberKind.Signed, 2),
            4 => (NumberKind.Unsigned, 2),
            _ => (NumberKind.Unsigned, 1),
        };
        return new(new(kind, size, bigEndian), code % 10, [fields[1], fields[2]], fields[3] == 1, fields[4]);
    }

    private sealed record Header(NumberType Type, int Content, long[] Shape, bool IsComplex, int NameLength);
}
