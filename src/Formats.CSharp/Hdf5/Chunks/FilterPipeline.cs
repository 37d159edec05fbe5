using System.Buffers.Binary;
using System.IO.Compression;

namespace RadarClutter.Formats;

/// <summary>The filters that a dataset's chunks went through: the six that HDF5 defines, and h5py's LZF.</summary>
internal sealed class FilterPipeline
{
    private const int Deflate = 1, Shuffle = 2, Fletcher = 3, SzipFilter = 4, NBit = 5, ScaleOffset = 6, Lzf = 32000;

    private readonly List<Filter> filters = [];

    public FilterPipeline(Hdf5Cursor? message)
    {
        var (version, count) = message is null ? (0, 0) : (message.Byte(), message.Byte());
        for (message?.Skip(version == 1 ? 6 : 0); message is not null && filters.Count < count;)
        {
            var id = message.Short();
            var (nameLength, values) = (version == 1 || id >= 256 ? message.Short() : 0, message.Skip(2).Short());
            filters.Add(new(id, message.Text(nameLength).Split(';')[0], message.Numbers(values, 4)));
            message.Skip(version == 1 ? 4 * (values % 2) : 0);
        }
    }

    /// <summary>A clause that names the first filter which cannot be undone, or null.</summary>
    public string? Problem =>
        filters.Find(filter => filter.Id is not (>= Deflate and <= ScaleOffset or Lzf)) is { } plugin
            ? $"it is packed by the plug-in filter {plugin.Id}{(plugin.Name.Length > 0 ? $" ({Wording.Quote(plugin.Name)})" : "")}. "
                + "Rewrite the file with h5repack -f GZIP=4, or load it with h5py and hdf5plugin and save it with numpy.save"
            : null;

    /// <summary>Puts back together words that were stored as all their first bytes, then all their second, and so on.</summary>
    public static byte[] Unshuffle(byte[] planes, int wordSize)
    {
        var (words, count) = ((byte[])planes.Clone(), planes.Length / wordSize);
        for (var place = 0; place < wordSize && count > 0; place++)
        {
            var plane = planes.AsSpan(place * count, count);
            for (var i = 0; i < plane.Length; i++)
            {
                words[(i * wordSize) + place] = plane[i];
            }
        }

        return words;
    }

    public byte[] Undo(byte[] bytes, long skipped, int chunkBytes)
    {
        try
        {
            for (var i = filters.Count - 1; i >= 0; i--)
            {
                // Earlier filters may have added a header or a checksum.
                var (most, values) = (chunkBytes + (i == 0 ? 0 : 64), filters[i].Values);
                bytes = ((skipped >> i) & 1) != 0 ? bytes : filters[i].Id switch
                {
                    Deflate => Inflate(bytes, most),
                    Shuffle => Unshuffle(bytes, (int)values[0]),
                    Fletcher => WithoutChecksum(bytes),
                    SzipFilter => Szip.Decode(bytes, values, most),
                    NBit => BitPacking.UndoNBit(bytes, values, chunkBytes),
                    ScaleOffset => BitPacking.UndoScaleOffset(bytes, values, chunkBytes),
                    _ => Unrepeat(bytes, most),
                };
            }
        }
        catch (Exception error) when (error is IndexOutOfRangeException or ArgumentException or ArithmeticException or InvalidDataException)
        {
            throw Hdf5File.Damaged("a chunk cannot be unpacked");
        }

        return bytes.Length == chunkBytes ? bytes : throw Hdf5File.Damaged($"a chunk has {bytes.Length} bytes, and should have {chunkBytes}");
    }

    private static byte[] Inflate(byte[] packed, int most)
    {
        using var inflater = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        var bytes = GC.AllocateUninitializedArray<byte>(most);
        Array.Resize(ref bytes, inflater.ReadAtLeast(bytes, most, throwOnEndOfStream: false));
        return inflater.ReadByte() < 0 ? bytes : throw new InvalidDataException();
    }

    private static byte[] WithoutChecksum(byte[] stored)
    {
        var bytes = stored[..^4];
        var (sum, sumOfSums) = (0L, 0L);
        for (var i = 0; i < bytes.Length; i += 2)
        {
            sum += (bytes[i] << 8) + (i + 1 < bytes.Length ? bytes[i + 1] : 0);
            sumOfSums += sum;
            (sum, sumOfSums) = (i & 0xFFFF) == 0 ? (sum % 0xFFFF, sumOfSums % 0xFFFF) : (sum, sumOfSums);
        }

        // Before release 1.6.3 the library swapped the bytes of each half.
        bool Matches(int low, int high) => (low - sum) % 0xFFFF == 0 && (high - sumOfSums) % 0xFFFF == 0;
        return Matches(BinaryPrimitives.ReadUInt16LittleEndian(stored.AsSpan(^4)), BinaryPrimitives.ReadUInt16LittleEndian(stored.AsSpan(^2)))
            || Matches(BinaryPrimitives.ReadUInt16BigEndian(stored.AsSpan(^4)), BinaryPrimitives.ReadUInt16BigEndian(stored.AsSpan(^2)))
            ? bytes
            : throw Hdf5File.Damaged("a chunk fails its checksum");
    }

    /// <summary>LZF: a control byte below 32 announces literal bytes. Any other gives the length and distance of a repeat.</summary>
    private static byte[] Unrepeat(byte[] input, int most)
    {
        var output = new byte[most];
        var written = 0;
        for (var read = 0; read < input.Length;)
        {
            int control = input[read++];
            if (control < 32)
            {
                input.AsSpan(read, control + 1).CopyTo(output.AsSpan(written));
                (read, written) = (read + control + 1, written + control + 1);
                continue;
            }

            var length = 2 + (control >> 5) + (control >> 5 == 7 ? input[read++] : 0);
            var distance = 1 + ((control & 31) << 8) + input[read++];
            for (var end = written + length; written < end; written++)
            {
                output[written] = output[written - distance];
            }
        }

        Array.Resize(ref output, written);
        return output;
    }

    private sealed record Filter(int Id, string Name, long[] Values);
}
