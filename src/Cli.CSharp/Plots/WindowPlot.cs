using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>One window's cells and regions, beside the scores of the hypotheses.</summary>
internal static class WindowPlot
{
    public static void Write(string path, string title, ClassifierOptions options, RangeProfile profile, Classification result)
    {
        var chosen = options.Structure == CovarianceStructure.Auto ? $": {Names.Of(result.Structure)}" : "";
        var figure = new Figure(title, $"{Words.Name(result.Hypothesis)}, by a margin of {result.Margin:0.0}; rank {result.Rank}; {MethodFlags.Describe(options)}{chosen}");
        Cells(figure, profile, result);
        Scores(figure, result);
        WholeFile.Write(path, stream => figure.Write(stream, 420));
    }

    private static void Cells(Figure figure, RangeProfile profile, Classification result)
    {
        var powersDb = profile.PowersDb();
        var panel = new PowerPanel(figure, new(result.Leading.Start, result.Lagging.End), cell => powersDb[cell - profile.Cells.Start], share: 0.68);
        var cut = Within(result.Cut).ToArray();
        var foreign = result.Regions.Where(region => !region.HoldsCut).SelectMany(region => region.Cells);
        var guards = Within(new(result.Leading.End, result.Lagging.Start)).Except(cut);

        panel.Shade(result.Cut, Figure.Ink, result.Target switch
        {
            null => "CUT",
            { Tested: false } => "CUT: not tested",
            { Detected: true } => "CUT: target",
            _ => "CUT: no target",
        });
        panel.Levels(result.Regions.SelectMany(region => Words.Consecutive(region.Cells).Select(run => new Trend(run, region.PowerDb, region.PowerDb))));
        figure.Marks("under test", MarkerType.Square, 3, Figure.Ink, cut.Select(panel.At));
        figure.Marks("train on", MarkerType.Circle, 3.5, Figure.Blue, result.TrainingCells.Select(panel.At));
        figure.Marks("other clutter", MarkerType.Triangle, 4, Figure.Orange, foreign.Select(panel.At));
        var leftOut = Within(result.Leading).Concat(Within(result.Lagging)).Except(result.Regions.SelectMany(region => region.Cells)).Except(result.Discretes).Except(result.BlankedCells);
        figure.Marks("left out", MarkerType.Plus, 4, Figure.Red, leftOut.Select(panel.At));
        figure.Marks("guard", MarkerType.Circle, 2, Figure.Grey, guards.Select(panel.At));
        panel.Findings(result.Edges, result.Discretes, result.BlankedCells);
    }

    private static void Scores(Figure figure, Classification result)
    {
        var least = result.Scores.Min(score => score.Score);
        var excess = figure.Axis(AxisPosition.Bottom, "score above the winner's");
        (excess.Key, excess.StartPosition, excess.Minimum, excess.Maximum) = ("excess", 0.73, 0, Math.Max(1, 1.05 * (result.Scores.Max(score => score.Score) - least)));
        figure.Model.Axes.Add(new LinearAxis
        {
            Key = "rows",
            Position = AxisPosition.Right,
            IsAxisVisible = false,
            Minimum = 0,
            Maximum = result.Scores.Count,
            StartPosition = 1,
            EndPosition = 0,
        });

        var bars = new RectangleBarSeries { XAxisKey = "excess", YAxisKey = "rows", FillColor = Figure.Grey, StrokeThickness = 0 };
        foreach (var (row, score) in result.Scores.Index())
        {
            var chosen = score.Hypothesis == result.Hypothesis;
            bars.Items.Add(new(0, row + 0.45, score.Score - least, row + 0.8));
            figure.Model.Annotations.Add(new OxyPlot.Annotations.TextAnnotation
            {
                XAxisKey = "excess",
                YAxisKey = "rows",
                Text = $"{Words.Name(score.Hypothesis)}: {(chosen ? "chosen" : $"+{score.Score - least:0.0}")}",
                TextPosition = new(0, row + 0.25),
                TextHorizontalAlignment = HorizontalAlignment.Left,
                TextVerticalAlignment = VerticalAlignment.Middle,
                TextColor = chosen ? Figure.Blue : Figure.Ink,
                FontWeight = chosen ? FontWeights.Bold : FontWeights.Normal,
                StrokeThickness = 0,
            });
        }

        figure.Model.Series.Add(bars);
    }

    private static IEnumerable<int> Within(CellRange cells) => Enumerable.Range(cells.Start, cells.Length);
}
