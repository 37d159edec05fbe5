using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>Holds the links or attributes of an object that has many, in a table of blocks whose size doubles from row to row.</summary>
internal sealed class FractalHeap
{
    private readonly Hdf5File file;
    private readonly int width, offsetWidth;
    private readonly long firstSize, largestDirect, root;
    private readonly bool rootIsDirect;

    public FractalHeap(Hdf5File file, long address)
    {
        var fields = file.At(address, "FRHP");
        if (fields.Skip(3).Short() != 0)
        {
            throw Hdf5File.Unsupported("compressed groups");
        }

        fields.Skip(5 + (10 * file.LengthSize) + (2 * file.AddressSize));
        (this.file, width, firstSize, largestDirect, offsetWidth) = (file, fields.Short(), fields.Length(), fields.Length(), (fields.Short() + 7) / 8);
        (root, rootIsDirect) = (fields.Skip(2).Address(), fields.Short() == 0);
        if (!BitOperations.IsPow2(width) || !BitOperations.IsPow2(firstSize) || firstSize > int.MaxValue || largestDirect < firstSize || offsetWidth > 7)
        {
            throw Hdf5File.Damaged("a heap has impossible sizes");
        }
    }

    /// <summary>The object with this identifier; null if it is one of the huge ones, such as a long text, which lie outside the blocks.</summary>
    public Hdf5Cursor? Find(Hdf5Cursor identifier) => ((identifier.Byte() >> 4) & 3) switch
    {
        0 => rootIsDirect ? file.At(root + identifier.Number(offsetWidth)) : Below(root, identifier.Number(offsetWidth)),
        2 => identifier,
        _ => null,
    };

    private Hdf5Cursor Below(long table, long offset)
    {
        var row = offset < width * firstSize ? 0 : BitOperations.Log2((ulong)(offset / (width * firstSize))) + 1;
        var size = firstSize << Math.Max(0, row - 1);
        var (column, inside) = Math.DivRem(offset - (row == 0 ? 0 : width * size), size);
        var block = file.At(table, "FHIB").Skip(1 + offsetWidth + (file.AddressSize * (1 + (row * width) + column))).Address();
        return size <= largestDirect ? file.At(block + inside) : Below(block, inside);
    }
}
