using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>A cube as a range-by-look image of power, with its edges and discretes painted in.</summary>
internal static class ScanPlot
{
    /// <summary>The palette holds this many shades of power at each of four strengths of edge, then the two colours below.</summary>
    private const int Shades = 48, EdgeLevels = 4;
    private const byte Discrete = Shades * EdgeLevels, NoData = Discrete + 1;

    /// <summary>Bins are repeated up to about this many pixels, because viewers blur an image that they enlarge.</summary>
    private const int Width = 1536, Height = 768;

    private const int MostLabels = 40;

    private static readonly OxyColor DiscreteColour = OxyColor.Parse("#FF3B30");

    public static void Draw(Figure figure, ScanRaster raster, RadarData data)
    {
        var (least, most) = PowerRange(raster);
        var shades = OxyPalettes.Viridis(Shades);
        OxyColor[] palette =
        [
            .. Enumerable.Range(0, EdgeLevels).SelectMany(level => shades.Colors.Select(shade => OxyColor.Interpolate(shade, OxyColors.White, level / (EdgeLevels - 1.0)))),
            DiscreteColour,
            OxyColors.Gray,
        ];

        // After a slice the looks' numbers need not be evenly spaced, so the axis counts looks and is labelled with their numbers.
        figure.Axis(AxisPosition.Bottom, "range cell", (data.Cells.Start - 0.5, data.Cells.End - 0.5));
        figure.Axis(AxisPosition.Left, "look", (-0.5, data.LookCount - 0.5)).LabelFormatter =
            index => $"{data.LookNumber(Math.Clamp((int)Math.Round(index), 0, data.LookCount - 1))}";
        Backdrop(figure, shades, least, most, Paint(raster, least, most, palette));
        foreach (var (area, cell, look) in raster.AreaPlaces.Take(MostLabels))
        {
            figure.Model.Annotations.Add(Label(area, new(Math.Clamp(cell, data.Cells.Start + (0.03 * data.Cells.Length), data.Cells.End - (0.03 * data.Cells.Length)), look)));
        }

        foreach (var (title, colour) in new[] { ("edge", OxyColors.White), ("object or discrete", DiscreteColour) })
        {
            figure.Model.Series.Add(new LineSeries { Title = title, Color = OxyColors.Transparent, MarkerType = MarkerType.Square, MarkerSize = 4, MarkerFill = colour, MarkerStroke = Figure.Grey });
        }
    }

    /// <summary>Fills the plot with a picture of power, and adds its scale.</summary>
    public static void Backdrop(Figure figure, OxyPalette shades, double least, double most, byte[] png, string title = "power, dB")
    {
        figure.Model.Axes.Add(new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = title,
            Palette = shades,
            Minimum = least,
            Maximum = most,
            AxisDistance = 12,
            AxisTitleDistance = 8,
            MinorTickSize = 0,
            TicklineColor = Figure.Grey,
        });
        figure.Model.Annotations.Add(new ImageAnnotation
        {
            ImageSource = new(png),
            X = new(0.5, PlotLengthUnit.RelativeToPlotArea),
            Y = new(0.5, PlotLengthUnit.RelativeToPlotArea),
            Width = new(1, PlotLengthUnit.RelativeToPlotArea),
            Height = new(1, PlotLengthUnit.RelativeToPlotArea),
            Layer = AnnotationLayer.BelowSeries,
        });
    }

    public static TextAnnotation Label(int area, DataPoint place) => new()
    {
        Text = $"area {area}",
        TextPosition = place,
        TextVerticalAlignment = VerticalAlignment.Middle,
        Background = OxyColor.FromAColor(200, OxyColors.White),
        StrokeThickness = 0,
        FontSize = 10,
        Padding = new(3, 1, 3, 1),
    };

    /// <summary>Leaves out the extremes, which would take most of the colours.</summary>
    private static (double Least, double Most) PowerRange(ScanRaster raster)
    {
        var powers = Enumerable.Range(0, raster.Rows * raster.Columns)
            .Select(i => raster.At(i / raster.Columns, i % raster.Columns).PowerDb).Where(double.IsFinite).Order().ToArray();
        var (least, most) = (powers[powers.Length / 200], powers[^(1 + (powers.Length / 500))]);
        var widening = Math.Max(0, 10 - (most - least)) / 2;
        return (least - widening, most + widening);
    }

    private static byte[] Paint(ScanRaster raster, double least, double most, OxyColor[] palette)
    {
        const int EdgeWidth = 5;
        var (across, down) = (Width / raster.Columns, Height / raster.Rows);
        var lines = new byte[raster.Rows][];
        for (var row = 0; row < raster.Rows; row++)
        {
            var line = lines[raster.Rows - 1 - row] = new byte[across * raster.Columns];
            for (var column = 0; column < raster.Columns; column++)
            {
                var (powerDb, edges, discretes) = raster.At(row, column);
                var shade = Math.Clamp((int)((powerDb - least) / (most - least) * Shades), 0, Shades - 1);
                line.AsSpan(column * across, across).Fill(double.IsNaN(powerDb) ? NoData : discretes >= 0.25 ? Discrete : (byte)shade);

                // Where looks share a row, an edge is as bright as it is common among them.
                if ((int)Math.Round(Math.Sqrt(Math.Min(1, edges)) * (EdgeLevels - 1)) is > 0 and var level)
                {
                    var end = Math.Min(line.Length, (column * across) + (EdgeWidth / 2) + 1);
                    line.AsSpan(Math.Max(0, end - EdgeWidth)..end).Fill((byte)((level * Shades) + shade));
                }
            }
        }

        return IndexedPng.Encode([.. lines.SelectMany((line, i) => Outlined(raster, raster.Rows - 1 - i, line, down))], palette);
    }

    /// <summary>A row's lines of pixels, of which the lowest are white where an area begins across looks.</summary>
    private static IEnumerable<byte[]> Outlined(ScanRaster raster, int row, byte[] line, int down)
    {
        var (across, thickness) = (line.Length / raster.Columns, Math.Min(3, down - 1));
        byte[] outlined = [.. line.Select((colour, x) => raster.IsOutline(row, x / across) ? (byte)(Discrete - 1) : colour)];
        return Enumerable.Repeat(line, down - thickness).Concat(Enumerable.Repeat(outlined, thickness));
    }
}
