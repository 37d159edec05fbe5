namespace RadarClutter.Formats;

/// <summary>How the parts of cell and struct arrays are named: as MATLAB indexes them, from 1.</summary>
internal static class MatlabNames
{
    /// <summary>Larger cell and struct arrays are tables of something else, and are listed as one entry.</summary>
    public const int MostElements = 1024;

    public const string Sparse = "it is sparse. Save full(x)";

    public static readonly string TooManyElements = $"only cell and struct arrays of up to {MostElements} elements are searched";

    public static string Cell(string parent, long index) => $"{parent}{{{index + 1}}}";

    public static string Field(string parent, long index, long count, string field) =>
        count == 1 ? $"{parent}.{field}" : $"{parent}({index + 1}).{field}";
}
