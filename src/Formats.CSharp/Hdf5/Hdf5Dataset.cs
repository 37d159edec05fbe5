namespace RadarClutter.Formats;

/// <summary>A dataset's type and sizes, and the way to its bytes.</summary>
internal sealed class Hdf5Dataset
{
    private const int Compact = 0, Contiguous = 1, Chunked = 2;

    private readonly Hdf5Object item;
    private readonly FilterPipeline filters;
    private readonly int version, oldRank, storage;
    private readonly long layoutAt, count;
    private readonly long[] limits;
    private ChunkIndex? index;
    private Bytes? opened;

    public Hdf5Dataset(Hdf5Object item)
    {
        (this.item, Type, filters) = (item, Hdf5Types.Read(item.Require(Hdf5Message.Datatype)), new(item.Find(Hdf5Message.Filters)));
        (Shape, limits) = Hdf5Types.ReadSpace(item.Require(Hdf5Message.Dataspace)) ?? ([0, 0], [0, 0]);
        count = ReadLimits.Product(Shape);
        var layout = item.Require(Hdf5Message.Layout);
        version = layout.Byte();
        (oldRank, storage) = (version < 3 ? layout.Byte() : 0, layout.Byte());
        layoutAt = layout.Position + (version < 3 ? 5 : 0);
    }

    public Element Type { get; }

    public long[] Shape { get; }

    /// <summary>A clause that says why the bytes cannot be had, or null.</summary>
    public string? Problem =>
        ReadLimits.Product([.. Shape, Type.TotalSize]) < 0 ? "its shape is impossible"
        : storage > Chunked ? "it is a virtual dataset. Name one of its source files"
        : count > 0 && storage == Contiguous && Layout.Address() == Hdf5Cursor.Undefined && item.Find(Hdf5Message.ExternalFiles) is null ? "nothing was ever written to it"
        : filters.Problem;

    /// <summary>What stands for an element that was never written; null for zeros.</summary>
    public byte[]? Fill
    {
        get
        {
            var fields = item.Find(Hdf5Message.FillValue);
            var defined = fields is null ? (fields = item.Find(Hdf5Message.OldFillValue)) is not null
                : fields.Byte() < 3 ? fields.Skip(2).Byte() != 0
                : (fields.Byte() & 0x20) != 0;
            return defined && fields!.Word() == Type.TotalSize ? fields.Bytes(Type.TotalSize) : null;
        }
    }

    /// <summary>The string that it holds, or null if it holds something else.</summary>
    public string? Text => count == 1 && storage == Contiguous && Problem is null ? Hdf5Attribute.TextAt(item.File.At(Layout.Address()), Type) : null;

    private Hdf5Cursor Layout => item.File.At(layoutAt);

    private ChunkIndex Index => index ??= new(Layout, version, oldRank, Shape, limits, Type.TotalSize);

    /// <summary>The part that holds chunks, or null if that is all of it.</summary>
    public WrittenPart? Written()
    {
        var chunks = storage == Chunked ? ReadLimits.Product([.. Shape.Select((size, axis) => ((size - 1) / Index.Shape[axis]) + 1)]) : 0;
        return chunks == 0 || Index.Chunks.Count == chunks ? null : new(Index.Extent, (double)Index.Chunks.Count * Index.ChunkBytes / Type.TotalSize / count);
    }

    public Bytes Open(Hdf5Links links) => opened ??= storage == Chunked ? OpenChunks() : OpenRun(links);

    private ChunkedBytes OpenChunks()
    {
        ReadLimits.CheckInflation(item.File.Bytes.Length, (long)Index.Chunks.Count * Index.ChunkBytes);
        return new(Shape, Index.Shape, Type.TotalSize, Fill, new(Index.ChunkBytes, Unpacked));
    }

    private byte[]? Unpacked(long key)
    {
        if (!Index.Chunks.TryGetValue(key, out var chunk))
        {
            return null;
        }

        ReadLimits.CheckInflation(chunk.Size, Index.ChunkBytes);
        return filters.Undo(item.File.Bytes.Read(chunk.Address, chunk.Size), chunk.SkippedFilters, Index.ChunkBytes);
    }

    private SegmentedBytes OpenRun(Hdf5Links links) =>
        item.Find(Hdf5Message.ExternalFiles) is { } list ? OpenExternal(list, links)
        : item.File.Bytes.Part(storage == Compact ? layoutAt + (version < 3 ? 4 * (oldRank + 1) : 2) : Layout.Address(), count * Type.TotalSize);

    private SegmentedBytes OpenExternal(Hdf5Cursor list, Hdf5Links links)
    {
        var (slots, heap, segments, left) = (list.Skip(6).Short(), list.Address(), new List<Segment>(), count * Type.TotalSize);
        for (; left > 0; left -= segments[^1].Length)
        {
            var name = segments.Count < slots ? Hdf5Links.NameIn(item.File, heap, list.Length()) : throw Hdf5File.Damaged("a dataset is larger than its external files");
            var file = links.Open(item.File, name) ?? throw new RadarFileException($"The samples lie in {Wording.Quote(name)}, which is missing. Put it beside this file.");
            segments.Add(new(file, list.Length(), list.Length() is >= 0 and var length ? Math.Min(length, left) : left));
        }

        return new(segments);
    }
}
