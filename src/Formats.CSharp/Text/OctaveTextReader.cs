using System.Globalization;
using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>
/// Lists what Octave's <c>save</c> writes when no format is named: each variable is a block of <c># key: value</c> lines
/// followed by its numbers. Members of structs are listed under their own names.
/// </summary>
internal static class OctaveTextReader
{
    public static bool Matches(List<Line> lines) =>
        lines.Take(3).Any(line => Value(line, "name") is not null) && lines.Take(4).Any(line => Value(line, "type") is { } type && IsOctaveType(type));

    public static Container Read(List<Line> lines)
    {
        var starts = Enumerable.Range(0, lines.Count).Where(i => Value(lines[i], "name") is not null).Append(lines.Count).ToList();
        ReadLimits.CheckArrays(starts.Count - 1);
        var arrays = starts.Zip(starts.Skip(1), (start, end) => Variable(lines[start..end])).ToList();
        var repeated = arrays.CountBy(array => array.Name).Where(name => name.Value > 1).Select(name => name.Key).ToHashSet();
        return new("Octave text", arrays.ConvertAll(array =>
            repeated.Contains(array.Name) ? array with { Problem = "several members have this name. Save the file with save -v7" } : array));
    }

    private static bool IsOctaveType(string type) =>
        type.Split(' ')[^1] is "matrix" or "scalar" or "struct" or "cell" or "string" or "sq_string" or "bool" or "range" or "double_range" or "handle";

    private static StoredArray Variable(List<Line> block)
    {
        string? Key(string key) => block.Take(6).Select(line => Value(line, key)).FirstOrDefault(value => value is not null);
        var (name, type) = (Key("name")!, Key("type")?.Replace("global ", "", StringComparison.Ordinal) ?? "unknown");
        if (type.Split(' ').Where(word => word is not ("float" or "complex") && !word.Contains("int", StringComparison.Ordinal)).ToList() is not ["matrix"])
        {
            return StoredArray.Unusable(name, [], Wording.Printable(type), "it is not a full numeric matrix");
        }

        // A matrix is written row by row; under ndims, the sizes come first and then the elements column by column.
        var body = block.FindAll(line => !line.IsComment);
        var listed = Key("ndims") is not null && body.Count > 0;
        var shape = (listed ? Delimiter.Space.Split(body[0].Text) : [Key("rows") ?? "", Key("columns") ?? ""])
            .Select(size => long.TryParse(size, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : -1).ToArray();
        var count = ReadLimits.CountElements(shape);
        var values = new List<Complex>();
        foreach (var line in body.Skip(listed ? 1 : 0))
        {
            values.AddRange(Delimiter.Space.Split(line.Text).Select(text =>
                NumberParser.Parse(text.Replace("NA", "NaN", StringComparison.Ordinal)) is { IsNumber: true } field
                    ? field.Value
                    : throw new RadarFileException($"Line {line.Number}: {Wording.Quote(text)} is not a number.")));
            TextFile.CheckValues(values.Count);
        }

        return values.Count == count
            ? TextFile.Describe(name, shape, values, type.Contains("complex", StringComparison.Ordinal)) with { Strides = listed ? StoredArray.ColumnMajor(shape) : StoredArray.RowMajor(shape) }
            : throw new RadarFileException(
                $"The file is truncated or damaged: {Wording.Quote(name)} at line {block[0].Number} should have {count} values, and has {values.Count}.");
    }

    private static string? Value(Line line, string key) =>
        line.Text is ['#', ' ', .. var rest] && rest.StartsWith(key + ":", StringComparison.Ordinal) ? rest[(key.Length + 1)..].Trim() : null;
}
