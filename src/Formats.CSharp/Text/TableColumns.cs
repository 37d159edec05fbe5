using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>Decides which columns of a table hold samples, and which of them are the two parts of one.</summary>
internal static class TableColumns
{
    private const int LongestName = 200;

    public static StoredArray Read(TextTable table)
    {
        var writtenComplex = table.Rows.Exists(row => row.Fields.Any(field => field.Kind == FieldKind.Complex));
        var pairs = writtenComplex ? null : table.Headers.Select(Pairs).FirstOrDefault(found => found.Count > 0);
        if (pairs?.Max(pair => Math.Max(pair.Real, pair.Imaginary)) >= table.Width)
        {
            throw table.NotANumber(table.Rows[0], table.Width);
        }

        var columns = pairs is null ? Unlabelled(table, writtenComplex) : Paired(table, pairs);
        var values = new List<Complex>();
        foreach (var row in table.Rows)
        {
            if (columns.FindIndex(column => !row.Fields[column].IsNumber) is >= 0 and var bad)
            {
                throw table.NotANumber(row, columns[bad]);
            }

            values.AddRange(pairs?.Select(pair => new Complex(row.Fields[pair.Real].Value.Real, row.Fields[pair.Imaginary].Value.Real))
                ?? columns.Select(column => row.Fields[column].Value));
        }

        table.CheckMarks(columns);
        return TextFile.Describe("", [table.Rows.Count, pairs?.Count ?? columns.Count], values, writtenComplex || pairs is not null) with { IsTable = true };
    }

    /// <summary>The columns whose names differ only by a pair of <see cref="PartNames"/>, such as ch0_re and ch0_im.</summary>
    private static List<(int Real, int Imaginary)> Pairs(List<string> header)
    {
        var names = header.ConvertAll(name => name.Length > LongestName ? "" : name.ToLowerInvariant());
        var free = names.Index().GroupBy(name => name.Item).ToDictionary(same => same.Key, same => new Queue<int>(same.Select(name => name.Index)));
        var pairs = new List<(int, int)>();
        foreach (var (column, name) in names.Index())
        {
            if (free[name].TryPeek(out var next) && next == column
                && Partners(name).FirstOrDefault(partner => free.TryGetValue(partner, out var columns) && columns.Count > 0) is { } partner)
            {
                pairs.Add((free[name].Dequeue(), free[partner].Dequeue()));
            }
        }

        return pairs;
    }

    private static IEnumerable<string> Partners(string name) =>
        from pair in PartNames.Pairs
        from at in Enumerable.Range(0, name.Length)
        where name.AsSpan(at).StartsWith(pair.Real)
        select name[..at] + pair.Imaginary + name[(at + pair.Real.Length)..];

    /// <summary>Beside named pairs, other columns may hold text, a coordinate or an index, but nothing like samples.</summary>
    private static List<int> Paired(TextTable table, List<(int Real, int Imaginary)> pairs)
    {
        var columns = pairs.SelectMany(pair => new[] { pair.Real, pair.Imaginary }).ToList();
        foreach (var other in Enumerable.Range(0, table.Width).Except(columns))
        {
            var fields = Column(table, other).Where(field => field.IsNumber);
            if (fields.Distinct().Skip(1).Any() && !TextTable.Rises(fields) && !fields.All(field => field.Value.Real >= 0 && double.IsInteger(field.Value.Real)))
            {
                throw new RadarFileException(
                    $"The header names pairs of I and Q, but column {other + 1} has no partner. Name pairs alike, as in ch0_re and ch0_im, or remove the column.");
            }
        }

        return columns;
    }

    /// <summary>All columns but the leading ones that label the rows.</summary>
    private static List<int> Unlabelled(TextTable table, bool complex)
    {
        bool Labels(int column)
        {
            var fields = Column(table, column);
            var named = table.Headers.Any(names => names[column].ToLowerInvariant() is "" or "index" or "cell" or "range" or "bin" or "channel" or "sample" or "time" or "timestamp");
            return fields.All(field => field.Kind <= (named ? FieldKind.Faulty : FieldKind.Text))
                || (TextTable.Rises(fields) && (named || (table.Rows.Count > 2 && (complex || (TextTable.Counts(fields) && (table.Width - column) % 2 == 1)))));
        }

        return [.. Enumerable.Range(0, table.Width).SkipWhile(column => column < table.Width - 1 && Labels(column))];
    }

    private static IEnumerable<Field> Column(TextTable table, int column) => table.Rows.Select(row => row.Fields[column]);
}
