namespace RadarClutter.Formats;

/// <summary>How the parts of cell and struct arrays are named: as MATLAB indexes them, from 1.</summary>
internal static class MatlabNames
{
    public const string Sparse = "it is sparse. Save full(x)";

    /// <summary>A large cell or struct array is listed as one entry where its members would crowd out the file's other arrays.</summary>
    public static string? TooMany(long count, int fields, int listed) =>
        count > 1024 && (double)count * Math.Max(fields, 1) > (ReadLimits.Arrays / 2) - listed
            ? $"only {ReadLimits.Arrays / 2} members of cell and struct arrays are searched. Join its elements into one array with cat"
            : null;

    public static string Cell(string parent, long index) => $"{parent}{{{index + 1}}}";

    public static string Field(string parent, long index, long count, string field) =>
        count == 1 ? $"{parent}.{field}" : $"{parent}({index + 1}).{field}";
}
