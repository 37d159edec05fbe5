namespace RadarClutter.Formats;

/// <summary>A field of a record.</summary>
internal sealed record Member(string Name, long Offset, Element Type);

/// <summary>The type of an array's elements in NumPy or HDF5: a number, a record, something else, or a fixed array of one of these.</summary>
/// <param name="Name">The type, for a person.</param>
/// <param name="Size">The bytes of one item of the fixed array.</param>
internal sealed record Element(string Name, long Size)
{
    /// <summary>The type of the number, or of each of its two parts.</summary>
    public NumberType? Part { get; private init; }

    public bool IsComplex { get; private init; }

    /// <summary>The sizes of the fixed array, which show as last axes.</summary>
    public long[] Shape { get; private init; } = [];

    public long TotalSize => ReadLimits.CountElements([.. Shape, Size]);

    private List<Member> Members { get; init; } = [];

    private string Problem { get; init; } = "it does not hold numbers";

    public static Element Of(NumberType part, bool complex) => new(part.Name(complex), part.Size * (complex ? 2 : 1)) { Part = part, IsComplex = complex };

    public static Element Unknown(string name, long size) =>
        new(name, size) { Problem = "its numbers are not IEEE floats or integers of 8, 16, 32 or 64 bits. Convert it, as with astype(complex)" };

    public static Element Record(string name, long size, List<Member> members) =>
        members.TrueForAll(member => member.Offset >= 0 && member.Offset + member.Type.TotalSize <= size)
            ? new(name, size) { Members = members, Problem = "it holds records. Name one of its members" }
            : throw new RadarFileException("The header is damaged: a member lies outside its record.");

    public Element Repeated(long[] shape) => this with { Shape = [.. shape, .. Shape] };

    /// <summary>An array of these elements. Records of I and Q make a complex array; other records are followed by an array for each member.</summary>
    public List<StoredArray> Describe(string name, long[] shape, bool columnMajor, Func<Bytes> open) =>
        Describe(name, shape, columnMajor ? StoredArray.ColumnMajor(shape) : StoredArray.RowMajor(shape), open);

    public List<StoredArray> Describe(string name, long[] outer, long[] outerStrides, Func<Bytes> open)
    {
        long[] shape = [.. outer, .. Shape];
        var (count, repeats) = (ReadLimits.CountElements(shape), ReadLimits.Product(Shape));
        long[] strides = [.. Array.ConvertAll(outerStrides, stride => stride * repeats), .. StoredArray.RowMajor(Shape)];
        List<StoredArray> Field(Member member) => member.Type.Describe(
            name.Length == 0 ? member.Name : $"{name}.{member.Name}", shape, strides, () => new FieldBytes(open(), count, Size, member.Offset, member.Type.TotalSize));

        if (Part is { } part)
        {
            return [new(name, shape, Name, IsComplex, () => new PackedNumbers(open(), 0, part, count * (IsComplex ? 2 : 1))) { Strides = strides }];
        }

        if (Members is [{ Type: { Part: { } type, IsComplex: false, Shape: [] } } first, { Type: { Part: not null, IsComplex: false, Shape: [] } } second]
            && PartNames.RealIndex(first.Name, second.Name) is { } real)
        {
            return Members[real].Offset == 0 && type == second.Type.Part && Size == 2 * type.Size
                ? Of(type, complex: true).Describe(name, shape, strides, open)
                : [StoredArray.OfParts(name, Field(Members[real])[0], Field(Members[1 - real])[0]) with { ElementType = type.Name(complex: true) }];
        }

        return [StoredArray.Unusable(name, shape, Name, Problem), .. Members.Where(member => member.Name.Length > 0).SelectMany(Field)];
    }
}
