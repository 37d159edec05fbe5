namespace RadarClutter.Formats;

/// <summary>A table with a row for each sample: the grid that its coordinates run through.</summary>
/// <param name="Sizes">Slowest first.</param>
/// <param name="Roles">What the names of the coordinates say about each axis.</param>
/// <param name="Order">The rows in the grid's order, if that is not their own.</param>
internal sealed record LongTable(long[] Sizes, AxisRole?[] Roles, int[]? Order)
{
    /// <summary>Null for a table whose rows are one axis. A coordinate that only steps makes a grid of a single column of samples, but not of several.</summary>
    public static LongTable? Find(List<(Series Values, AxisRole? Role)> coordinates, bool single)
    {
        if (InOrder(coordinates, single) is { } grid)
        {
            return grid;
        }

        var named = coordinates.Where(column => column.Role is not null && !column.Values.IsConstant).OrderBy(column => column.Role switch { AxisRole.Look => 0, AxisRole.Channel => 1, _ => 2 }).ToList();
        if (named is not [_, .., (var range, AxisRole.Range)] || range.IsSorted || !HasRepeats(range))
        {
            return null;
        }

        var order = Enumerable.Range(0, range.Count).ToArray();
        Array.Sort(order, (a, b) =>
        {
            var sign = 0;
            for (var i = 0; sign == 0 && i < named.Count; i++)
            {
                sign = named[i].Values[a].CompareTo(named[i].Values[b]);
            }

            return sign;
        });
        var sorted = named.ConvertAll(column => (new Series(order.Length, i => new(FieldKind.Real, column.Values[order[i]])), column.Role));
        return InOrder(sorted, single) is { } found
            ? found with { Order = order }
            : throw new RadarFileException(
                "The table has a row for each sample, but its coordinates make no whole grid: rows are missing or repeated. Give every pulse the same ranges, with NaN where a sample is missing.");
    }

    private static bool HasRepeats(Series values) => Enumerable.Range(1, values.Count - 1).Any(i => values[i] == values[0]);

    private static LongTable? InOrder(List<(Series Values, AxisRole? Role)> coordinates, bool single)
    {
        var rows = coordinates.Count > 0 ? coordinates[0].Values.Count : 0;
        var cycles = coordinates.Select(column => (Cycle: column.Values.Cycle(), column.Role)).ToList();
        if (coordinates.Where((column, i) => column.Role == AxisRole.Range && !column.Values.IsConstant && cycles[i].Cycle is null).Any())
        {
            return null;
        }

        // Each coordinate spans the rows from its run to its whole cycle. Those bounds must nest.
        var spans = cycles.Where(column => column.Cycle is not null).Select(column => (From: column.Cycle!.Value.Run, To: column.Cycle.Value.Run * column.Cycle.Value.Size, column.Role)).ToList();
        var bounds = spans.SelectMany(span => new[] { span.From, span.To }).Append(1).Append(rows).Distinct().OrderDescending().ToList();
        var steps = bounds.Zip(bounds.Skip(1), (outer, inner) => (Outer: outer, Inner: inner)).ToList();
        var restarts = spans.Exists(span => span.To < rows);
        return steps.Count < 2 || steps.Exists(step => step.Outer % step.Inner != 0) || !(restarts || (single && !spans.Exists(span => span is { Role: AxisRole.Range, From: 1 })))
            ? null
            : new(
                [.. steps.Select(step => (long)(step.Outer / step.Inner))],
                [.. steps.Select(step => spans.Where(span => span.From == step.Inner && span.To == step.Outer).Min(span => span.Role))],
                null);
    }
}
