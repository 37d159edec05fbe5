using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace RadarClutter.Cli;

/// <summary>One look's filter outputs with its edges: range against bin as an image, or a curve for one bin.</summary>
internal static class BankPlot
{
    private const int MostColumns = 768, MostRows = 256, Shades = 64;

    /// <summary>Pixels are repeated up to about this many, because viewers blur an image that they enlarge.</summary>
    private const int Width = 1536, Height = 512;

    /// <summary>The colours end here, so that one strong target does not take them all.</summary>
    private const double LeastDb = -5, MostDb = 20;

    /// <summary>Gives the height at which a target is to be marked.</summary>
    public static Func<Target, double> Draw(Figure figure, SteeringBank bank, CellRange cells, IReadOnlyList<CellTest> tests, ClutterMap? map)
    {
        figure.Axis(AxisPosition.Bottom, "range cell", (cells.Start - 0.5, cells.End - 0.5));
        var (axis, height) = bank.Count == 1 ? Curve(figure, cells, tests) : Image(figure, bank, cells, tests);
        var edges = map?.Edges.Select(edge => edge.Cell - 0.5).Take(MostColumns) ?? [];
        figure.Strokes("edge", bank.Count == 1 ? Figure.Ink : Figure.Orange, 1.5, LineStyle.Dash, edges.Select(x => (new DataPoint(x, axis.Minimum), new DataPoint(x, axis.Maximum))));
        return height;
    }

    /// <summary>The strongest output in each pixel, or NaN where nothing was tested.</summary>
    private static double[][] Pixels(CellRange cells, IReadOnlyList<CellTest> tests, int rows, Func<int, int> rowOf)
    {
        var columns = Math.Min(MostColumns, cells.Length);
        double[][] pixels = [.. Enumerable.Range(0, rows).Select(_ => Enumerable.Repeat(double.NaN, columns).ToArray())];
        foreach (var test in tests)
        {
            ref var pixel = ref pixels[rowOf(test.Bin)][(int)((long)(test.Cell - cells.Start) * columns / cells.Length)];
            pixel = double.MaxNumber(pixel, test.SinrDb ?? double.NaN);
        }

        return pixels;
    }

    private static (Axis, Func<Target, double>) Curve(Figure figure, CellRange cells, IReadOnlyList<CellTest> tests)
    {
        var line = Pixels(cells, tests, 1, _ => 0)[0];
        var axis = figure.Axis(AxisPosition.Left, "SINR, dB");
        (axis.Minimum, axis.Maximum) = (-20, 10 + line.Aggregate(10.0, double.MaxNumber));
        var trace = new LineSeries { Title = "filter output", Color = Figure.Grey, StrokeThickness = 1, LineJoin = LineJoin.Round };
        trace.Points.AddRange(line.Select((db, i) => new DataPoint(cells.Start + ((i + 0.5) * cells.Length / line.Length) - 0.5, Math.Max(db, axis.Minimum))));
        figure.Model.Series.Add(trace);
        return (axis, target => Math.Min(target.SinrDb, axis.Maximum - 2));
    }

    private static (Axis, Func<Target, double>) Image(Figure figure, SteeringBank bank, CellRange cells, IReadOnlyList<CellTest> tests)
    {
        // Space-time bins that differ only in angle share a row, unless there is one Doppler bin.
        var byDoppler = bank.Frequency(0) is { } first && Enumerable.Range(0, bank.Count).Any(bin => bank.Frequency(bin) != first);
        double Value(int bin) => byDoppler ? bank.Frequency(bin)!.Value : bank.AngleDegrees(bin) ?? bin;
        double[] values = [.. Enumerable.Range(0, bank.Count).Select(Value).Distinct().Order()];
        int[] places = [.. Enumerable.Range(0, bank.Count).Select(bin => Array.BinarySearch(values, Value(bin)))];
        var rows = Math.Min(MostRows, values.Length);

        var title = byDoppler ? "Doppler, cycles per pulse" : bank.AngleDegrees(0) is null ? "bin" : "degrees from broadside";
        var axis = figure.Axis(AxisPosition.Left, title, (-0.5, values.Length - 0.5));
        axis.MajorStep = Math.Ceiling(values.Length / 8.0);
        axis.LabelFormatter = place => $"{values[Math.Clamp((int)Math.Round(place), 0, values.Length - 1)]:0.###}";

        var shades = OxyPalettes.Viridis(Shades);
        figure.Model.Axes.Add(new LinearColorAxis { Position = AxisPosition.Right, Title = "SINR, dB", Palette = shades, Minimum = LeastDb, Maximum = MostDb, AxisDistance = 12, MinorTickSize = 0 });
        static byte Shade(double db) => (byte)(double.IsNaN(db) ? Shades : Math.Clamp((db - LeastDb) / (MostDb - LeastDb) * Shades, 0, Shades - 1));
        var lines = Pixels(cells, tests, rows, bin => places[bin] * rows / values.Length)
            .Select(line => line.SelectMany(db => Enumerable.Repeat(Shade(db), Width / line.Length)).ToArray());
        figure.Model.Annotations.Add(new ImageAnnotation
        {
            ImageSource = new(IndexedPng.Encode([.. lines.Reverse().SelectMany(line => Enumerable.Repeat(line, Height / rows))], [.. shades.Colors, OxyColors.Gray])),
            X = new(0.5, PlotLengthUnit.RelativeToPlotArea),
            Y = new(0.5, PlotLengthUnit.RelativeToPlotArea),
            Width = new(1, PlotLengthUnit.RelativeToPlotArea),
            Height = new(1, PlotLengthUnit.RelativeToPlotArea),
            Layer = AnnotationLayer.BelowSeries,
        });
        return (axis, target => places[target.Bin]);
    }
}
