namespace RadarClutter.Formats;

/// <summary>A member of a group: an object's address, or a path to follow, perhaps in another file.</summary>
internal sealed record Hdf5Link(string Name, long Address, string? Path = null, string? File = null);

/// <summary>Lists groups and follows their links. It owns the other files that those lead to.</summary>
internal sealed class Hdf5Links : IDisposable
{
    /// <summary>The HDF5 library gives up after as many.</summary>
    private const int MostHops = 16;

    private readonly Dictionary<Hdf5Object, SortedDictionary<string, Hdf5Link>> groups = [];
    private readonly Dictionary<string, Bytes> opened = [];
    private readonly Dictionary<string, Hdf5File> files = [];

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

    /// <summary>A file that another names; null if there is none.</summary>
    public Bytes? Open(Hdf5File from, string name) => Locate(from, name) is { } path ? Open(path) : null;

    /// <summary>
    /// A relative name counts from the folder of the file that holds it. Only for an absolute one that leads nowhere is a file of the
    /// same name beside it taken, as the HDF5 library does.
    /// </summary>
    public static string? Locate(Hdf5File from, string name)
    {
        var (folder, isAbsolute) = (Path.GetDirectoryName(from.Path) ?? "", name is ['/' or '\\', ..] or [_, ':', ..]);
        string[] places = name.Contains('\0') ? [] : isAbsolute ? [name, Path.Join(folder, name[(name.AsSpan().LastIndexOfAny('/', '\\') + 1)..])] : [Path.Join(folder, name.Replace('\\', '/'))];
        return Array.Find(places, place => File.Exists(place) && new FileInfo(place).Length > 0) is { } found ? Path.GetFullPath(found) : null;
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

        var item = ++hops > MostHops ? null : link.File is not null ? RootOf(group.File, link.File) : link.Path.StartsWith('/') ? group.File.Root : group;
        foreach (var name in link.Path.Split('/').Where(name => name is not ("" or ".")))
        {
            item = item is not null && Of(item).TryGetValue(name, out var next) ? Follow(item, next, ref hops) : null;
        }

        return item;
    }

    private Bytes Open(string path) => opened.TryGetValue(path, out var bytes) ? bytes : opened[path] = FileBytes.Open(path);

    private Hdf5Object? RootOf(Hdf5File from, string name) =>
        Locate(from, name) is not { } path || !Hdf5File.Matches(Open(path)) ? null : (files.TryGetValue(path, out var file) ? file : files[path] = new(Open(path), path)).Root;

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
