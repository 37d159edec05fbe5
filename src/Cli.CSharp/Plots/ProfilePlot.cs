using OxyPlot;
using OxyPlot.Series;

namespace RadarClutter.Cli;

/// <summary>One profile's power against range, with its map.</summary>
internal static class ProfilePlot
{
    private const int MostColumns = 1600;

    /// <summary>A region narrower than the profile over these gets no label, or no shade.</summary>
    private const int Labelled = 9, Shaded = 400;

    public static void Draw(Figure figure, ClutterMap map, double[] powersDb)
    {
        var panel = new PowerPanel(figure, map.Cells, cell => powersDb[cell - map.Cells.Start]);
        foreach (var (i, region) in map.Regions.Index().Where(item => (long)item.Item.Cells.Length * Shaded >= map.Cells.Length))
        {
            var label = (long)region.Cells.Length * Labelled >= map.Cells.Length ? $"{region.PowerDb:0.0} dB, rank {region.Rank}" : null;
            panel.Shade(region.Cells, i % 2 == 0 ? Figure.Blue : Figure.Orange, label);
        }

        // A long profile keeps the weakest and the strongest cell of each column.
        var trace = new LineSeries { Title = "cell power", Color = Figure.Grey, StrokeThickness = 1, LineJoin = LineJoin.Round };
        foreach (var column in Enumerable.Range(map.Cells.Start, map.Cells.Length).Select(panel.At).Chunk(1 + (map.Cells.Length / MostColumns)))
        {
            var shown = column.Where(point => double.IsFinite(point.Y)).OrderBy(point => point.Y).DefaultIfEmpty(DataPoint.Undefined).ToArray();
            trace.Points.AddRange(shown.Length == 1 ? shown : new[] { shown[0], shown[^1] }.OrderBy(point => point.X));
        }

        figure.Model.Series.Add(trace);
        panel.Levels(map.Regions.SelectMany(Trend.Of), map.Regions.Any(region => region.TrendDb.Count > 0) ? "region's trend" : "region's mean");
        panel.Objects(map.Objects);
        panel.Findings(map.Edges.Select(edge => edge.Cell), map.Discretes, map.BlankedCells);
    }
}
