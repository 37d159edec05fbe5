using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;

namespace RadarClutter.Formats;

/// <summary>The packed numbers of an HDF5 dataset. A small one is read whole, a large one in slabs of its slowest axis.</summary>
internal sealed class DatasetBytes : Bytes
{
    private const int WholeUpTo = 64 << 20;
    private const int SlabBytes = 8 << 20;

    private readonly Hdf5Session session;
    private readonly NativeDataset dataset;
    private readonly Hdf5Element element;
    private readonly ulong[] sizes;
    private readonly long rowElements;
    private readonly long slabRows;

    /// <summary>Two slabs are kept, because I and Q may lie far apart.</summary>
    private (long Index, byte[]? Bytes) newer, older;

    public DatasetBytes(Hdf5Session session, NativeDataset dataset, Hdf5Element element, long elements)
        : base(elements * element.PackedSize)
    {
        (this.session, this.dataset, this.element, sizes) = (session, dataset, element, dataset.Space.Dimensions);
        var rows = sizes.Length == 0 ? 1 : (long)sizes[0];
        var chunk = dataset.Layout.Class == H5DataLayoutClass.Chunked ? dataset.Layout.Chunks : Array.ConvertAll(sizes, _ => 1UL);

        // Chunks at the edges are inflated whole, so the limits apply to the sizes rounded up.
        var padded = sizes.Select((size, axis) => (long)((size + chunk[axis] - 1) / chunk[axis] * chunk[axis])).ToArray();
        var bytes = checked(ReadLimits.CountElements(padded) * dataset.Type.Size);
        ReadLimits.CheckInflation(session.Length, bytes);
        rowElements = elements / rows;
        slabRows = bytes <= WholeUpTo || sizes.Length == 0 ? rows : Math.Max(1, SlabBytes / (bytes / padded[0]) / (long)chunk[0]) * (long)chunk[0];
        ReadLimits.CheckWhole(sizes.Length == 0 ? bytes : bytes / padded[0] * slabRows);
    }

    protected override void Fill(long offset, Span<byte> into)
    {
        var slabLength = slabRows * rowElements * element.PackedSize;
        while (!into.IsEmpty)
        {
            var (index, start) = Math.DivRem(offset, slabLength);
            var count = (int)Math.Min(into.Length, slabLength - start);
            session.Run(() => Slab(index)).AsSpan((int)start, count).CopyTo(into);
            offset += count;
            into = into[count..];
        }
    }

    private byte[] Slab(long index)
    {
        if (newer.Bytes is null || newer.Index != index)
        {
            (older, newer) = (newer, older.Bytes is not null && older.Index == index ? older : (index, Load(index * slabRows)));
        }

        return newer.Bytes!;
    }

    private byte[] Load(long firstRow)
    {
        var (starts, blocks) = (new ulong[sizes.Length], (ulong[])sizes.Clone());
        var rows = 1L;
        if (sizes.Length > 0)
        {
            rows = Math.Min(slabRows, (long)sizes[0] - firstRow);
            (starts[0], blocks[0]) = ((ulong)firstRow, (ulong)rows);
        }

        var bytes = new byte[rows * rowElements * element.Size];
        var selection = sizes.Length == 0 ? null : new HyperslabSelection(sizes.Length, starts, blocks);
        dataset.Read(new H5DatasetAccess(ChunkCache: new SlabChunks()), bytes.AsSpan(), selection);
        element.Pack(bytes);
        return bytes;
    }

    /// <summary>Keeps every chunk of one slab. With the library's small cache, each row would inflate its chunks again.</summary>
    private sealed class SlabChunks : IReadingChunkCache
    {
        private readonly Dictionary<ulong, Memory<byte>> chunks = [];

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) =>
            chunks.TryGetValue(chunkIndex, out var chunk) ? chunk : chunks[chunkIndex] = chunkReader();
    }
}
