using OxyPlot;
using OxyPlot.Series;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>Gathers what <c>detect --plot</c> draws, look by look, and marks the strongest entries on it.</summary>
internal abstract class DetectionPicture(RadarData data)
{
    private const int MostMarks = 3000;

    private readonly Strongest<(int Index, ListedTarget Entry)> targets = new(MostMarks), explained = new(MostMarks);
    private int index;
    private bool hasLook;

    public void Add(LookFindings findings)
    {
        while (data.LookNumber(index) != findings.Look)
        {
            index++;
        }

        foreach (var entry in findings.Targets.Concat(findings.Explained))
        {
            (entry.Target.Reason is null ? targets : explained).Add((index, entry), entry.Target.SinrDb);
        }

        Add(index, findings);
        hasLook = true;
    }

    public void Write(Stream stream, string title, string subtitle)
    {
        var figure = hasLook ? new Figure(title, subtitle) : throw new BadDataException("No look could be tested, so there is nothing to draw.");
        figure.Write(stream, Draw(figure));
    }

    /// <summary>Takes a look, with its place among those that are read.</summary>
    protected abstract void Add(int index, LookFindings findings);

    /// <summary>Gives the figure's height.</summary>
    protected abstract int Draw(Figure figure);

    /// <summary>Marks the entries without hiding them: by rings, or by dots where rings would run together along a track.</summary>
    protected void Mark(Figure figure, Func<int, ListedTarget, DataPoint> place, double? dotSize = null)
    {
        foreach (var (title, entries, colour, weight) in new[] { ("put down to clutter", explained, OxyColor.FromAColor(220, Figure.Red), 0.6), ("target", targets, OxyColors.Magenta, 1) })
        {
            var marks = new LineSeries { Title = title, Color = OxyColors.Transparent, MarkerType = MarkerType.Circle, MarkerSize = (dotSize ?? 7) * Math.Sqrt(weight) };
            (marks.MarkerFill, marks.MarkerStroke, marks.MarkerStrokeThickness) = dotSize is not null ? (colour, OxyColors.Undefined, 0) : (OxyColors.Transparent, colour, 2 * weight);
            marks.Points.AddRange(entries.Items.Select(item => place(item.Index, item.Entry)));
            if (marks.Points.Count > 0 || entries == targets)
            {
                figure.Model.Series.Add(marks);
            }
        }
    }
}
