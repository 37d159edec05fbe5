using System.Buffers.Binary;
using System.Text;

namespace RadarClutter.Formats;

/// <summary>Lists classic NetCDF, in its 32-bit, 64-bit offset and 64-bit data variants, after Unidata's "File Format Specifications".</summary>
internal sealed class ClassicNetCdfReader(Bytes file, int version)
{
    private const int CharType = 2;

    private readonly int countWidth = version == 5 ? 8 : 4;
    private long position = 4;

    public static bool Matches(ReadOnlySpan<byte> head) => head is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..];

    public static Container Read(Bytes file) => new("classic NetCDF", new ClassicNetCdfReader(file, file.Read(3, 1)[0]).List());

    private static RadarFileException Damaged() => new("The NetCDF header is damaged. Copy or save the file again.");

    private static NumberType TypeOf(long code) => code switch
    {
        1 or CharType => new(NumberKind.Signed, 1, true),
        3 => new(NumberKind.Signed, 2, true),
        4 => new(NumberKind.Signed, 4, true),
        5 => new(NumberKind.Float, 4, true),
        6 => new(NumberKind.Float, 8, true),
        >= 7 and <= 9 => new(NumberKind.Unsigned, 1 << (int)(code - 7), true),
        10 => new(NumberKind.Signed, 8, true),
        11 => new(NumberKind.Unsigned, 8, true),
        _ => throw Damaged(),
    };

    private List<StoredArray> List()
    {
        var records = Number(countWidth);
        var dimensions = Items(() => (Name(), Size: Number(countWidth)).Size);
        Items(NextAttribute);
        var variables = Items(() => NextVariable(dimensions));

        // Variables along the unlimited dimension take turns, a record each, padded unless there is only one.
        var growing = variables.FindAll(variable => variable.Grows);
        var recordSize = growing is [var only] ? only.Size : growing.Aggregate(0L, (sum, variable) => Math.Min(sum + ((variable.Size + 3) & ~3L), 1L << 60));
        if (records == -1 && growing.Count > 0)
        {
            // A file that was streamed does not know its number of records.
            records = (file.Length - growing[0].Start) / Math.Max(1, recordSize);
        }

        return variables.ConvertAll(variable => Describe(variable, variable.Grows ? records : 1, recordSize));
    }

    private StoredArray Describe(Variable variable, long records, long recordSize)
    {
        long[] shape = variable.Grows ? [records, .. variable.Sizes[1..]] : variable.Sizes;
        if (variable.Type == CharType || ReadLimits.CountElements(shape) == 0)
        {
            return variable.Type == CharType ? StoredArray.Unusable(variable.Name, shape, "char") : StoredArray.Unusable(variable.Name, shape, "empty", "it is empty");
        }

        var length = ReadLimits.CountElements([records - 1, recordSize]) + variable.Size;
        var bytes = new FieldBytes(file.Part(variable.Start, length), records, variable.Grows ? recordSize : variable.Size, 0, variable.Size);
        Attribute? Find(string name) => variable.Attributes.Find(attribute => attribute.Name == name);
        byte[] Content(Attribute attribute) => file.Read(attribute.Start, Math.Min(attribute.Length, ReadLimits.HeaderBytes));
        var conventions = new NetCdfConventions(
            name => Find(name) is { Type: not CharType } found ? TypeOf(found.Type).Decode(Content(found)) : null,
            name => Find(name) is { Type: not CharType } found && TypeOf(found.Type).Kind == NumberKind.Float,
            Find("_Unsigned") is { } unsigned ? Encoding.Latin1.GetString(Content(unsigned)).TrimEnd('\0') : null,
            FillsByDefault: true);
        var element = Element.Of(TypeOf(variable.Type), complex: false);
        return conventions.Apply(element.Describe(variable.Name, shape, columnMajor: false, () => bytes)[0], element);
    }

    private Variable NextVariable(List<long> dimensions)
    {
        var (name, rank) = (Name(), Number(countWidth));
        ReadLimits.CheckAxes(rank >= 0 ? rank : throw Damaged());
        var sizes = Array.ConvertAll(new long[rank], _ => Number(countWidth) is >= 0 and var id && id < dimensions.Count ? dimensions[(int)id] : throw Damaged());
        var (attributes, type) = (Items(NextAttribute), Number(4));

        // The recorded size overflows in large files, so it is worked out again.
        position += countWidth;
        var size = ReadLimits.CountElements(sizes is [0, .. var fixedSizes] ? fixedSizes : sizes) * TypeOf(type).Size;
        return new(name, sizes, attributes, type, size, Number(version == 1 ? 4 : 8));
    }

    private Attribute NextAttribute()
    {
        var (name, type) = (Name(), Number(4));
        var length = ReadLimits.CountElements([Number(countWidth)]) * TypeOf(type).Size;
        return new(name, type, Take(length), length);
    }

    private List<T> Items<T>(Func<T> next)
    {
        var items = new List<T>();
        for (var count = (Tag: Number(4), Count: Number(countWidth)).Count; items.Count < count; items.Add(next()))
        {
            ReadLimits.CheckArrays(items.Count);
        }

        return items;
    }

    private string Name() => Number(countWidth) is > 0 and <= 1024 and var length ? Encoding.UTF8.GetString(file.Read(Take(length), length)) : throw Damaged();

    private long Number(int width) =>
        width == 4 ? BinaryPrimitives.ReadInt32BigEndian(file.Read(Take(4), 4)) : BinaryPrimitives.ReadInt64BigEndian(file.Read(Take(8), 8));

    /// <summary>Moves past a field and its padding, and gives its start.</summary>
    private long Take(long length)
    {
        var start = position;
        file.Require(start, length);
        position += (length + 3) & ~3L;
        return start;
    }

    private sealed record Attribute(string Name, long Type, long Start, long Length);

    /// <summary>The size is in bytes: of one record, if it grows.</summary>
    private sealed record Variable(string Name, long[] Sizes, List<Attribute> Attributes, long Type, long Size, long Start)
    {
        public bool Grows => Sizes is [0, ..];
    }
}
