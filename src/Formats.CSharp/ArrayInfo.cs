namespace RadarClutter.Formats;

/// <summary>One array of a file, as its header describes it.</summary>
public sealed class ArrayInfo
{
    internal ArrayInfo(StoredArray array, bool realSamples)
    {
        Name = array.Name;
        Shape = Array.AsReadOnly(array.Shape);
        ElementType = array.ElementType;
        IsComplex = array.IsComplex;
        Problem = array.Problem;
        SuggestedAxes = AxisNames.Suggest(array, realSamples);
    }

    /// <summary>
    /// The value for <see cref="ReadOptions.Variable"/>; empty where a format holds one array without a name. It is the
    /// file's own text, and may hold control characters.
    /// </summary>
    public string Name { get; }

    /// <summary>The sizes in the order in which the program that wrote the file shows them.</summary>
    public IReadOnlyList<long> Shape { get; }

    /// <summary>The type as stored, such as <c>complex64</c>, <c>complex int16</c>, <c>float64</c> or <c>char</c>.</summary>
    public string ElementType { get; }

    /// <summary>Whether each element holds both I and Q. A real array needs an <c>iq</c> axis.</summary>
    public bool IsComplex { get; }

    /// <summary>Why no samples can be read from the array, such as <c>it is empty</c>; null if they can.</summary>
    public string? Problem { get; }

    /// <summary>
    /// A guess at <see cref="ReadOptions.Axes"/> from the shape, for a person to check; null if the array does not look like
    /// radar data. Reading never relies on the guess.
    /// </summary>
    public string? SuggestedAxes { get; }

    /// <summary>Its name, shape and type: <c>'Z' (16 x 76, complex128)</c>.</summary>
    public override string ToString() => Wording.Array(Name, [.. Shape], ElementType, Problem);
}
