namespace RadarClutter.Formats;

/// <summary>A member of a group: an object's address, or a path to follow, perhaps in another file.</summary>
internal sealed record Hdf5Link(string Name, long Address, string? Path = null, string? File = null);

/// <summary>Lists groups and follows their links. It owns the other files that those lead to.</summary>
internal sealed class Hdf5Links(string? folder) : IDisposable
{
    /// <summary>The HDF5 library gives up after as many.</summary>
    private const int MostHops = 16;

    private readonly Dictionary<Hdf5Object, SortedDictionary<string, Hdf5Link>> groups = [];
    private readonly Dictionary<string, Bytes> opened = [];
    private readonly Dictionary<Bytes, Hdf5File> files = [];

    /// <summary>A name in the heap of an old group, or of a list of external files.</summary>
    public static string NameIn(Hdf5File file, long heap, long offset) => file.At(file.At(heap, "HEAP").Skip(4 + (2 * file.LengthSize)).Address() + offset).Name();

    public SortedDictionary<string, Hdf5Link> Of(Hdf5Object group)
    {
        if (!groups.TryGetValue(group, out var links))
        {
            groups[group] = links = new(StringComparer.Ordinal);
            foreach (var link in group.Find(Hdf5Message.SymbolTable) is { } table ? Symbols(table) : group.Listed(Hdf5Message.Link).ConvertAll(Link))
            {
                links[link.Name] = link;
            }
        }

        return links;
    }

    /// <summary>The object that a link of the group leads to, or null.</summary>
    public Hdf5Object? Follow(Hdf5Object group, Hdf5Link link)
    {
        var hops = 0;
        return Follow(group, link, ref hops);
    }

    /// <summary>A file that this one names, at that path from its folder or else beside it; null if there is none.</summary>
    public Bytes? Open(string name)
    {
        string[] places = name.Contains('\0') ? [] : [Path.Combine(folder ?? "", name), Path.Join(folder, Path.GetFileName(name))];
        return Array.Find(places, place => File.Exists(place) && new FileInfo(place).Length > 0) is not { } found ? null
            : opened.TryGetValue(found = Path.GetFullPath(found), out var bytes) ? bytes
            : opened[found] = FileBytes.Open(found);
    }

    public void Dispose()
    {
        foreach (var bytes in opened.Values)
        {
            bytes.Dispose();
        }
    }

    private Hdf5Object? Follow(Hdf5Object group, Hdf5Link link, ref int hops)
    {
        if (link.Path is null)
        {
            return link.Address == Hdf5Cursor.Undefined ? null : group.File.ObjectAt(link.Address);
        }

        var item = ++hops > MostHops ? null : link.File is not null ? RootOf(link.File) : link.Path.StartsWith('/') ? group.File.Root : group;
        foreach (var name in link.Path.Split('/').Where(name => name is not ("" or ".")))
        {
            item = item is not null && Of(item).TryGetValue(name, out var next) ? Follow(item, next, ref hops) : null;
        }

        return item;
    }

    private Hdf5Object? RootOf(string name) =>
        Open(name) is not { } bytes || !Hdf5File.Matches(bytes) ? null : (files.TryGetValue(bytes, out var file) ? file : files[bytes] = new(bytes)).Root;

    private static Hdf5Link Link(Hdf5Cursor fields)
    {
        var flags = fields.Skip(1).Byte();
        var kind = (flags & 8) != 0 ? fields.Byte() : 0;
        var name = fields.Text(fields.Skip(((flags & 4) != 0 ? 8 : 0) + ((flags & 16) != 0 ? 1 : 0)).Number(1 << (flags & 3)));
        return kind switch
        {
            0 => new(name, fields.Address()),
            1 => new(name, Hdf5Cursor.Undefined, fields.Text(fields.Short())),
            64 => new(name, Hdf5Cursor.Undefined, File: fields.Skip(3).Name(), Path: fields.Name()),
            _ => new(name, Hdf5Cursor.Undefined),
        };
    }

    private static List<Hdf5Link> Symbols(Hdf5Cursor table)
    {
        const int SoftLink = 2;
        var (file, tree, heap, links) = (table.File, table.Address(), table.Address(), new List<Hdf5Link>());
        BTrees.VisitVersion1(file, tree, file.LengthSize, (_, child) =>
        {
            var node = file.At(child, "SNOD");
            for (var left = node.Skip(2).Short(); left > 0; left--, node.Skip(12))
            {
                var (name, address, kind, target) = (NameIn(file, heap, node.Length()), node.Address(), node.Word(), node.Skip(4).Word());
                ReadLimits.CheckArrays(links.Count);
                links.Add(new(name, address, kind == SoftLink ? NameIn(file, heap, target) : null));
            }
        });
        return links;
    }
}
