namespace RadarClutter.Formats;

/// <summary>Recognises HDF5 without loading the library that reads it.</summary>
internal static class Hdf5Signature
{
    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    public static bool Matches(Bytes file) => Find(file) >= 0;

    /// <summary>Compares the file's length with the one that its superblock records.</summary>
    public static void CheckComplete(Bytes file)
    {
        var start = Find(file);
        var fields = file.Read(start, 16);
        var (addressSize, firstAddress) = fields[8] switch { 0 => (fields[13], 24), 1 => (fields[13], 28), _ => (fields[9], 12) };
        if (addressSize == 8)
        {
            file.Require(0, BitConverter.ToInt64(file.Read(start + firstAddress + 16, 8)));
        }
    }

    /// <summary>The file with its superblock also at 0, since PureHDF does not find one behind a user block above 512 bytes.</summary>
    public static Bytes WithSuperblockFirst(Bytes file) => Find(file) is > 0 and var start ? new SegmentedBytes(file, [0, 256], [start, 0], file.Length) : file;

    /// <summary>The superblock lies at 0, or behind a user block of 512 bytes times a power of two.</summary>
    private static long Find(Bytes file)
    {
        for (long start = 0; start + Signature.Length <= file.Length; start = Math.Max(512, 2 * start))
        {
            if (Signature.SequenceEqual(file.Read(start, Signature.Length)))
            {
                return start;
            }
        }

        return -1;
    }
}
