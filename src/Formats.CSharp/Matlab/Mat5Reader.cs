using System.IO.Compression;
using System.Text;

namespace RadarClutter.Formats;

/// <summary>Lists a Level 5 MAT-file, which MATLAB's -v6 and -v7 write, after MathWorks' "MAT-File Format".</summary>
internal sealed class Mat5Reader(Bytes file, bool bigEndian)
{
    private const int HeaderLength = 128;
    private const int CellClass = 1;
    private const int StructClass = 2;
    private const int OpaqueClass = 17;
    private const int LogicalFlag = 0x200;
    private const int ComplexFlag = 0x800;

    private readonly List<StoredArray> arrays = [];
    private int visited;

    public static bool Matches(ReadOnlySpan<byte> head) =>
        head.Length >= HeaderLength && head[124..HeaderLength] is [0, 1, (byte)'I', (byte)'M'] or [1, 0, (byte)'M', (byte)'I'];

    public static Container Read(Bytes file) => new("MATLAB v5-v7", new Mat5Reader(file, file.Read(126, 1)[0] == 'M').List());

    private List<StoredArray> List()
    {
        for (var elements = new Mat5Elements(file, bigEndian, HeaderLength, file.Length); !elements.AtEnd;)
        {
            var tag = elements.Next();
            if (tag.Type == Mat5Tag.Compressed)
            {
                ListCompressed(tag);
            }
            else
            {
                ListMatrix(elements, tag, null, 0, new(null, 0));
            }
        }

        // MATLAB keeps the insides of objects in a last variable that has no name.
        arrays.RemoveAll(array => array.Name.Length == 0);
        return arrays;
    }

    private void ListCompressed(Mat5Tag compressed)
    {
        using var inflated = Inflate(compressed, uint.MaxValue + 8L);
        var elements = new Mat5Elements(inflated, bigEndian, 0, inflated.Length);
        var matrix = elements.Next();
        ListMatrix(elements, matrix, null, 0, new(compressed, matrix.End));
    }

    private InflatedBytes Inflate(Mat5Tag compressed, long length) =>
        new(new ZLibStream(file.AsStream(compressed.Start, compressed.Length), CompressionMode.Decompress), length);

    private void ListMatrix(Mat5Elements parent, Mat5Tag matrix, string? path, int depth, Variable variable)
    {
        ReadLimits.CheckArrays(++visited);
        if (matrix.Type != Mat5Tag.Matrix)
        {
            throw Mat5Elements.Damaged($"an element of type {matrix.Type} stands where an array should");
        }

        if (matrix.Length == 0)
        {
            arrays.Add(StoredArray.Unusable(path ?? "", [0, 0], "float64", "it is empty"));
            return;
        }

        var parts = parent.Inside(matrix);
        var flags = parts.NextIntegers()[0];
        var arrayClass = (int)(flags & 0xFF);
        var shape = arrayClass == OpaqueClass ? [] : parts.NextIntegers();
        var ownName = Text(parts.NextBytes());
        var name = path ?? ownName;
        if (arrayClass is CellClass or StructClass)
        {
            ListMembers(parts, name, shape, arrayClass == CellClass, depth, variable);
        }
        else if ((flags & LogicalFlag) == 0 && TypeOf(arrayClass) is { } type)
        {
            var (complex, start) = ((flags & ComplexFlag) != 0, parts.Position);
            arrays.Add(new StoredArray(name, shape, type.Name(complex), complex, () => Open(variable, start, matrix.End, shape, complex)).InColumnOrder());
        }
        else
        {
            arrays.Add(arrayClass == 5
                ? StoredArray.Unusable(name, shape, "sparse", MatlabNames.Sparse)
                : StoredArray.Unusable(name, shape, (flags & LogicalFlag) != 0 ? "logical" : arrayClass switch { 4 => "char", 16 => "function", _ => "object" }));
        }
    }

    private void ListMembers(Mat5Elements parts, string name, long[] shape, bool isCell, int depth, Variable variable)
    {
        var count = ReadLimits.CountElements(shape);
        var fields = isCell || count == 0 ? [""] : FieldNames(parts);
        var problem = depth >= ReadLimits.Nesting ? ReadLimits.NestedTooDeep
            : MatlabNames.TooMany(count, fields.Length, visited) is { } tooMany ? tooMany
            : variable.Compressed is { } stored && ReadLimits.InflatesTooMuch(stored.Length, variable.Length) ? $"it inflates more than {ReadLimits.Inflation} times, which is the limit"
            : count == 0 ? "it is empty"
            : null;
        if (problem is not null)
        {
            arrays.Add(StoredArray.Unusable(name, shape, isCell ? "cell" : "struct", problem));
            return;
        }

        for (var index = 0; index < count; index++)
        {
            foreach (var field in fields)
            {
                ListMatrix(parts, parts.Next(), isCell ? MatlabNames.Cell(name, index) : MatlabNames.Field(name, index, count, field), depth + 1, variable);
            }
        }
    }

    private Numbers Open(Variable variable, long start, long end, long[] shape, bool complex)
    {
        var parts = variable.Compressed is null ? new Mat5Elements(file, bigEndian, start, end) : InflatePart(variable, variable.Compressed, start, end);
        var count = ReadLimits.CountElements(shape);
        var real = parts.NextNumbers(count);
        return complex ? new PlanarNumbers(real, parts.NextNumbers(count), count) : real;
    }

    /// <summary>One array of a variable is inflated alone. A second shows that many may follow, so then the whole variable is kept.</summary>
    private Mat5Elements InflatePart(Variable variable, Mat5Tag compressed, long start, long end)
    {
        if (variable.Whole is null)
        {
            ReadLimits.CheckInflation(compressed.Length, variable.Length);
            var alone = !variable.WasOpened || variable.Length > ReadLimits.WholeBytes;
            using var inflated = Inflate(compressed, variable.Length);
            var bytes = new MemoryBytes(alone ? inflated.Read(start, end - start) : inflated.Read(0, variable.Length));
            inflated.ReadToEnd();
            (variable.WasOpened, variable.Whole) = (true, alone ? null : bytes);
            if (alone)
            {
                return new(bytes, bigEndian, 0, bytes.Length);
            }
        }

        return new(variable.Whole!, bigEndian, start, end);
    }

    private static string[] FieldNames(Mat5Elements parts)
    {
        var width = (int)parts.NextIntegers()[0];
        var packed = parts.NextBytes();
        var names = new string[width > 0 ? packed.Length / width : 0];
        for (var i = 0; i < names.Length; i++)
        {
            names[i] = Text(packed.AsSpan(i * width, width));
        }

        return names;
    }

    /// <summary>A name up to its first zero. MATLAB's are far shorter than the cap, which bounds the paths made of them.</summary>
    private static string Text(ReadOnlySpan<byte> bytes) =>
        Encoding.UTF8.GetString(bytes[..Math.Min(bytes.IndexOf((byte)0) is >= 0 and var zero ? zero : bytes.Length, 255)]);

    private static NumberType? TypeOf(int arrayClass) => arrayClass switch
    {
        6 => new(NumberKind.Float, 8, false),
        7 => new(NumberKind.Float, 4, false),
        >= 8 and <= 15 => new(arrayClass % 2 == 0 ? NumberKind.Signed : NumberKind.Unsigned, 1 << ((arrayClass - 8) / 2), false),
        _ => null,
    };

    /// <summary>The top-level variable that an array lies in: its compressed element, if any, and its inflated length.</summary>
    private sealed record Variable(Mat5Tag? Compressed, long Length)
    {
        public bool WasOpened { get; set; }

        public Bytes? Whole { get; set; }
    }
}
