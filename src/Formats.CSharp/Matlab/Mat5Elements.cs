using System.Buffers.Binary;

namespace RadarClutter.Formats;

/// <summary>The tag of a data element. Data of up to four bytes may lie inside the tag itself.</summary>
internal sealed record Mat5Tag(uint Type, long Start, long Length, byte[]? Inline)
{
    public const uint Matrix = 14;
    public const uint Compressed = 15;

    public long End => Start + Length;
}

/// <summary>Walks forwards through the data elements that lie in a part of a Level 5 MAT-file.</summary>
internal sealed class Mat5Elements(Bytes bytes, bool bigEndian, long position, long end)
{
    public bool AtEnd => position >= end;

    public long Position => position;

    public static RadarFileException Damaged(string finding) => new($"The MAT-file is damaged: {finding}. Copy or save it again.");

    public Mat5Elements Inside(Mat5Tag tag) => new(bytes, bigEndian, tag.Start, tag.End);

    public Mat5Tag Next()
    {
        var field = bytes.Read(position, 8);
        var first = Word(field);
        var small = first >> 16 != 0;
        var tag = small ? new Mat5Tag(first & 0xFFFF, position + 4, first >> 16, field[4..]) : new(first, position + 8, Word(field.AsSpan(4)), null);
        bytes.Require(tag.Start, tag.Length);
        if (tag.End > end || (small && (tag.Length > 4 || tag.Type is Mat5Tag.Matrix or Mat5Tag.Compressed)))
        {
            throw Damaged("an element is larger than the one that holds it");
        }

        position += small ? 8 : 8 + (tag.Type == Mat5Tag.Compressed ? tag.Length : (tag.Length + 7) & ~7L);
        return tag;
    }

    /// <summary>The content of a short element, such as a name.</summary>
    public byte[] NextBytes()
    {
        var tag = Next();
        return tag.Length > ReadLimits.HeaderBytes
            ? throw Damaged($"a header claims {tag.Length} bytes, and the limit is {ReadLimits.HeaderBytes}")
            : tag.Inline?[..(int)tag.Length] ?? bytes.Read(tag.Start, tag.Length);
    }

    public long[] NextIntegers()
    {
        var data = NextBytes();
        var integers = new long[data.Length / 4];
        for (var i = 0; i < integers.Length; i++)
        {
            integers[i] = (int)Word(data.AsSpan(4 * i));
        }

        return integers.Length > 0 ? integers : throw Damaged("an array's header is incomplete");
    }

    /// <summary>One part of a numeric array. MATLAB stores it in the smallest type that holds its values.</summary>
    public Numbers NextNumbers(long count)
    {
        var tag = Next();
        var (kind, size) = tag.Type switch
        {
            1 => (NumberKind.Signed, 1),
            2 => (NumberKind.Unsigned, 1),
            3 => (NumberKind.Signed, 2),
            4 => (NumberKind.Unsigned, 2),
            5 => (NumberKind.Signed, 4),
            6 => (NumberKind.Unsigned, 4),
            7 => (NumberKind.Float, 4),
            9 => (NumberKind.Float, 8),
            12 => (NumberKind.Signed, 8),
            13 => (NumberKind.Unsigned, 8),
            _ => throw Damaged($"samples have the unknown type {tag.Type}"),
        };
        return tag.Length == count * size
            ? new PackedNumbers(bytes, tag.Start, new(kind, size, bigEndian), count)
            : throw Damaged($"the shape calls for {count * size} bytes of samples, and {tag.Length} are stored");
    }

    private uint Word(ReadOnlySpan<byte> field) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(field) : BinaryPrimitives.ReadUInt32LittleEndian(field);
}
