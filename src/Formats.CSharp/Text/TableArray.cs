using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>Makes an array of the samples of a table, and says what it left out.</summary>
internal static class TableArray
{
    private const int MostNamed = 6;

    public static StoredArray Describe(TextTable table)
    {
        var (headers, warnings) = (table.Headers(), table.Warnings);
        var writtenComplex = Enumerable.Range(0, table.Height).Any(table.HasComplex);
        List<ColumnPair>? Named(Func<TableHeader, List<ColumnPair>> find) => writtenComplex ? null : headers.Select(find).FirstOrDefault(found => found.Count > 0);
        var parts = Named(header => header.Parts());
        var pairs = parts ?? Named(header => header.PolarParts());
        if (pairs?.Max(pair => Math.Max(pair.First, pair.Second)) >= table.Width)
        {
            throw table.NotANumber(0, table.Width);
        }

        var coordinates = new Coordinates(table, headers, writtenComplex, pairs is not null);
        var columns = pairs is null ? coordinates.SampleColumns() : [.. pairs.SelectMany(pair => new[] { pair.First, pair.Second })];
        var others = Enumerable.Range(0, table.Width).Except(columns).ToList();
        if (pairs is not null && others.FindIndex(column => !coordinates.MayStandBesidePairs(column, polar: parts is null)) is >= 0 and var lone)
        {
            throw new RadarFileException(
                $"The header names pairs of columns, but column {others[lone] + 1} has no partner. Name pairs alike, as in ch0_re and ch0_im, or remove the column.");
        }

        table.CheckNumbers(coordinates.Top, coordinates.Bottom, columns);
        others.RemoveAll(column => !table[coordinates.Top, column].IsNumber);
        warnings.AddRange(LeftOut(table, coordinates, others));
        if (headers.FirstOrDefault()?.OrderOf(pairs?.ConvertAll(pair => pair.First) ?? columns) is { } order && (pairs is not null || writtenComplex))
        {
            (pairs, columns) = pairs is null ? (null, [.. order.Select(i => columns[i])]) : (order.Select(i => pairs[i]).ToList(), columns);
            warnings.Add("The columns are put in the order of the numbers in their names. To keep the file's order, remove or renumber the names.");
        }

        if (headers is [var nearest, ..] && nearest.Count > table.Width && table.IsEmpty(table.Width))
        {
            warnings.Add($"Column {table.Width + 1} ({Wording.Quote(nearest[table.Width])}) has a name but no values.");
        }

        var (complex, width) = (writtenComplex || pairs is not null, pairs?.Count ?? columns.Count);
        var grid = LongTable.Find(
            [.. others.Select(column => (Values: coordinates.Column(column), Role: TableHeader.RoleOf(coordinates.Name(column) ?? ""))).Where(column => column.Values.IsReal)],
            single: width == (complex ? 1 : 2));
        var join = pairs is not null && parts is null ? PolarColumns.Conversion(coordinates, pairs, warnings) : (first, second) => new(first, second);
        Complex Sample(int row, int column) => pairs is null ? table[row, columns[column]].Value : join(table[row, pairs[column].First].Value.Real, table[row, pairs[column].Second].Value.Real);
        var numbers = new TableNumbers(width, complex, (row, column) => Sample(coordinates.Top + (grid?.Order?[row] ?? row), column));
        long[] shape = grid is null ? [coordinates.Bottom - coordinates.Top, width] : width > 1 ? [.. grid.Sizes, width] : grid.Sizes;
        var axes = grid is null ? null : Declared([.. grid.Roles, .. width > 1 ? [AxisRole.Channel] : Array.Empty<AxisRole?>()]);
        warnings.AddRange(grid is null ? [] : [$"The coordinates make a grid, so the table is read as an array of {Wording.Shape(shape)}{(complex && axes is not null ? $", with the axes {axes}" : "")}."]);
        warnings.AddRange(complex ? [] : PolarColumns.Suspicion(coordinates, columns));
        return new("", shape, complex ? "complex128" : "float64", complex, () => numbers)
        {
            IsTable = shape.Length == 2,
            DeclaredAxes = complex ? axes : null,
            Warnings = [.. warnings],
        };
    }

    /// <summary>The axes, if every coordinate has a name that tells.</summary>
    private static string? Declared(AxisRole?[] roles) =>
        roles.Contains(null) || roles.Count(role => role == AxisRole.Range) != 1 ? null : string.Join(',', roles).ToLowerInvariant();

    private static IEnumerable<string> LeftOut(TextTable table, Coordinates coordinates, List<int> columns)
    {
        static string Sentence(string noun, List<string> places) =>
            $"{noun}{(places.Count > 1 ? "s" : "")} {string.Join(", ", places.Take(MostNamed))}{(places.Count > MostNamed ? $" and {places.Count - MostNamed} more" : "")} "
            + $"{(places.Count > 1 ? "are" : "is")} left out, as coordinates or labels and not samples.";

        var lines = Enumerable.Range(0, coordinates.Top).Concat(Enumerable.Range(coordinates.Bottom, table.Height - coordinates.Bottom)).Select(row => $"{table.LineNumber(row)}").ToList();
        if (lines.Count > 0)
        {
            yield return Sentence("Line", lines);
        }

        if (columns.Count > 0)
        {
            yield return Sentence("Column", columns.ConvertAll(column => coordinates.Name(column) is { Length: > 0 } name ? $"{column + 1} ({Wording.Quote(name)})" : $"{column + 1}"));
        }
    }

    /// <summary>The samples stay where the fields were parsed into, so that a table is in memory only once.</summary>
    private sealed class TableNumbers(int width, bool complex, Func<int, int, Complex> sample) : Numbers
    {
        public override void Read(long first, Span<double> into)
        {
            var parts = complex ? 2 : 1;
            for (var i = 0; i < into.Length; i += parts)
            {
                var (row, column) = Math.DivRem((int)(first + i) / parts, width);
                var value = sample(row, column);
                (into[i + parts - 1], into[i]) = (value.Imaginary, value.Real);
            }
        }
    }
}
