using System.Numerics;
using System.Runtime.InteropServices;

namespace RadarClutter.Formats;

/// <summary>A line that is not blank, and its number counted from 1 as an editor shows it.</summary>
internal sealed record Line(int Number, string Text)
{
    /// <summary>A spreadsheet's error values start with # too, and must not hide their row.</summary>
    public bool IsComment =>
        Text.AsSpan().TrimStart().TrimStart('"') is var text && text is ['#' or '%' or '!', ..] or ['/', '/', ..] or ['`', '`', '`', ..] && !NumberParser.MarksMissing(text);
}

/// <summary>Reads decoded text, as Octave's own format or as a table.</summary>
internal static class TextFile
{
    public static Container Read(string text)
    {
        var lines = new List<Line>();
        using var reader = new StringReader(text);
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                CheckValues(lines.Count);
                lines.Add(new(number, line));
            }
        }

        return OctaveTextReader.Matches(lines) ? OctaveTextReader.Read(lines) : new("text", [TableColumns.Read(new TextTable(lines))]);
    }

    public static void CheckValues(long count)
    {
        if (count > ReadLimits.TextValues)
        {
            throw new RadarFileException($"The text has more than {ReadLimits.TextValues} values, which is the limit. Save the data as .npy.");
        }
    }

    public static StoredArray Describe(string name, long[] shape, List<Complex> values, bool complex)
    {
        var numbers = complex ? MemoryMarshal.Cast<Complex, double>(CollectionsMarshal.AsSpan(values)).ToArray() : [.. values.Select(value => value.Real)];
        return new(name, shape, complex ? "complex128" : "float64", complex, () => new ParsedNumbers(numbers));
    }

    private sealed class ParsedNumbers(double[] numbers) : Numbers
    {
        public override void Read(long first, Span<double> into) => numbers.AsSpan((int)first, into.Length).CopyTo(into);
    }
}
