namespace RadarClutter.Formats;

/// <summary>The bytes of a chunked dataset, in the order of a contiguous one. Only the chunks that a read touches are unpacked.</summary>
internal sealed class ChunkedBytes : Bytes
{
    private readonly ChunkCache cache;
    private readonly byte[]? fill;
    private readonly Lock gate = new();

    /// <summary>The last axis counts bytes. It takes in the fastest axes that no chunk cuts, so that runs are long.</summary>
    private readonly long[] sizes, chunk, strides, chunkStrides;

    /// <summary>The box that is being read, and its extent in the chunk at hand.</summary>
    private readonly long[] from, to, counts;

    public ChunkedBytes(long[] shape, long[] chunkShape, long elementSize, byte[]? fill, ChunkCache cache)
        : base(ReadLimits.CountElements([.. shape, elementSize]))
    {
        (sizes, chunk, this.fill, this.cache) = ([.. shape, elementSize], [.. chunkShape, elementSize], fill, cache);
        while (sizes.Length > 1 && sizes[^1] == chunk[^1])
        {
            (sizes, chunk) = ([.. sizes[..^2], sizes[^2] * sizes[^1]], [.. chunk[..^2], chunk[^2] * chunk[^1]]);
        }

        (strides, chunkStrides) = (StoredArray.RowMajor(sizes), StoredArray.RowMajor(chunk));
        (from, to, counts) = (new long[sizes.Length], new long[sizes.Length], new long[sizes.Length]);
    }

    /// <summary>Cuts the bytes into boxes, each of them whole along the axes after some axis.</summary>
    protected override void Fill(long offset, Span<byte> into)
    {
        lock (gate)
        {
            while (!into.IsEmpty)
            {
                var length = 0L;
                for (var axis = 0; axis < sizes.Length; axis++)
                {
                    from[axis] = offset / strides[axis] % sizes[axis];
                    var whole = offset % strides[axis] == 0 ? Math.Min(into.Length / strides[axis], sizes[axis] - from[axis]) : 0;
                    to[axis] = from[axis] + Math.Max(1, whole);
                    length = length > 0 ? length : whole * strides[axis];
                }

                Gather(0, 0, 0, into);
                offset += length;
                into = into[(int)length..];
            }
        }
    }

    private void Gather(int axis, long key, long source, Span<byte> into)
    {
        if (axis == sizes.Length)
        {
            Copy(0, cache.Find(key), source, into);
            return;
        }

        for (var at = from[axis]; at < to[axis];)
        {
            var (place, inside) = Math.DivRem(at, chunk[axis]);
            var count = counts[axis] = Math.Min(chunk[axis] - inside, to[axis] - at);
            var chunks = ((sizes[axis] - 1) / chunk[axis]) + 1;
            Gather(axis + 1, (key * chunks) + place, source + (inside * chunkStrides[axis]), into[(int)((at - from[axis]) * strides[axis])..]);
            at += count;
        }
    }

    private void Copy(int axis, byte[]? bytes, long source, Span<byte> into)
    {
        if (axis < sizes.Length - 1)
        {
            for (var i = 0; i < counts[axis]; i++)
            {
                Copy(axis + 1, bytes, source + (i * chunkStrides[axis]), into[(int)(i * strides[axis])..]);
            }
        }
        else if (bytes is not null)
        {
            bytes.AsSpan((int)source, (int)counts[axis]).CopyTo(into);
        }
        else
        {
            for (var i = 0; i < counts[axis]; i++)
            {
                into[i] = fill?[(source + i) % fill.Length] ?? 0;
            }
        }
    }
}
