namespace RadarClutter.Formats;

/// <summary>Walks HDF5's two kinds of B-tree, which index links, attributes and chunks.</summary>
internal static class BTrees
{
    /// <summary>A node's signature, version and type in front of its records, and its checksum behind them.</summary>
    private const int NodeOverhead = 10;

    /// <summary>Gives the key and the address of each child of the lowest nodes, in order.</summary>
    public static void VisitVersion1(Hdf5File file, long address, int keySize, Action<Hdf5Cursor, long> visit, int above = ReadLimits.Nesting)
    {
        var node = file.At(address, "TREE");
        var (level, count) = (node.Skip(1).Byte(), node.Short());
        node.Skip(level < above ? 2 * file.AddressSize : throw Hdf5File.Damaged("an index runs in a circle"));
        for (var i = 0; i < count; i++)
        {
            var (key, child) = (file.At(node.Position), node.Skip(keySize).Address());
            if (level == 0)
            {
                visit(key, child);
            }
            else
            {
                VisitVersion1(file, child, keySize, visit, level);
            }
        }
    }

    /// <summary>Gives each record and its size, in no particular order.</summary>
    public static void VisitVersion2(Hdf5File file, long address, Action<Hdf5Cursor, int> visit)
    {
        var header = file.At(address, "BTHD").Skip(2);
        var (nodeSize, recordSize, depth) = (header.Word(), header.Short(), header.Short());
        if (recordSize == 0 || depth > ReadLimits.Nesting)
        {
            throw Hdf5File.Damaged("an index has impossible sizes");
        }

        // A pointer counts the records in its child and in all below it, in fields just wide enough for full nodes.
        var most = (nodeSize - NodeOverhead) / recordSize;
        var (countWidth, totalWidths) = (Hdf5Cursor.WidthFor(most), new int[depth + 1]);
        for (var level = 1; level <= depth; level++)
        {
            var pointer = file.AddressSize + countWidth + totalWidths[level - 1];
            var records = (nodeSize - NodeOverhead - pointer) / (recordSize + pointer);
            most = ((records + 1) * most) + records;
            totalWidths[level] = Hdf5Cursor.WidthFor(most);
        }

        void Visit(long at, long count, int level)
        {
            var node = file.At(at, level == 0 ? "BTLF" : "BTIN").Skip(2);
            for (var i = 0; i < count; i++, node.Skip(recordSize))
            {
                visit(file.At(node.Position), recordSize);
            }

            for (var i = 0; level > 0 && i <= count; i++, node.Skip(totalWidths[level - 1]))
            {
                Visit(node.Address(), node.Number(countWidth), level - 1);
            }
        }

        if (header.Skip(2).Address() is not Hdf5Cursor.Undefined and var root)
        {
            Visit(root, header.Short(), depth);
        }
    }
}
