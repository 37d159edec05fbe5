namespace RadarClutter.Formats;

/// <summary>An array as a format's reader finds it: a description, and a way to its numbers that costs nothing until used.</summary>
/// <param name="Name">What selects it in its container.</param>
/// <param name="Shape">The sizes as the writing program shows them.</param>
/// <param name="ElementType">The type, for a person.</param>
/// <param name="IsComplex">Whether an element is two numbers.</param>
/// <param name="Open">Checks the stored data and gives access to it.</param>
internal sealed record StoredArray(string Name, long[] Shape, string ElementType, bool IsComplex, Func<Numbers> Open)
{
    /// <summary>Whether the first axis varies fastest, as in MATLAB and Fortran.</summary>
    public bool IsColumnMajor { get; init; }

    /// <summary>Whether it is a text table, whose columns an <c>iq</c> axis may pair.</summary>
    public bool IsTable { get; init; }

    /// <summary>The axes, where the file itself says what they are.</summary>
    public string? DeclaredAxes { get; init; }

    /// <summary>A clause that says why there are no samples to read.</summary>
    public string? Problem { get; init; } = ReadLimits.CountElements(Shape) == 0 ? "it is empty" : null;

    /// <summary>The subject of a sentence about it.</summary>
    public string Subject => $"The array {(Name.Length == 0 ? "" : Wording.Quote(Name) + " ")}({Wording.Shape(Shape)}, {ElementType})";

    public static StoredArray Unusable(string name, long[] shape, string elementType, string problem = "it does not hold numbers") =>
        new(name, shape, elementType, false, () => throw new InvalidOperationException(problem)) { Problem = problem };
}

/// <summary>The arrays of a file, and what has to be released once they are read.</summary>
internal sealed record Container(string Format, List<StoredArray> Arrays, IDisposable? Resource = null);
