using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace RadarClutter.Cli;

/// <summary>Power against range, with the marks that a map and a window share. Cell c lies at c, and edge e at e − ½.</summary>
internal sealed class PowerPanel
{
    private const int MostMarks = 2000;
    private const int MostWholeEdges = 50;

    private readonly Figure figure;
    private readonly CellRange cells;
    private readonly Func<int, double> powerDb;
    private readonly double bottom, top;

    /// <summary>Adds the axes, over the left <paramref name="share"/> of the figure's width.</summary>
    public PowerPanel(Figure figure, CellRange cells, Func<int, double> powerDb, double share = 1)
    {
        (this.figure, this.cells, this.powerDb) = (figure, cells, powerDb);
        var finite = Enumerable.Range(cells.Start, cells.Length).Select(powerDb).Where(double.IsFinite);
        var (least, most) = (finite.Min(), finite.Max());
        var room = Math.Max(1, 0.05 * (most - least));
        (bottom, top) = (least - room, most + (2.5 * room));
        figure.Axis(AxisPosition.Bottom, "range cell", (cells.Start - 0.5, cells.End - 0.5)).EndPosition = share;
        var power = figure.Axis(AxisPosition.Left, "power, dB");
        (power.Minimum, power.Maximum, power.IntervalLength) = (bottom, top, 45);
    }

    public DataPoint At(int cell) => new(cell, powerDb(cell));

    public void Shade(CellRange span, OxyColor colour, string? label = null) => figure.Model.Annotations.Add(new RectangleAnnotation
    {
        MinimumX = span.Start - 0.5,
        MaximumX = span.End - 0.5,
        Fill = OxyColor.FromAColor(22, colour),
        Layer = AnnotationLayer.BelowAxes,
        Text = label,
        FontSize = 11,
        TextPosition = new((span.Start + span.End - 1) / 2.0, top - (0.035 * (top - bottom))),
    });

    public void Levels(IEnumerable<Trend> levels, string title = "region's mean") => figure.Strokes(
        title, Figure.Blue, 2.5, LineStyle.Solid,
        Thinned(levels, level => level.Cells.End).Select(level => (new DataPoint(level.Cells.Start - 0.5, level.FromDb), new DataPoint(level.Cells.End - 0.5, level.ToDb))));

    public void Objects(IEnumerable<MapObject> objects) => figure.Strokes(
        "object", Figure.Red, 4, LineStyle.Solid,
        Thinned(objects, found => found.Cells.End).Select(found => (new DataPoint(found.Cells.Start - 0.5, found.PowerDb), new DataPoint(found.Cells.End - 0.5, found.PowerDb))));

    public void Findings(IEnumerable<int> edges, IEnumerable<int> discretes, IEnumerable<int> blanked)
    {
        // Many edges would hide the data, so they shrink to ticks along the top.
        var shown = Thinned(edges, cell => cell).ToArray();
        var foot = shown.Length <= MostWholeEdges ? bottom : top - (0.05 * (top - bottom));
        figure.Strokes("edge", Figure.Ink, 1, LineStyle.Dash, shown.Select(cell => (new DataPoint(cell - 0.5, foot), new DataPoint(cell - 0.5, top))));
        figure.Marks("discrete", MarkerType.Diamond, 4.5, Figure.Red, Thinned(discretes, cell => cell).Select(At));
        figure.Marks("blanked", MarkerType.Cross, 3, Figure.Grey, Thinned(blanked, cell => cell).Select(cell => new DataPoint(cell, bottom + (0.02 * (top - bottom)))));
    }

    /// <summary>One of the items that fall on the same spot, so that the file stays small however long the profile is.</summary>
    private IEnumerable<T> Thinned<T>(IEnumerable<T> items, Func<T, int> cell) => items.DistinctBy(item => (long)cell(item) * MostMarks / cells.Length);
}
