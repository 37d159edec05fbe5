namespace RadarClutter.Formats;

/// <summary>An array as a format's reader finds it: a description, and a way to its numbers that costs nothing until used.</summary>
/// <param name="Name">What selects it in its container.</param>
/// <param name="Shape">The sizes as the writing program shows them.</param>
/// <param name="ElementType">The type, for a person.</param>
/// <param name="IsComplex">Whether an element is two numbers.</param>
/// <param name="Open">Checks the stored data and gives access to it.</param>
internal sealed record StoredArray(string Name, long[] Shape, string ElementType, bool IsComplex, Func<Numbers> Open)
{
    /// <summary>A clause that says why there are no samples to read.</summary>
    public string? Problem { get; init; } = ReadLimits.CountElements(Shape) == 0 ? "it is empty" : null;

    /// <summary>For each axis, the elements between one index and the next. By default the last axis varies fastest.</summary>
    public long[] Strides { get; init; } = RowMajor(Shape);

    /// <summary>Whether it is a text table, whose columns an <c>iq</c> axis may pair.</summary>
    public bool IsTable { get; init; }

    /// <summary>Whether its first axis counts stacked arrays, and is a channel axis unless it is given a name.</summary>
    public bool IsStack { get; init; }

    /// <summary>The axes, where the file itself says what they are.</summary>
    public string? DeclaredAxes { get; init; }

    /// <summary>Whether the range axis is known to hold raw FMCW sweeps.</summary>
    public bool IsSweeps { get; init; }

    /// <summary>The radar along the <see cref="DeclaredAxes"/>, where the file or its settings describe it.</summary>
    public RadarDescription? Radar { get; init; }

    /// <summary>Whether it is a second name of another array of the file, and so is read only when it is asked for.</summary>
    public bool IsAlias { get; init; }

    /// <summary>Finds which part holds samples, where a format can leave some unwritten.</summary>
    public Func<WrittenPart?>? Written { get; init; }

    /// <summary>What the reader left out or assumed, for whoever reads the array.</summary>
    public string[] Warnings { get; init; } = [];

    public long Count => ReadLimits.Product(Shape);

    /// <summary>The number of axes that are longer than 1.</summary>
    public int LongAxes => Shape.Length - Shape.AsSpan().Count(1);

    /// <summary>The subject of a sentence about it.</summary>
    public string Subject => $"The array {(Name.Length == 0 ? "" : Wording.Quote(Name) + " ")}({Wording.Shape(Shape)}, {ElementType})";

    public static StoredArray Unusable(string name, long[] shape, string elementType, string problem = "it does not hold numbers") =>
        new(name, shape, elementType, false, () => throw new InvalidOperationException(problem)) { Problem = problem };

    /// <summary>Two real arrays that are laid out alike, as one complex array.</summary>
    public static StoredArray OfParts(string name, StoredArray real, StoredArray imaginary) =>
        real with { Name = name, IsComplex = true, Open = () => new PlanarNumbers(real.Open(), imaginary.Open(), real.Count) };

    /// <summary>Whether each element lies at the same place in both.</summary>
    public bool IsLaidOutLike(StoredArray other) =>
        Shape.AsSpan().SequenceEqual(other.Shape) && (LongAxes < 2 || Strides.AsSpan().SequenceEqual(other.Strides));

    public static long[] RowMajor(long[] shape) => Reversed(ColumnMajor(Reversed(shape)));

    /// <summary>The strides where the first axis varies fastest, as in MATLAB and Fortran.</summary>
    public static long[] ColumnMajor(long[] shape)
    {
        var strides = new long[shape.Length];
        for (var axis = 0; axis < shape.Length; axis++)
        {
            strides[axis] = axis == 0 ? 1 : strides[axis - 1] * shape[axis - 1];
        }

        return strides;
    }

    public StoredArray InColumnOrder() => this with { Strides = ColumnMajor(Shape) };

    /// <summary>The same numbers with the axes in reverse.</summary>
    public StoredArray Transposed() => this with
    {
        Shape = Reversed(Shape),
        Strides = Reversed(Strides),
        Written = () => Written?.Invoke() is { } part ? part with { Extent = Reversed([.. part.Extent, .. Shape[part.Extent.Length..]]) } : null,
    };

    private static long[] Reversed(long[] values)
    {
        var reversed = (long[])values.Clone();
        Array.Reverse(reversed);
        return reversed;
    }
}

/// <summary>How far along its first axes an array was written, and what share of its elements at most.</summary>
internal sealed record WrittenPart(long[] Extent, double Share);

/// <summary>The arrays of a file, and what has to be released once they are read.</summary>
internal sealed record Container(string Format, List<StoredArray> Arrays, IDisposable? Resource = null);
