using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary><c>clutter detect</c> on frames, which are searched at every Doppler, and the options that only they have.</summary>
internal sealed class FrameDetection(Command command, InputFlags input, LookLoop looks)
{
    private static readonly string[] Own = ["--moving", "--least-speed", "--gate"];
    private static readonly string[] Shared = ["--detector", "--false-alarm-rate", "--training-per-side", "--guard-per-side", "--targets", "--plot", "--threads", "--json"];

    private readonly Switch moving = new(command, "--moving", "Frames: leave out what is still, such as leakage, walls and the converter's offset");
    private readonly Flag leastSpeed = new(command, "--least-speed", "M/S", "Frames: list only what is at least this fast along the range; it implies --moving");
    private readonly Flag gate = new(command, "--gate", "A:B", "Frames: list only the targets in these cells after the range FFT, as in 10:40, or at these ranges, as in 1.5m:4m");

    /// <summary>Refuses the options of frames in a call that tests dwells.</summary>
    public static void RefuseForDwells(ParseResult call, RadarData data)
    {
        if (Given(call).FirstOrDefault(Own.Contains) is { } name)
        {
            throw new ArgumentException(data.Pulses > 0
                ? $"{name} would be ignored: it is for the search of a whole frame. Leave it out, or leave out the steering options."
                : $"{name} is for frames, and the data has no pulse axis. Name the axis of pulses or chirps pulse, as in --axes look,pulse,antenna,range, and give no steering option.");
        }
    }

    public void Run(ParseResult call, Terminal terminal, RadarData data, DetectorOptions options, DetectionFiles files)
    {
        RefuseOthers(call);
        var (cells, metres) = Gate(call);
        var detector = FrameFile.Detector(
            data, new() { Detector = options, Moving = moving.IsOn(call), LeastSpeedMetresPerSecond = leastSpeed.Number(call), Gate = cells, GateMetres = metres });
        var (json, units) = (looks.Json(call), new Units(call, data));
        var picture = files.Plot is null ? null : new FramePicture(data, detector, units);

        LookAnswer<LookFindings> Answer(int look, ReadOnlySpan<Complex> frame)
        {
            var result = detector.Detect(frame, terminal.Cancellation);
            var findings = new LookFindings(look, result, target => new(target, look, look, look, units)) { PowersDb = picture?.Powers(frame) };
            return new(findings, json ? DetectionJson.Line(findings, result.Warnings, null) : [], result.Warnings);
        }

        var test = $"{DetectionSummary.Describe(detector.Options.Detector)}, for {Sought(detector)}";
        var heading = json ? "" : $"{input.Describe(call, data)}\n{(data.Radar is { } radar ? $"Radar: {radar}\n" : "")}{test}\n\n";
        var summary = new DetectionSummary(data, data.Pulses, options.FalseAlarmRate, isFrames: true);
        files.Write(() => looks.RunFrames(call, terminal, data, Answer, heading), summary, picture, $"{data.Description}; {test}", withUnits: true);
        terminal.Write(json ? "" : summary.ToString());
    }

    private static IEnumerable<string> Given(ParseResult call) =>
        call.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit).Select(result => result.Option.Name);

    private static void RefuseOthers(ParseResult call)
    {
        var reading = new Command("reading");
        _ = new InputFlags(reading);
        if (Given(call).Except([.. Own, .. Shared, .. reading.Options.Select(option => option.Name)]).FirstOrDefault() is { } name)
        {
            throw new ArgumentException($"{name} would be ignored: it is not for frames. Leave it out. Frames take {string.Join(", ", [.. Own, .. Shared])}.");
        }
    }

    private static string Sought(FrameDetector detector) => detector.Options switch
    {
        { LeastSpeedMetresPerSecond: { } speed } => $"movers of {speed} m/s or more",
        { Moving: true } => "movers",
        _ => "still and moving targets",
    } + (detector.Options is { Gate: null, GateMetres: null } ? "" : $" in cells {detector.Cells}");

    private (CellRange? Cells, (double From, double To)? Metres) Gate(ParseResult call)
    {
        static double Metres(string text) => double.TryParse(text.TrimEnd('m'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
        return gate.Text(call)?.Split(':') switch
        {
            null => (null, null),
            [var from, [.., 'm'] to] when Metres(from) < Metres(to) => (null, (Metres(from), Metres(to))),
            var ends when ends.All(end => end.All(char.IsAsciiDigit)) => (gate.Cells(call), null),
            _ => throw gate.Wrong(call, "the first cell and one more than the last, as in 10:40, or the nearer and the further range, as in 1.5m:4m"),
        };
    }
}
