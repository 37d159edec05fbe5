using PureHDF;
using PureHDF.VOL.Native;

namespace RadarClutter.Formats;

/// <summary>
/// Lists HDF5 and the formats built on it: NetCDF-4, MATLAB v7.3, and Octave's -hdf5. MATLAB and Octave store their sizes
/// in reverse, and their arrays get back the shape and the names that those programs show.
/// </summary>
internal sealed class Hdf5Reader(Hdf5Session session, string? folder, bool matlab, bool netCdf)
{
    private readonly List<StoredArray> arrays = [];
    private readonly Stack<ulong> ancestors = [];
    private int visited;

    public static Container Read(string path, Bytes file, ReadOnlySpan<byte> head)
    {
        Hdf5Signature.CheckComplete(file);
        var matlab = head.StartsWith("MATLAB 7.3"u8);
        var session = new Hdf5Session(Hdf5Signature.WithSuperblockFirst(file));
        return session.Run(() =>
        {
            var netCdf = session.File.AttributeExists("_NCProperties");
            var reader = new Hdf5Reader(session, Path.GetDirectoryName(Path.GetFullPath(path)), matlab, netCdf);
            reader.Visit(session.File, "", octave: false);
            return new Container(matlab ? "MATLAB v7.3" : netCdf ? "NetCDF-4" : "HDF5", reader.arrays, session);
        });
    }

    private void Visit(IH5Object item, string name, bool octave)
    {
        ReadLimits.CheckArrays(++visited);
        if (item is IH5UnresolvedLink)
        {
            arrays.Add(StoredArray.Unusable(name, [], "link", "it is a link that leads nowhere"));
        }
        else if (ancestors.Count > ReadLimits.Nesting)
        {
            arrays.Add(StoredArray.Unusable(name, [], "group", ReadLimits.NestedTooDeep));
        }
        else if (item is NativeGroup or NativeDataset && Hdf5Session.Address(item) is var address && !ancestors.Contains(address))
        {
            ancestors.Push(address);
            if (item is NativeGroup group)
            {
                VisitGroup(group, name, octave);
            }
            else
            {
                VisitDataset((NativeDataset)item, name, octave);
            }

            ancestors.Pop();
        }
    }

    private void VisitGroup(NativeGroup group, string name, bool octave)
    {
        if (matlab && group.AttributeExists("MATLAB_sparse"))
        {
            arrays.Add(StoredArray.Unusable(name, [], "sparse", MatlabNames.Sparse));
            return;
        }

        if (group.AttributeExists("OCTAVE_NEW_FORMAT") && group.LinkExists("value"))
        {
            Visit(group.Get("value"), name, octave: true);
            return;
        }

        foreach (var child in group.Children(new H5LinkAccess(folder)).Where(child => !matlab || !child.Name.StartsWith('#')))
        {
            if (matlab && child is NativeDataset { Type.Class: H5DataTypeClass.Reference } field && !field.AttributeExists("MATLAB_class"))
            {
                VisitReferences(field, $"{name}.{child.Name}", (index, count) => MatlabNames.Field(name, index, count, child.Name));
            }
            else
            {
                Visit(child, name.Length == 0 ? child.Name : $"{name}{(matlab || octave ? '.' : '/')}{child.Name}", octave);
            }
        }
    }

    private void VisitReferences(NativeDataset references, string name, Func<long, long, string> nameOf)
    {
        var shape = ShapeOf(references, reversed: true);
        if (ReadLimits.CountElements(shape) > MatlabNames.MostElements)
        {
            arrays.Add(StoredArray.Unusable(name, shape, "cell", MatlabNames.TooManyElements));
            return;
        }

        var targets = references.Read<NativeObjectReference1[]>();
        foreach (var (index, target) in targets.Index())
        {
            Visit(session.File.Get(target), nameOf(index, targets.Length), octave: false);
        }
    }

    private void VisitDataset(NativeDataset dataset, string name, bool octave)
    {
        var matlabClass = matlab ? Text(dataset, "MATLAB_class") : null;
        if (dataset.Space.Type == H5DataspaceType.Null || dataset.AttributeExists("MATLAB_empty") || dataset.AttributeExists("OCTAVE_EMPTY_MATRIX"))
        {
            arrays.Add(StoredArray.Unusable(name, [0, 0], matlabClass ?? "empty", "it is empty"));
        }
        else if (matlabClass == "cell")
        {
            VisitReferences(dataset, name, (index, _) => MatlabNames.Cell(name, index));
        }
        else if (matlabClass is not (null or "double" or "single") && !matlabClass.TrimStart('u').StartsWith("int", StringComparison.Ordinal))
        {
            arrays.Add(StoredArray.Unusable(name, ShapeOf(dataset, reversed: true), matlabClass));
        }
        else if (Text(dataset, "NAME")?.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal) != true)
        {
            arrays.Add(Describe(dataset, name, columnMajor: matlab || octave));
        }
    }

    private StoredArray Describe(NativeDataset dataset, string name, bool columnMajor)
    {
        var shape = ShapeOf(dataset, columnMajor);
        if (Hdf5Element.Of(dataset.Type) is not { } element)
        {
            return dataset.Type.Class == H5DataTypeClass.Compound
                ? StoredArray.Unusable(name, shape, "compound", "its members are not two numbers of one type named r/i, re/im, real/imag or i/q")
                : StoredArray.Unusable(name, shape, dataset.Type.Class.ToString().ToLowerInvariant());
        }

        var type = element.Part.Name(element.IsComplex);
        shape = element.Repeats is not { } repeats ? shape : columnMajor ? [repeats, .. shape] : [.. shape, repeats];
        var count = ReadLimits.Product(shape);
        if (count < 0 || dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            return StoredArray.Unusable(name, shape, type, count < 0 ? "its shape is impossible" : "it is a virtual dataset. Name one of its source files");
        }

        Numbers Open()
        {
            var numbers = new PackedNumbers(new DatasetBytes(session, dataset, element, count), 0, element.Part, count * (element.IsComplex ? 2 : 1));
            return netCdf || dataset.AttributeExists("DIMENSION_LIST") ? NetCdfNumbers.Over(numbers, dataset) : numbers;
        }

        return new(name, shape, type, element.IsComplex, () => session.Run(Open)) { IsColumnMajor = columnMajor };
    }

    private static long[] ShapeOf(NativeDataset dataset, bool reversed) =>
        [.. (reversed ? dataset.Space.Dimensions.Reverse() : dataset.Space.Dimensions).Select(size => (long)size)];

    private static string? Text(NativeDataset item, string name) =>
        item.AttributeExists(name) && item.Attribute(name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength, Space.Rank: 0 } attribute
        && (attribute.Type.Class == H5DataTypeClass.String || name == "MATLAB_class")
            ? Wording.Printable(attribute.Read<string>().TrimEnd('\0'))
            : null;
}
