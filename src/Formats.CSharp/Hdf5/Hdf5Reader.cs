namespace RadarClutter.Formats;

/// <summary>
/// Lists HDF5 and the formats built on it: NetCDF-4, MATLAB v7.3, and Octave's -hdf5. MATLAB and Octave store their sizes
/// in reverse, and their arrays get back the shape and the names that those programs show.
/// </summary>
internal sealed class Hdf5Reader(Hdf5Links links, bool matlab, bool netCdf)
{
    private readonly List<StoredArray> arrays = [];
    private readonly Stack<Hdf5Object> ancestors = [];
    private int visited;

    public static Container Read(string path, Bytes bytes, ReadOnlySpan<byte> head)
    {
        var root = new Hdf5File(bytes).Root;
        var (matlab, netCdf) = (head.StartsWith("MATLAB "u8), root.Attributes.ContainsKey("_NCProperties"));
        var links = new Hdf5Links(Path.GetDirectoryName(Path.GetFullPath(path)));
        try
        {
            var reader = new Hdf5Reader(links, matlab, netCdf);
            reader.Visit(root, "", octave: false);
            return new(matlab ? "MATLAB v7.3" : netCdf ? "NetCDF-4" : "HDF5", reader.arrays, links);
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
                VisitDataset(item, name, octave);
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
            var child = links.Follow(group, link);
            if (matlab && child is { IsDataset: true } && !child.Attributes.ContainsKey("MATLAB_class") && new Hdf5Dataset(child) is { Type.Name: Hdf5Types.Reference } field)
            {
                VisitReferences(child.File, field, $"{name}.{link.Name}", (index, count) => MatlabNames.Field(name, index, count, link.Name));
            }
            else
            {
                Visit(child, name.Length == 0 ? link.Name : $"{name}{(matlab || octave ? '.' : '/')}{link.Name}", octave);
            }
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

        // Plain HDF5 may have dimension scales too, but no fill value unless it asks for one.
        var attributes = item.Attributes;
        var conventions = netCdf || attributes.ContainsKey("DIMENSION_LIST")
            ? new NetCdfConventions(key => attributes.GetValueOrDefault(key)?.Numbers, attributes.GetValueOrDefault("_Unsigned")?.Text, netCdf || dataset.Fill is not null)
            : null;
        return dataset.Type.Describe(name, dataset.Shape, columnMajor: false, () => dataset.Open(links))
            .Select(array => (conventions?.Apply(array, dataset.Type) ?? array) with { Written = dataset.Written });
    }
}
