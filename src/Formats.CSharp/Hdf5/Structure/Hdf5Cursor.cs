using System.Buffers.Binary;
using System.Numerics;
using System.Text;

namespace RadarClutter.Formats;

/// <summary>Reads the little-endian fields of an HDF5 structure, one after another.</summary>
internal sealed class Hdf5Cursor(Hdf5File file, long position)
{
    /// <summary>An address that points nowhere, or a size without a limit.</summary>
    public const long Undefined = -1;

    public Hdf5File File => file;

    public long Position => position;

    /// <summary>The width of a field that holds numbers up to this one.</summary>
    public static int WidthFor(long most) => (BitOperations.Log2((ulong)most) / 8) + 1;

    public Hdf5Cursor Skip(long count)
    {
        position += count;
        return this;
    }

    public long Number(int width)
    {
        Span<byte> field = stackalloc byte[8];
        field.Clear();
        file.Read(position, width is >= 0 and <= 8 ? field[..width] : throw Hdf5File.Damaged($"a number claims {width} bytes"));
        position += width;
        return BinaryPrimitives.ReadInt64LittleEndian(field);
    }

    public int Byte() => (int)Number(1);

    public int Short() => (int)Number(2);

    public long Word() => Number(4);

    public long Address() => OrUndefined(file.AddressSize);

    public long Length() => OrUndefined(file.LengthSize);

    public long[] Numbers(int count, int width)
    {
        var numbers = new long[count];
        for (var i = 0; i < count; i++)
        {
            numbers[i] = Number(width);
        }

        return numbers;
    }

    public byte[] Bytes(long count)
    {
        var bytes = count is >= 0 and <= ReadLimits.HeaderBytes ? new byte[count] : throw Hdf5File.Damaged($"a header's field claims {count} bytes");
        file.Read(position, bytes);
        position += count;
        return bytes;
    }

    public string Text(long length) => Encoding.UTF8.GetString(Bytes(length)).TrimEnd('\0');

    /// <summary>A name that ends in a zero, and is padded to a multiple of some bytes.</summary>
    public string Name(int multiple = 1)
    {
        var bytes = new List<byte>();
        for (int next; (next = Byte()) != 0;)
        {
            bytes.Add((byte)next);
        }

        Skip(-(bytes.Count + 1) & (multiple - 1));
        return Encoding.UTF8.GetString([.. bytes]);
    }

    private long OrUndefined(int width) => Number(width) is var value && width < 8 && value == (1L << (8 * width)) - 1 ? Undefined : value;
}
