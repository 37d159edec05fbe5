using System.Text;
using System.Xml;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace RadarClutter.Cli;

/// <summary>The look that all plots share, and their way to SVG.</summary>
internal sealed class Figure
{
    // Okabe and Ito's colours, which colour-blind readers can tell apart.
    public static readonly OxyColor Blue = OxyColor.Parse("#0072B2");
    public static readonly OxyColor Orange = OxyColor.Parse("#E69F00");
    public static readonly OxyColor Red = OxyColor.Parse("#D55E00");
    public static readonly OxyColor Grey = OxyColor.Parse("#8A929B");
    public static readonly OxyColor Ink = OxyColor.Parse("#24292F");

    private const int Width = 920;

    /// <summary>A longer subtitle is set smaller, so that it fits.</summary>
    private const int SubtitleLetters = 135;

    public Figure(string title, string subtitle)
    {
        Model = new()
        {
            Title = Plain(title),
            TitleFontSize = 16,
            Subtitle = Plain(subtitle),
            SubtitleFontSize = Math.Min(12, Math.Round(12.0 * SubtitleLetters / Math.Max(1, subtitle.Length), 1)),
            ClipTitle = false,
            DefaultFont = "Helvetica, Arial, sans-serif",
            TextColor = Ink,
            Background = OxyColors.White,
            PlotAreaBorderThickness = new(0),
            Padding = new(14, 12, 18, 8),
        };
        Model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendMargin = 2,
            LegendPadding = 4,
        });
    }

    public PlotModel Model { get; }

    /// <summary>Adds an axis. One that counts cells or looks has ticks at whole numbers only.</summary>
    public LinearAxis Axis(AxisPosition position, string title, (double Least, double Most)? counted = null)
    {
        var axis = new LinearAxis
        {
            Position = position,
            Title = title,
            AxisTitleDistance = position == AxisPosition.Left ? 14 : 4,
            AxislineStyle = LineStyle.Solid,
            AxislineColor = Grey,
            TicklineColor = Grey,
            MinorTickSize = 0,
            MajorTickSize = 4,
        };
        if (counted is var (least, most))
        {
            (axis.Minimum, axis.Maximum, axis.MinimumMajorStep, axis.StringFormat) = (least, most, 1, "0");
        }

        Model.Axes.Add(axis);
        return axis;
    }

    /// <summary>Adds separate straight lines as one entry of the legend, unless there are none.</summary>
    public void Strokes(string title, OxyColor colour, double thickness, LineStyle style, IEnumerable<(DataPoint From, DataPoint To)> strokes)
    {
        var series = new LineSeries { Title = title, Color = colour, StrokeThickness = thickness, LineStyle = style };
        series.Points.AddRange(strokes.SelectMany(stroke => new[] { stroke.From, stroke.To, DataPoint.Undefined }));
        if (series.Points.Count > 0)
        {
            Model.Series.Add(series);
        }
    }

    /// <summary>Adds markers as one entry of the legend, unless there are none.</summary>
    public void Marks(string title, MarkerType shape, double size, OxyColor colour, IEnumerable<DataPoint> points)
    {
        var series = new ScatterSeries { Title = title, MarkerType = shape, MarkerSize = size, MarkerFill = colour };
        series.MarkerStroke = shape == MarkerType.Cross ? colour : OxyColors.Undefined;
        series.Points.AddRange(points.Where(point => double.IsFinite(point.Y)).Select(point => new ScatterPoint(point.X, point.Y)));
        if (series.Points.Count > 0)
        {
            Model.Series.Add(series);
        }
    }

    public void Write(Stream stream, int height)
    {
        var svg = new SvgExporter { Width = Width, Height = height, TextMeasurer = new TextRuler(), UseVerticalTextAlignmentWorkaround = true }.ExportToString(Model);
        stream.Write(Encoding.UTF8.GetBytes(svg));
    }

    /// <summary>Keeps a user's text text: OxyPlot reads _{ and ^{ as markup, and XML forbids some characters.</summary>
    private static string Plain(string text) =>
        string.Concat(Words.Printable(text).EnumerateRunes().Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? "?" : rune.ToString()))
            .Replace("{", "\u200B{", StringComparison.Ordinal);
}
