using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>An image in grey, with its areas outlined and its targets boxed. Row 0 is at the top.</summary>
internal static class ImagePlot
{
    /// <summary>The palette holds this many greys, the same tinted for pixels without data, and the outline's colour.</summary>
    private const int Shades = 64;
    private const byte Outline = 2 * Shades;

    /// <summary>Pixels are averaged down to at most this many a side, or repeated up to it, because viewers blur an image that they enlarge.</summary>
    private const int Side = 1400;

    private const int MostBoxes = 3000, MostLabels = 12;

    private static readonly OxyColor OutlineColour = OxyColor.Parse("#56B4E9");

    public static void Write(Stream stream, Figure figure, RadarData data, RadarImage image, ImageMap map, ImageList? list, CancellationToken cancellation)
    {
        var (down, across) = (((image.Rows - 1) / Side) + 1, ((image.Cells - 1) / Side) + 1);
        var powers = image.Overview(down, across, cancellation);
        var (least, most) = PowerRange(powers);
        var (top, left) = (data.LookNumber(0), data.Cells.Start);
        var greys = OxyPalette.Interpolate(Shades, OxyColors.Black, OxyColors.White);

        figure.Axis(AxisPosition.Bottom, "range cell", (left - 0.5, left + image.Cells - 0.5));
        var rows = figure.Axis(AxisPosition.Left, "row", (top - 0.5, top + image.Rows - 0.5));
        (rows.StartPosition, rows.EndPosition) = (1, 0);
        OxyColor[] palette = [.. greys.Colors, .. greys.Colors.Select(grey => OxyColor.Interpolate(grey, Figure.Blue, 0.4)), OutlineColour];
        ScanPlot.Backdrop(figure, greys, least, most, IndexedPng.Encode(Paint(powers, least, most, (row, column) => map.AreaAt(row * down, column * across)), palette));

        foreach (var area in map.Areas.OrderByDescending(area => area.Size).Take(map.Areas.Count > 1 ? MostLabels : 0))
        {
            var (row, cell) = Inside(map, area);
            figure.Model.Annotations.Add(ScanPlot.Label(area.Number, new(left + Math.Clamp(cell, 0.03 * image.Cells, 0.97 * image.Cells), top + row)));
        }

        figure.Model.Series.Add(new LineSeries { Title = map.Areas.Count > 1 ? "outline of an area" : null, Color = OutlineColour });

        // A box stands off from its target, so that one of a single pixel shows and hides nothing.
        IEnumerable<(DataPoint, DataPoint)> Box(ImageTarget target)
        {
            var (gapX, gapY) = (0.005 * image.Cells, 0.006 * image.Rows);
            var (x0, x1) = (left + target.Cells.Start - 0.5 - gapX, left + target.Cells.End - 0.5 + gapX);
            var (y0, y1) = (top + target.Looks.Start - 0.5 - gapY, top + target.Looks.End - 0.5 + gapY);
            return [(new(x0, y0), new(x1, y0)), (new(x1, y0), new(x1, y1)), (new(x1, y1), new(x0, y1)), (new(x0, y1), new(x0, y0))];
        }

        figure.Strokes("put down to clutter", OxyColor.FromAColor(150, Figure.Orange), 1, LineStyle.Solid, (list?.Explained ?? []).Take(MostBoxes).SelectMany(Box));
        figure.Strokes(list?.Targets.Length > MostBoxes ? $"the {MostBoxes} strongest targets" : "target", OxyColor.Parse("#FF3B30"), 1.5, LineStyle.Solid, (list?.Targets ?? []).Take(MostBoxes).SelectMany(Box));
        figure.Write(stream, 140 + (int)Math.Clamp(760.0 * image.Rows / image.Cells, 240, 900));
    }

    /// <summary>From below the darkest clutter to above the brightest: the extremes would take most of the greys.</summary>
    private static (double Least, double Most) PowerRange(double[,] powers)
    {
        var step = 1 + (powers.Length / 50_000);
        double[] some = [.. powers.Cast<double>().Where(double.IsFinite).Where((_, index) => index % step == 0).DefaultIfEmpty().Order()];
        var least = some[some.Length / 20];
        return (least, Math.Max(least + 20, some[^(1 + (some.Length / 1000))]));
    }

    private static byte[][] Paint(double[,] powers, double least, double most, Func<int, int, int> areaAt)
    {
        var (rows, columns) = (powers.GetLength(0), powers.GetLength(1));
        var (down, across) = (Side / rows, Side / columns);
        byte Colour(int y, int x)
        {
            const int Thickness = 2;
            var (row, column) = (y / down, x / across);
            var area = areaAt(row, column);
            var shade = (int)Math.Clamp((powers[row, column] - least) / (most - least) * Shades, 0, Shades - 1);
            return area != areaAt(Math.Max(0, y - Thickness) / down, column) || area != areaAt(row, Math.Max(0, x - Thickness) / across)
                ? Outline
                : (byte)(area < 0 ? Shades + shade : shade);
        }

        return [.. Enumerable.Range(0, rows * down).Select(y => Enumerable.Range(0, columns * across).Select(x => Colour(y, x)).ToArray())];
    }

    /// <summary>A place for an area's name: the middle of its longest run in the middle row of its box.</summary>
    private static (int Row, int Cell) Inside(ImageMap map, MapArea area)
    {
        var row = (area.Looks.Start + area.Looks.End) / 2;
        int[] own = [.. Enumerable.Range(area.Cells.Start, area.Cells.Length).Where(cell => map.AreaAt(row, cell) == area.Number)];
        var run = Words.Consecutive(own).DefaultIfEmpty(area.Cells).MaxBy(cells => cells.Length);
        return (row, (run.Start + run.End) / 2);
    }
}
