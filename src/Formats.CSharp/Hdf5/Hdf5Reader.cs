namespace RadarClutter.Formats;

/// <summary>
/// Lists HDF5 and the formats built on it: NetCDF-4, MATLAB v7.3, and Octave's -hdf5. MATLAB and Octave store their sizes
/// in reverse, and their arrays get back the shape and the names that those programs show.
/// </summary>
internal sealed class Hdf5Reader(Hdf5Links links, bool matlab, bool netCdf)
{
    private static readonly string[] Borrowed = ["_FillValue", "missing_value", "scale_factor", "add_offset"];

    private readonly List<StoredArray> arrays = [];
    private readonly Stack<Hdf5Object> ancestors = [];

    /// <summary>For each dataset, where its arrays stand in the list under the name that is its own, and whether a link led there.</summary>
    private readonly Dictionary<Hdf5Object, (int Start, int End, bool Linked)> listed = [];
    private int visited, linksFollowed;

    public static Container Read(string path, Bytes bytes, ReadOnlySpan<byte> head)
    {
        var root = new Hdf5File(bytes, Path.GetFullPath(path)).Root;
        var (matlab, netCdf) = (head.StartsWith("MATLAB "u8), root.Attributes.ContainsKey("_NCProperties"));
        var links = new Hdf5Links();
        try
        {
            var reader = new Hdf5Reader(links, matlab, netCdf);
            reader.Visit(root, "", octave: false);
            var arrays = reader.arrays.ConvertAll(array => AcconeerRecord.Described(array, name => links.Follow(root, new(name, Hdf5Cursor.Undefined, name)) is { IsDataset: true } text ? new Hdf5Dataset(text).Text : null));
            return new(matlab ? "MATLAB v7.3" : netCdf ? "NetCDF-4" : "HDF5", arrays, links);
        }
        catch
        {
            links.Dispose();
            throw;
        }
    }

    private void Visit(Hdf5Object? item, string name, bool octave)
    {
        ReadLimits.CheckArrays(Math.Max(++visited, arrays.Count));
        if (item is null)
        {
            arrays.Add(StoredArray.Unusable(name, [], "link", "it is a link that leads nowhere"));
        }
        else if (ancestors.Count > ReadLimits.Nesting)
        {
            arrays.Add(StoredArray.Unusable(name, [], "group", ReadLimits.NestedTooDeep));
        }
        else if (!ancestors.Contains(item))
        {
            ancestors.Push(item);
            if (item.IsDataset)
            {
                var start = arrays.Count;
                VisitDataset(item, name, octave);
                MarkAliases(item, start);
            }
            else
            {
                VisitGroup(item, name, octave);
            }

            ancestors.Pop();
        }
    }

    private void VisitGroup(Hdf5Object group, string name, bool octave)
    {
        if (matlab && group.Attributes.ContainsKey("MATLAB_sparse"))
        {
            arrays.Add(StoredArray.Unusable(name, [], "sparse", MatlabNames.Sparse));
            return;
        }

        var members = links.Of(group);
        if (group.Attributes.ContainsKey("OCTAVE_NEW_FORMAT") && members.TryGetValue("value", out var value))
        {
            Visit(links.Follow(group, value), name, octave: true);
            return;
        }

        foreach (var link in members.Values.Where(link => !matlab || !link.Name.StartsWith('#')))
        {
            var (member, isPath, depth) = (name.Length == 0 ? link.Name : $"{name}{(matlab || octave ? '.' : '/')}{link.Name}", link.Path is null ? 0 : 1, ancestors.Count);
            linksFollowed += isPath;
            try
            {
                VisitMember(group, link, name, member, octave);
            }
            catch (RadarFileException error) when (link.File is not null && Math.Max(visited, arrays.Count) <= ReadLimits.Arrays)
            {
                // The fault is the other file's, and the rest of this one may be sound.
                arrays.Add(StoredArray.Unusable(member, [], "link", $"it is a link into {Wording.Quote(link.File)}, which cannot be read. {error.Message.TrimEnd('.')}"));
                while (ancestors.Count > depth)
                {
                    ancestors.Pop();
                }
            }
            finally
            {
                linksFollowed -= isPath;
            }
        }
    }

    private void VisitMember(Hdf5Object group, Hdf5Link link, string groupName, string name, bool octave)
    {
        var child = links.Follow(group, link);
        if (link.File is { } other && Hdf5Links.Locate(group.File, other) is null)
        {
            arrays.Add(StoredArray.Unusable(name, [], "link", $"it is a link into {Wording.Quote(other)}, which is missing"));
        }
        else if (matlab && child is { IsDataset: true } && !child.Attributes.ContainsKey("MATLAB_class") && new Hdf5Dataset(child) is { Type.Name: Hdf5Types.Reference } field)
        {
            VisitReferences(child.File, field, $"{groupName}.{link.Name}", (index, count) => MatlabNames.Field(groupName, index, count, link.Name));
        }
        else
        {
            Visit(child, name, octave);
        }
    }

    /// <summary>Of a dataset's names, its own is the first that no soft or external link leads to.</summary>
    private void MarkAliases(Hdf5Object dataset, int start)
    {
        (int Start, int End, bool Linked) alias = (start, arrays.Count, linksFollowed > 0);
        if (listed.TryAdd(dataset, alias) || matlab)
        {
            return;
        }

        if (listed[dataset].Linked && !alias.Linked)
        {
            (alias, listed[dataset]) = (listed[dataset], alias);
        }

        for (var i = alias.Start; i < alias.End; i++)
        {
            arrays[i] = arrays[i] with { IsAlias = true };
        }
    }

    private void VisitReferences(Hdf5File file, Hdf5Dataset references, string name, Func<long, long, string> nameOf)
    {
        var count = ReadLimits.CountElements(references.Shape);
        if ((references.Problem ?? MatlabNames.TooMany(count, 1, visited)) is { } problem)
        {
            arrays.Add(StoredArray.Unusable(name, references.Shape, "cell", problem).Transposed());
            return;
        }

        var addresses = new NumberType(NumberKind.Signed, 8, BigEndian: false).Decode(references.Open(links).Read(0, 8 * count));
        foreach (var (index, address) in addresses.Index())
        {
            Visit(address > 0 ? file.ObjectAt((long)address) : null, nameOf(index, count), octave: false);
        }
    }

    private void VisitDataset(Hdf5Object item, string name, bool octave)
    {
        var (dataset, attributes) = (new Hdf5Dataset(item), item.Attributes);
        var matlabClass = matlab && attributes.GetValueOrDefault("MATLAB_class")?.Text is { } text ? Wording.Printable(text) : null;
        if (attributes.ContainsKey("MATLAB_empty") || attributes.ContainsKey("OCTAVE_EMPTY_MATRIX"))
        {
            arrays.Add(StoredArray.Unusable(name, [0, 0], matlabClass ?? "empty", "it is empty"));
        }
        else if (matlabClass == "cell")
        {
            VisitReferences(item.File, dataset, name, (index, _) => MatlabNames.Cell(name, index));
        }
        else if (matlabClass is not (null or "double" or "single") && !matlabClass.TrimStart('u').StartsWith("int", StringComparison.Ordinal))
        {
            arrays.Add(StoredArray.Unusable(name, dataset.Shape, matlabClass).Transposed());
        }
        else if (attributes.GetValueOrDefault("NAME")?.Text?.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal) != true)
        {
            arrays.AddRange(Describe(item, dataset, name).Select(array => matlab || octave ? array.Transposed() : array));
        }
    }

    private IEnumerable<StoredArray> Describe(Hdf5Object item, Hdf5Dataset dataset, string name)
    {
        if (dataset.Problem is { } problem)
        {
            return [StoredArray.Unusable(name, ReadLimits.Product(dataset.Shape) < 0 ? [] : dataset.Shape, dataset.Type.Name, problem)];
        }

        var conventions = ConventionsOf(item.Attributes, dataset);
        return dataset.Type.Describe(name, dataset.Shape, columnMajor: false, () => dataset.Open(links))
            .Select(array => (conventions?.Apply(array, dataset.Type) ?? array) with { Written = dataset.Written });
    }

    /// <summary>
    /// Plain HDF5 often borrows NetCDF's attributes for fill values and scales. It has no default fill unless it asks for that very
    /// value, and a fill of zero is blank as it stands.
    /// </summary>
    private NetCdfConventions? ConventionsOf(Dictionary<string, Hdf5Attribute> attributes, Hdf5Dataset dataset)
    {
        var whole = netCdf || attributes.ContainsKey("DIMENSION_LIST");
        double[]? Numbers(string key) => attributes.GetValueOrDefault(key)?.Numbers is var values && (whole || (Borrowed.Contains(key) && values is not [0])) ? values : null;
        var fills = netCdf || (whole && dataset.Type.Part is { } part && dataset.Fill is { } fill && part.Decode(fill) is [var first, ..] && (float)first == (float?)NetCdfConventions.DefaultFill(part));
        return whole || Array.Exists(Borrowed, attributes.ContainsKey)
            ? new(Numbers, key => attributes[key].HoldsFloats, attributes.GetValueOrDefault("_Unsigned")?.Text, fills)
            : null;
    }
}
