namespace RadarClutter.Formats;

/// <summary>What <see cref="RadarFile.List"/> found in a file.</summary>
public sealed class FileContents
{
    internal FileContents(Container container, ReadOptions options)
    {
        IReadOnlyList<ArrayInfo> Described(List<StoredArray> arrays) => arrays.ConvertAll(array => new ArrayInfo(array, options.TakesRealSamples)).AsReadOnly();
        var joined = Formats.Combinations.Of(container.Arrays);
        (Format, Arrays) = (container.Format, Described(container.Arrays));
        Combinations = Described([.. joined, .. Formats.Combinations.Polarisations([.. container.Arrays, .. joined]), .. FrameSeries.Of(container.Arrays).Where(series => series.Problem is null)]);
    }

    /// <summary>The format that the content shows, in words for a person, such as <c>MATLAB v5-v7</c>.</summary>
    public string Format { get; }

    /// <summary>Every array in the file's order, those that hold no samples too.</summary>
    public IReadOnlyList<ArrayInfo> Arrays { get; }

    /// <summary>
    /// What several of the <see cref="Arrays"/> make together, to judge by their names: <c>I,Q</c>, the elements of a cell or struct
    /// array, polarisations such as <c>HH+VV</c>, and numbered frames such as <c>frames/frame_*</c>.
    /// </summary>
    public IReadOnlyList<ArrayInfo> Combinations { get; }

    /// <summary>The format and the number of arrays: <c>HDF5, 3 arrays</c>.</summary>
    public override string ToString() => $"{Format}, {Wording.Count(Arrays.Count, "array")}";
}
