using System.CommandLine;
using System.Text;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary><c>clutter detect</c>: tests every cell of each look for a target, with training cells that a map chooses.</summary>
internal sealed class DetectCommand : Subcommand
{
    private readonly InputFlags input;
    private readonly SteeringFlags steering;
    private readonly Flag statistic, rate, training, saved;
    private readonly MethodFlags method;
    private readonly LookLoop looks;
    private readonly Switch allCells;

    public DetectCommand()
        : base("detect", "Test every cell for a target with an adaptive detector that is trained on the cell's own region")
    {
        input = new(Command);
        steering = new(Command);

        // The choices stand in the order of their enumeration.
        statistic = new(Command, "--detector", "amf|kelly|ace", "The adaptive matched filter, Kelly's GLRT or the adaptive coherence estimator [default: amf]");
        rate = new(Command, "--false-alarm-rate", "P", "The chance that a cell of Gaussian clutter is called a target [default: 1e-6]");
        training = new(Command, "--training", "map|window", "Train on the nearest cells of the same region, or on a fixed window; by default on 32 cells, or twice the channels if that is more [default: map]");
        saved = new(Command, "--map", "FILE", "A map from 'clutter map --out'; one of a single look serves every look [default: made on the spot]");
        method = new(Command, "--edge-false-alarm-rate", "finding an edge in a profile that has none");
        looks = new(Command);
        allCells = new(Command, "--all-cells", "With --json: add every cell's statistic and threshold, not just the detections'");
    }

    protected override int Run(ParseResult call, Terminal terminal)
    {
        var (json, everyCell) = (looks.Json(call), allCells.IsOn(call));
        if (everyCell && !json)
        {
            throw new ArgumentException("--all-cells would be ignored: it is for --json. Leave it out, or add that.");
        }

        var mapper = Mapper(call);
        using var data = input.Open(call);
        using var maps = saved.Text(call) is { } path ? MapFile.Open(path) : null;
        var (vector, target) = steering.Read(call, data.Channels);
        var detector = new TargetDetector(vector, Options(call));
        var cube = data.LookCount > 1;

        LookAnswer<DetectionReport> Answer(int look, RangeProfile profile)
        {
            var map = maps is null ? mapper?.Map(profile, terminal.Cancellation) : Saved(maps, look);
            var report = new DetectionReport(look, profile.Channels, map, detector.Scan(profile, map, terminal.Cancellation));
            return new(report, json ? report.Json(everyCell) : Encoding.UTF8.GetBytes(cube ? report.Line() : report.Text()), report.Warnings);
        }

        var source = maps is not null ? $"regions of {Words.Printable(saved.Text(call)!)}"
            : mapper is not null ? $"regions of a map made by {MethodFlags.Describe(mapper.Options)}"
            : "a fixed window";
        var heading = json ? "" : $"{input.Describe(call, data)}\n{Describe(detector.Options)} for {target}\nTrained on {source}\n\n";
        var (found, tested) = (0L, 0L);
        foreach (var report in looks.Run(call, terminal, data, Answer, heading))
        {
            (found, tested) = (found + report.Detections.Length, tested + report.Tested);
        }

        if (!json)
        {
            var gap = found > 0 ? "\n" : "";
            terminal.WriteLine($"{gap}{Words.Count(found, "detection")} in {Words.Count(tested, "tested cell")}; Gaussian clutter alone would give {tested * detector.Options.FalseAlarmRate:g2} on average.");
        }

        return terminal.Outcome;
    }

    private static string Describe(DetectorOptions options) =>
        $"{options.Statistic switch { Statistic.Amf => "AMF", Statistic.Kelly => "Kelly's GLRT", _ => "ACE" }} at a false-alarm rate of {options.FalseAlarmRate:g},";

    private static ClutterMap Saved(MapFile maps, int look) =>
        maps.Read(maps.LookNumbers is [var only] ? only : look)
        ?? throw new BadDataException("This look failed when the map was made. Map it again, or leave out --map.");

    private DetectorOptions Options(ParseResult call) => new()
    {
        Statistic = (Statistic)(statistic.Choice(call) ?? 0),
        FalseAlarmRate = rate.Number(call) ?? new DetectorOptions().FalseAlarmRate,
        TrainingPerSide = method.TrainingPerSide.Integer(call),
        GuardPerSide = method.GuardPerSide.Integer(call) ?? 0,
    };

    /// <summary>The mapper for a map made on the spot, or null. Training and guard cells that are given also shape the paper's window.</summary>
    private ClutterMapper? Mapper(ParseResult call)
    {
        var (guided, given, defaults) = (training.Choice(call) is null or 0, method.Options(call), new ClassifierOptions());
        var windowless = given with { TrainingPerSide = defaults.TrainingPerSide, GuardPerSide = defaults.GuardPerSide };
        saved.RefuseUnless(call, guided, "--training map");
        return guided && saved.Text(call) is null ? new(given.Method == Method.Auto ? windowless : given)
            : windowless == defaults ? null
            : throw new ArgumentException("--method, --rank and the method's options would be ignored: they are for a map made on the spot. Leave them out, or leave out --map and --training.");
    }
}
