namespace RadarClutter.Formats;

/// <summary>What <see cref="RadarFile.List"/> found in a file.</summary>
public sealed class FileContents
{
    internal FileContents(string format, IReadOnlyList<ArrayInfo> arrays) => (Format, Arrays) = (format, arrays);

    /// <summary>The format that the content shows, in words for a person, such as <c>MATLAB v5-v7</c>.</summary>
    public string Format { get; }

    /// <summary>Every array in the file's order, those that hold no samples too.</summary>
    public IReadOnlyList<ArrayInfo> Arrays { get; }
}
