using System.Text;

namespace RadarClutter.Cli;

/// <summary>Maps for a person: a table for one profile, or a line for each look of a cube and then the totals.</summary>
internal sealed class MapSummary
{
    private const int MostRows = 40;
    private const int MostInLine = 8;

    private long mapped, edges, objects, discretes;

    public static string Text(string method, ClutterMap map)
    {
        var text = new StringBuilder();
        void Line(string line) => text.Append(line).Append('\n');

        Line($"{method}{Words.Assumptions(map.Spiky, map.NeighbourCorrelation)} (a:b is a to b-1, counted from 0)\n");
        Line(map.Edges.Count == 0 ? "No clutter edge: the profile is one region." : $"{Words.Count(map.Edges.Count, "clutter edge")}, at {EdgeCells(map, MostRows)}.");
        if (map.Objects.Count > 0)
        {
            var shown = map.Objects.Take(MostInLine).Select(found => $"{found.Cells} at {found.PowerDb:0.0} dB");
            Line($"Objects (short strong runs, such as ships): {string.Join(", ", shown)}{(map.Objects.Count > MostInLine ? $" and {map.Objects.Count - MostInLine} more" : "")}.");
        }

        if (map.Discretes.Count > 0)
        {
            Line($"Discretes (lone strong cells, such as targets): {Words.Some(map.Discretes, MostRows)}.");
        }

        if (map.BlankedCells.Count > 0)
        {
            Line($"Blanked (all zero): {Words.Runs(map.BlankedCells)}.");
        }

        if (map.Clutter is { } clutter)
        {
            Line(Measures(clutter));
        }

        Line($"\n  {map.Cells.Start} {Strip.Of(map)} {map.Cells.End}\n  ({Strip.Legend})\n");
        text.Append(Regions(map));
        if (map.Regions.Count > MostRows)
        {
            Line($"  and {map.Regions.Count - MostRows} more regions, which --json and --regions give.");
        }

        if (map.Windows.Count > 0)
        {
            Line($"\nThe window took {Words.Count(map.Windows.Count, "position")}; --json gives the training cells of each.");
            text.Append(Windows(map));
        }

        return text.ToString();
    }

    public static string Heading(string method, CellRange cells) =>
        $"{method}\nEach strip shows cells {cells}: {Strip.Legend}\n\n";

    public static string Line(int look, ClutterMap map) =>
        $"look {look,-4} {Strip.Of(map)}  {(map.Edges.Count > 0 ? EdgeCells(map, MostInLine) : "no edge")}\n";

    public void Count(ClutterMap map) =>
        (mapped, edges, objects, discretes) = (mapped + 1, edges + map.Edges.Count, objects + map.Objects.Count, discretes + map.Discretes.Count);

    public string Totals(int looks) =>
        $"\n{Words.Count(edges, "edge")}{(objects > 0 ? $", {Words.Count(objects, "object")}" : "")} and {Words.Count(discretes, "discrete")} in {Words.Count(mapped, "look")}{(mapped < looks ? $"; {looks - mapped} failed" : "")}.\n";

    private static string Measures(ClutterMeasures clutter)
    {
        var response = clutter.RangeResponse.Count == 0 ? "independent cells" : $"range response {string.Join(" ", clutter.RangeResponse.Take(4).Select(value => $"{value:0.00}"))}";
        var length = clutter.TextureCells > 0 ? $" over {clutter.TextureCells:0.#} cells" : ", new in each cell";
        return $"Clutter: noise floor {clutter.NoisePower:g3}, {response}, {(clutter.TextureDb > 0 ? $"texture of {clutter.TextureDb:0.0} dB{length}" : "no texture")}.";
    }

    private static string EdgeCells(ClutterMap map, int most) => Words.Some([.. map.Edges.Select(edge => edge.Cell)], most);

    private static Table Regions(ClutterMap map)
    {
        var table = new Table("cells", ">power, dB", ">trend, dB", ">texture, dB", ">rank", ">noise power", ">edge, dB", "kind", ">strength");
        for (var i = 0; i < Math.Min(MostRows, map.Regions.Count); i++)
        {
            var (region, edge) = (map.Regions[i], i > 0 ? map.Edges[i - 1] : null);
            table.Add(
                $"{region.Cells}", $"{region.PowerDb:0.0}", region.TrendDb is [var first, .., var last] ? $"{last - first:+0.0;-0.0}" : "",
                region.TextureDb > 0 ? $"{region.TextureDb:0.0}" : "", $"{region.Rank}", $"{region.NoisePower:g3}",
                $"{edge?.SizeDb:+0.0;-0.0}", edge is null ? "" : Words.Name(edge.Kind), $"{edge?.Strength:0.0}");
        }

        return table;
    }

    private static Table Windows(ClutterMap map)
    {
        var table = new Table("hypothesis", ">positions", "first cell under test");
        foreach (var group in map.Windows.GroupBy(window => window.Hypothesis).OrderBy(group => group.Key))
        {
            int[] starts = [.. group.Select(window => window.Cut.Start)];
            var runs = Words.Runs(starts).Split(", ");
            table.Add(Words.Name(group.Key), $"{starts.Length}", string.Join(", ", runs.Take(MostInLine)) + (runs.Length > MostInLine ? ", ..." : ""));
        }

        return table;
    }
}
