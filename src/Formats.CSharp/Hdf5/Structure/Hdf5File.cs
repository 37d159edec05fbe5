using System.Text;

namespace RadarClutter.Formats;

/// <summary>
/// The superblock of an HDF5 file, and the way to its structures, after The HDF Group's "HDF5 File Format Specification".
/// Structures are read on one thread.
/// <para>
/// The one managed library, PureHDF 2.2, cannot take this reader's place. In the layout of HDF5 1.10 it gives wrong samples, or
/// fails, where an axis other than the first may grow, and it gives wrong samples from 140,000 chunks along an unlimited axis.
/// A caller cannot correct that, since it shows no chunk's address; nor does it show a number's byte order or precision.
/// </para>
/// </summary>
internal sealed class Hdf5File
{
    private readonly Stream stream;
    private readonly Dictionary<long, Hdf5Object> objects = [];
    private readonly long rootAddress;

    /// <summary>No sound file has its structures read many times over, so this ends every circle in a damaged one.</summary>
    private long bytesLeft;

    public Hdf5File(Bytes file, string path)
    {
        (var start, Path) = (Find(file), path);
        Bytes = file.Part(start, file.Length - start);
        (stream, bytesLeft) = (Bytes.AsStream(0, Bytes.Length), (1 << 20) + (16 * file.Length));
        var fields = At(Signature.Length);
        var version = fields.Byte();
        (AddressSize, LengthSize) = (fields.Skip(version < 2 ? 4 : 0).Byte(), fields.Byte());
        if (version > 3 || AddressSize is not (2 or 4 or 8) || LengthSize is not (2 or 4 or 8))
        {
            throw Damaged("its superblock is of no known version");
        }

        var recordedStart = fields.Skip(version switch { 0 => 9, 1 => 13, _ => 1 }).Address();
        file.Require(0, fields.Skip(AddressSize).Address() - recordedStart + start);
        rootAddress = fields.Skip(version < 2 ? AddressSize + LengthSize : 0).Address();
    }

    /// <summary>The file from its superblock on, which is where addresses count from.</summary>
    public Bytes Bytes { get; }

    /// <summary>Its full path, from whose folder its external links count.</summary>
    public string Path { get; }

    public int AddressSize { get; }

    public int LengthSize { get; }

    public Hdf5Object Root => ObjectAt(rootAddress);

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    public static bool Matches(Bytes file) => Find(file) >= 0;

    public static RadarFileException Damaged(string finding) => new($"The HDF5 content is damaged: {finding}. Copy or save the file again.");

    public static RadarFileException Unsupported(string feature) =>
        new($"The file uses {feature}, a feature of HDF5 that is not read. Load the array with h5py, and save it with numpy.save.");

    public Hdf5Cursor At(long address) => new(this, address);

    /// <summary>The fields behind a structure's signature.</summary>
    public Hdf5Cursor At(long address, string signature)
    {
        var fields = At(address);
        return Encoding.Latin1.GetString(fields.Bytes(4)) == signature ? fields : throw Damaged($"there is no {signature} block at byte {address}");
    }

    public Hdf5Object ObjectAt(long address) => objects.TryGetValue(address, out var known) ? known : objects[address] = new(this, address);

    public void Read(long address, Span<byte> into)
    {
        Bytes.Require(address, into.Length);
        if ((bytesLeft -= into.Length) < 0)
        {
            throw Damaged("its links or indexes run in a circle");
        }

        stream.Position = address;
        stream.ReadExactly(into);
    }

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
