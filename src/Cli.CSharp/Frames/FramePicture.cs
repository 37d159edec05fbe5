using System.Numerics;
using OxyPlot;
using OxyPlot.Axes;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>Range against speed for one frame, and for a recording range against time, with each cell's strongest moving bin.</summary>
internal sealed class FramePicture : DetectionPicture
{
    private const int Shades = 96;

    /// <summary>The colours span at least this, so that noise alone stays dark.</summary>
    private const double LeastSpanDb = 25;

    private readonly RadarData data;
    private readonly FrameDetector detector;
    private readonly Units units;
    private readonly PeakRaster raster;

    public FramePicture(RadarData data, FrameDetector detector, Units units)
        : base(data)
    {
        (this.data, this.units) = (data, units);
        this.detector = IsRecording && data.Pulses > 1 ? FrameFile.Detector(data, detector.Options with { Moving = true }) : detector;
        raster = new(IsRecording ? data.LookCount : data.Pulses, detector.Cells.Length);
    }

    private bool IsRecording => data.LookCount > 1;

    /// <summary>What is drawn of a frame: one or more columns of a power for each cell. It may be called on any thread.</summary>
    public double[] Powers(ReadOnlySpan<Complex> frame)
    {
        var (all, cells) = (detector.PowersDb(frame), detector.Cells.Length);
        var columns = new double[IsRecording ? cells : all.Length];
        Array.Fill(columns, double.NaN);
        for (var place = 0; place < data.Pulses; place++)
        {
            var bin = place - (data.Pulses / 2);
            if (IsRecording && detector.Options.LeastSpeedMetresPerSecond > Math.Abs(units.RangeRate((Math.Abs(bin) + 0.5) / data.Pulses) ?? 0))
            {
                continue;
            }

            for (var cell = 0; cell < cells; cell++)
            {
                ref var power = ref columns[(IsRecording ? 0 : place * cells) + cell];
                power = double.MaxNumber(power, all[(bin + data.Pulses) % data.Pulses, cell]);
            }
        }

        return columns;
    }

    protected override void Add(int index, LookFindings findings)
    {
        foreach (var (column, powers) in findings.PowersDb!.Chunk(detector.Cells.Length).Index())
        {
            raster.Add(index + column, powers);
        }
    }

    protected override int Draw(Figure figure)
    {
        var (title, at) = Across();
        var (first, last) = (at(-0.5), at((IsRecording ? data.LookCount : data.Pulses) - 0.5));
        double Range(double cell) => units.RangeMetres(cell) ?? cell;
        Span(figure.Axis(AxisPosition.Bottom, title), Math.Min(first, last), Math.Max(first, last), title.StartsWith("frame", StringComparison.Ordinal));
        var inCells = units.RangeMetres(0) is null;
        Span(figure.Axis(AxisPosition.Left, inCells ? "range cell" : "range, m"), Range(detector.Cells.Start - 0.5), Range(detector.Cells.End - 0.5), inCells);

        var shades = OxyPalettes.Viridis(Shades);
        var (least, most) = raster.PowerRange(LeastSpanDb);
        var isMoving = detector.Options is { Moving: true } or { LeastSpeedMetresPerSecond: not null };
        ScanPlot.Backdrop(figure, shades, least, most, raster.Paint(shades, least, most, mirrored: first > last), isMoving ? "moving power, dB" : "power, dB");

        // A Doppler just under half a cycle belongs to the first column, which holds minus a half.
        double Column(double cycles) => (((cycles * data.Pulses) + (data.Pulses / 2) + 0.5 + data.Pulses) % data.Pulses) - 0.5;
        Mark(
            figure,
            (index, entry) => new(at(IsRecording ? index : Column(entry.Target.Frequency ?? 0)), entry.RangeMetres ?? entry.Target.PeakCell),
            dotSize: IsRecording ? Math.Clamp(300.0 / data.LookCount, 1.4, 3) : null);
        return 520;
    }

    private static void Span(Axis axis, double least, double most, bool isCount) =>
        (axis.Minimum, axis.Maximum, axis.MinimumMajorStep) = (least, most, isCount ? 1 : 0);

    /// <summary>The horizontal axis, and the place of a column on it.</summary>
    private (string Title, Func<double, double> At) Across()
    {
        if (!IsRecording)
        {
            var perCycle = units.RangeRate(1);
            return (perCycle is null ? "Doppler, cycles per pulse" : "range rate, m/s", column => (column - (data.Pulses / 2)) / data.Pulses * (perCycle ?? 1));
        }

        var (start, step, interval) = (data.LookNumber(0), data.LookNumber(1) - data.LookNumber(0), data.Radar?.FrameIntervalSeconds);
        return Enumerable.Range(0, data.LookCount).All(index => data.LookNumber(index) == start + (index * step))
            ? (interval is null ? "frame" : "time, s", column => (start + (column * step)) * (interval ?? 1))
            : ("frames of the slice", column => column);
    }
}
