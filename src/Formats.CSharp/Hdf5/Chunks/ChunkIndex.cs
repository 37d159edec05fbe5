using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>Where a chunk lies, and a bit for each filter that was not applied to it.</summary>
internal sealed record Chunk(long Address, long Size, long SkippedFilters);

/// <summary>Finds the chunks that were written, through whichever of HDF5's six indexes a dataset has.</summary>
internal sealed class ChunkIndex
{
    private const int UnfilteredEdges = 1;
    private const int FilteredSingleChunk = 2;

    private readonly Hdf5File file;
    private readonly long[] sizes, grid;
    private readonly int flags;

    /// <summary>Arrays number the chunks of the largest shape that the dataset may grow to, with an unlimited axis as the slowest.</summary>
    private readonly long[] largestGrid;
    private readonly int slowest;

    /// <summary>Reads a layout message from behind its class.</summary>
    public ChunkIndex(Hdf5Cursor layout, int version, int oldRank, long[] sizes, long[] limits, long elementSize)
    {
        (file, this.sizes, flags) = (layout.File, sizes, version >= 4 ? layout.Byte() : 0);
        var rank = version < 3 ? oldRank : layout.Byte();
        var tree = version < 4 ? layout.Address() : Hdf5Cursor.Undefined;
        var shape = layout.Numbers(rank, version < 4 ? 4 : layout.Byte());
        if (rank != sizes.Length + 1 || shape[^1] != elementSize || ReadLimits.Product(shape) <= 0)
        {
            throw Hdf5File.Damaged("the chunks do not fit their dataset");
        }

        (Shape, ChunkBytes) = (shape[..^1], ReadLimits.CheckWhole(ReadLimits.Product(shape)));
        long[] Grid(long[] extent) => [.. extent.Select((size, axis) => size < 0 ? long.MaxValue : ((Math.Max(size, sizes[axis]) - 1) / shape[axis]) + 1)];
        (grid, largestGrid, Extent) = (Grid(sizes), Grid(limits), new long[sizes.Length]);
        slowest = Math.Max(0, Array.IndexOf(limits, Hdf5Cursor.Undefined));
        if (version >= 4)
        {
            ReadNewIndex(layout);
        }
        else if (tree != Hdf5Cursor.Undefined)
        {
            BTrees.VisitVersion1(file, tree, 8 + (8 * rank), (key, address) =>
                Add(new(address, key.Word(), key.Word()), Array.ConvertAll(Shape, size => key.Number(8) / size)));
        }
    }

    public long[] Shape { get; }

    public int ChunkBytes { get; }

    /// <summary>By their place among the chunks of the present shape, the last axis fastest.</summary>
    public Dictionary<long, Chunk> Chunks { get; } = [];

    /// <summary>For each axis, where the last chunk that was written ends.</summary>
    public long[] Extent { get; }

    private void ReadNewIndex(Hdf5Cursor layout)
    {
        var kind = layout.Byte();
        var (size, skipped) = kind == 1 && (flags & FilteredSingleChunk) != 0 ? (layout.Length(), layout.Word()) : (ChunkBytes, 0);
        var address = layout.Skip(kind switch { 3 => 1, 4 => 5, 5 => 6, _ => 0 }).Address();
        switch (address == Hdf5Cursor.Undefined ? 0 : kind)
        {
            case 0: break;
            case 1: Add(new(address, size, skipped), 0); break;
            case 2: ReadImplicit(address); break;
            case 3: ReadFixedArray(file.At(address, "FAHD").Skip(2)); break;
            case 4: ReadExtensibleArray(file.At(address, "EAHD").Skip(2)); break;
            case 5: BTrees.VisitVersion2(file, address, (record, length) => Add(Entry(record, length - (8 * sizes.Length)), record.Numbers(sizes.Length, 8))); break;
            default: throw Hdf5File.Unsupported($"a chunk index of type {kind}");
        }
    }

    private void ReadImplicit(long address)
    {
        var count = ReadLimits.Product(largestGrid);
        if (count < 0 || count > file.Bytes.Length / ChunkBytes)
        {
            throw Hdf5File.Damaged("a dataset claims more chunks than the file holds");
        }

        for (long number = 0; number < count; number++)
        {
            Add(new(address + (number * ChunkBytes), ChunkBytes, 0), number);
        }
    }

    private void ReadFixedArray(Hdf5Cursor header)
    {
        var (entrySize, page, count) = (header.Byte(), 1L << (header.Byte() & 31), header.Length());
        if (header.Address() is not Hdf5Cursor.Undefined and var address)
        {
            var block = file.At(address, "FADB").Skip(2 + file.AddressSize);
            ReadBlock(block, 0, count, entrySize, page, count > page ? block.Bytes((((count - 1) / page) + 8) / 8) : null, 0);
        }
    }

    /// <summary>A few entries lie in the index block. The rest lie in rows of data blocks, which by turns double in size and in number.</summary>
    private void ReadExtensibleArray(Hdf5Cursor header)
    {
        var (entrySize, numberBits, inIndex, smallest, fewest, page) = (header.Byte(), header.Byte(), header.Byte(), header.Byte(), header.Byte(), 1L << (header.Byte() & 31));
        var (used, address) = (header.Skip(4 * file.LengthSize).Length(), header.Skip(file.LengthSize).Address());
        if (address == Hdf5Cursor.Undefined)
        {
            return;
        }

        var index = file.At(address, "EAIB").Skip(2 + file.AddressSize);
        var prefix = 2 + file.AddressSize + ((numberBits + 7) / 8);
        ReadBlock(index, 0, inIndex, entrySize, inIndex, null, 0);
        for (var (row, first) = (0, (long)inIndex); first < used && row < 48; row++)
        {
            var (blocks, count) = (1L << (row / 2), (long)smallest << ((row + 1) / 2));
            var pointers = row < 2 * BitOperations.Log2((uint)fewest) ? index
                : index.Address() is not Hdf5Cursor.Undefined and var at ? file.At(at, "EASB").Skip(prefix)
                : null;
            var written = count > page && pointers != index ? pointers?.Bytes(blocks * (((count / page) + 7) / 8)) : null;
            for (long block = 0; pointers is not null && block < blocks; block++)
            {
                if (pointers.Address() is not Hdf5Cursor.Undefined and var data)
                {
                    ReadBlock(file.At(data, "EADB").Skip(prefix), first + (block * count), count, entrySize, page, written, block * (count / page));
                }
            }

            first += blocks * count;
        }
    }

    /// <summary>A long block is cut into pages with checksums between them, and a bit for each says whether it was written.</summary>
    private void ReadBlock(Hdf5Cursor block, long first, long count, int entrySize, long page, byte[]? written, long firstBit)
    {
        for (var (start, bit) = (0L, firstBit); start < count; start += page, bit++)
        {
            var entries = Math.Min(page, count - start);
            block.Skip(written is null ? 0 : 4);
            if (written is not null && (written[bit / 8] & (0x80 >> (int)(bit % 8))) == 0)
            {
                block.Skip(entries * entrySize);
                continue;
            }

            for (long i = 0; i < entries; i++)
            {
                Add(Entry(block, entrySize), first + start + i);
            }
        }
    }

    private Chunk Entry(Hdf5Cursor fields, int size) =>
        size == file.AddressSize ? new(fields.Address(), ChunkBytes, 0) : new(fields.Address(), fields.Number(size - file.AddressSize - 4), fields.Word());

    private void Add(Chunk chunk, long number)
    {
        var place = new long[sizes.Length];
        for (var axis = place.Length - 1; axis >= 0; axis--)
        {
            if (axis != slowest)
            {
                (number, place[axis]) = Math.DivRem(number, largestGrid[axis]);
            }
        }

        Add(chunk, [.. place.Select((index, axis) => axis == slowest ? number : index)]);
    }

    private void Add(Chunk chunk, long[] place)
    {
        var (key, atEdge) = (0L, false);
        for (var axis = 0; axis < place.Length; axis++)
        {
            if (chunk.Address == Hdf5Cursor.Undefined || place[axis] < 0 || place[axis] >= grid[axis])
            {
                return;
            }

            key = (key * grid[axis]) + place[axis];
            atEdge |= (place[axis] + 1) * Shape[axis] > sizes[axis];
        }

        Chunks[key] = atEdge && (flags & UnfilteredEdges) != 0 ? chunk with { SkippedFilters = -1 } : chunk;
        for (var axis = 0; axis < place.Length; axis++)
        {
            Extent[axis] = Math.Clamp((place[axis] + 1) * Shape[axis], Extent[axis], sizes[axis]);
        }
    }
}
