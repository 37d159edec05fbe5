using System.Globalization;

namespace RadarClutter.Formats;

/// <summary>The phrases that messages share.</summary>
internal static class Wording
{
    private const int LongestQuote = 120;

    /// <summary>The text with every character that a terminal would obey replaced.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format ? '?' : c));

    public static string Quote(string text) =>
        $"'{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string Array(string name, long[] shape, string type, string? problem) =>
        $"{Quote(name)} ({Shape(shape)}, {type}{(problem is null ? "" : "; " + problem)})";

    public static string Shape(long[] shape) => shape.Length == 0 ? "scalar" : string.Join(" x ", shape);
}
