using System.Text;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>The names that scripts read, and the phrases that summaries share.</summary>
internal static class Words
{
    public static string Name(Method method) => method switch
    {
        Method.Model1 => "model1",
        Method.Model2 => "model2",
        _ => "auto",
    };

    public static string Name(Hypothesis hypothesis) => Names.Of(hypothesis);

    public static string Name(Variation variation) => Names.Of(variation);

    public static string Count(long count, string noun) => Wording.Count(count, noun);

    /// <summary>What Auto allowed for, to follow the method's name.</summary>
    public static string Assumptions(bool spiky, double correlation) =>
        (spiky ? ", spiky clutter" : "") + (correlation > 0 ? $", allowing for a correlation of {correlation:0.00} between neighbouring cells" : "");

    /// <summary>A list that is cut short: <c>4, 9, 15 and 20 more</c>.</summary>
    public static string Some(IReadOnlyList<int> cells, int most) =>
        string.Join(", ", cells.Take(most)) + (cells.Count > most ? $" and {cells.Count - most} more" : "");

    /// <summary>Sorted cells as half-open runs: <c>4:12, 15, 28:44</c>.</summary>
    public static string Runs(IReadOnlyList<int> cells)
    {
        var text = new StringBuilder();
        foreach (var run in Consecutive(cells))
        {
            text.Append(text.Length > 0 ? ", " : "").Append(run.Length > 1 ? run.ToString() : $"{run.Start}");
        }

        return cells.Count == 0 ? "none" : text.ToString();
    }

    /// <summary>Sorted cells as runs of consecutive ones.</summary>
    public static IEnumerable<CellRange> Consecutive(IReadOnlyList<int> cells)
    {
        for (int start = 0, end = 1; start < cells.Count; start = end++)
        {
            while (end < cells.Count && cells[end] == cells[end - 1] + 1)
            {
                end++;
            }

            yield return new(cells[start], cells[end - 1] + 1);
        }
    }

    /// <summary>A call of the command that can be pasted into a shell.</summary>
    public static string CommandLine(IEnumerable<string> arguments) => Printable($"clutter {string.Join(' ', arguments.Select(Quoted))}");

    /// <summary>The text with every character that a terminal would obey replaced.</summary>
    public static string Printable(string text) => Wording.Printable(text);

    private static string Quoted(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "_-+.,:/".Contains(c) || c == Path.DirectorySeparatorChar) ? word
        : OperatingSystem.IsWindows() ? $"\"{word}\""
        : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
