using System.Text;

namespace RadarClutter.Cli;

/// <summary>Maps for a person: a table for one profile, or a line for each look of a cube and then the totals.</summary>
internal sealed class MapSummary
{
    private const int MostRows = 40;
    private const int MostInLine = 8;

    private long mapped, edges, discretes;

    public static string Text(ClassifierOptions options, ClutterMap map)
    {
        var text = new StringBuilder();
        void Line(string line) => text.Append(line).Append('\n');

        Line($"{MethodFlags.Describe(options)}{Words.Assumptions(map.Spiky, map.NeighbourCorrelation)} (a:b is a to b-1, counted from 0)\n");
        Line(map.Edges.Count == 0 ? "No clutter edge: the profile is one region." : $"{Words.Count(map.Edges.Count, "clutter edge")}, at {EdgeCells(map, MostRows)}.");
        if (map.Discretes.Count > 0)
        {
            Line($"Discretes (lone strong cells, such as targets): {Words.Some(map.Discretes, MostRows)}.");
        }

        if (map.BlankedCells.Count > 0)
        {
            Line($"Blanked (all zero): {Words.Runs(map.BlankedCells)}.");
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

    public static string Heading(ClassifierOptions options, CellRange cells) =>
        $"{MethodFlags.Describe(options)}\nEach strip shows cells {cells}: {Strip.Legend}\n\n";

    public static string Line(int look, ClutterMap map) =>
        $"look {look,-4} {Strip.Of(map)}  {(map.Edges.Count > 0 ? EdgeCells(map, MostInLine) : "no edge")}\n";

    public void Count(ClutterMap map) => (mapped, edges, discretes) = (mapped + 1, edges + map.Edges.Count, discretes + map.Discretes.Count);

    public string Totals(int looks) =>
        $"\n{Words.Count(edges, "edge")} and {Words.Count(discretes, "discrete")} in {Words.Count(mapped, "look")}{(mapped < looks ? $"; {looks - mapped} failed" : "")}.\n";

    private static string EdgeCells(ClutterMap map, int most) => Words.Some([.. map.Edges.Select(edge => edge.Cell)], most);

    private static Table Regions(ClutterMap map)
    {
        var table = new Table("cells", ">power, dB", ">rank", ">noise power", ">edge, dB", "kind", ">strength");
        for (var i = 0; i < Math.Min(MostRows, map.Regions.Count); i++)
        {
            var (region, edge) = (map.Regions[i], i > 0 ? map.Edges[i - 1] : null);
            table.Add(
                $"{region.Cells}", $"{region.PowerDb:0.0}", $"{region.Rank}", $"{region.NoisePower:g3}",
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
