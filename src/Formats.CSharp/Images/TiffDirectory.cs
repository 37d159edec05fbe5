using System.Buffers.Binary;

namespace RadarClutter.Formats;

internal enum TiffTag
{
    SubfileType = 254,
    Width = 256,
    Length = 257,
    BitsPerSample = 258,
    Compression = 259,
    StripOffsets = 273,
    SamplesPerPixel = 277,
    RowsPerStrip = 278,
    StripByteCounts = 279,
    PlanarConfiguration = 284,
    Predictor = 317,
    TileWidth = 322,
    TileLength = 323,
    TileOffsets = 324,
    TileByteCounts = 325,
    SampleFormat = 339,
}

/// <summary>The tags of one image in a TIFF or BigTIFF file, after Adobe's "TIFF Revision 6.0".</summary>
internal sealed class TiffDirectory
{
    private readonly Bytes file;
    private readonly int word;
    private readonly Dictionary<TiffTag, long> entries = [];
    private readonly long nextAt;

    public TiffDirectory(Bytes file, long? pointerAt = null)
    {
        (this.file, BigEndian) = (file, file.Length > 16 ? file.Read(0, 1)[0] == 'M' : throw Damaged("it is truncated"));
        word = Whole(2, 2) == 43 ? 8 : 4;
        var (start, countSize, entrySize) = (Whole(pointerAt ?? word, word), word == 8 ? 8 : 2, 4 + (2 * word));
        var count = Math.Min(Whole(start, countSize), ushort.MaxValue);
        file.Require(start + countSize, count * entrySize);
        for (nextAt = start + countSize; count > 0; count--, nextAt += entrySize)
        {
            entries[(TiffTag)Whole(nextAt, 2)] = nextAt;
        }
    }

    public bool BigEndian { get; }

    public TiffDirectory? Next => nextAt + word > file.Length || Whole(nextAt, word) == 0 ? null : new(file, nextAt);

    public static RadarFileException Damaged(string finding) => new($"The TIFF header is damaged: {finding}. Copy or save the file again.");

    public bool Has(TiffTag tag) => entries.ContainsKey(tag);

    /// <summary>The tag's value, which must be the same for every band.</summary>
    public long Value(TiffTag tag, long? fallback = null) =>
        !Has(tag) && fallback is { } usual ? usual
        : Values(tag) is [var first, ..] all && !all.AsSpan().ContainsAnyExcept(first) ? first
        : throw Damaged($"its {tag} has no single value");

    public long[] Values(TiffTag tag)
    {
        var at = entries.TryGetValue(tag, out var found) ? found : throw Damaged($"it has no {tag}");
        var size = Whole(at + 2, 2) switch { 1 => 1, 3 => 2, 4 => 4, 16 => 8, _ => throw Damaged($"its {tag} is no whole number") };
        var count = Math.Min(Whole(at + 4, word), int.MaxValue);
        var bytes = file.Read(count * size <= word ? at + 4 + word : Whole(at + 4 + word, word), count * size);
        var values = new long[count];
        for (var i = 0; i < count; i++)
        {
            values[i] = Whole(bytes.AsSpan(i * size, size));
        }

        return values;
    }

    private long Whole(long at, int size) => Whole(file.Read(at, size));

    private long Whole(ReadOnlySpan<byte> bytes)
    {
        Span<byte> wide = stackalloc byte[8];
        bytes.CopyTo(wide[(BigEndian ? 8 - bytes.Length : 0)..]);
        var value = BigEndian ? BinaryPrimitives.ReadUInt64BigEndian(wide) : BinaryPrimitives.ReadUInt64LittleEndian(wide);
        return value < 1UL << 56 ? (long)value : throw Damaged($"it holds the impossible size {value}");
    }
}
