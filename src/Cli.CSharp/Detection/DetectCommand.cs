using System.CommandLine;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary><c>clutter detect</c>: tests every cell of each look for a target, with training cells that a map chooses.</summary>
internal sealed class DetectCommand : Subcommand
{
    private readonly InputFlags input;
    private readonly SteeringFlags steering;
    private readonly Flag statistic, rate, training, saved;
    private readonly MethodFlags method;
    private readonly JoinFlags join;
    private readonly LookLoop looks;
    private readonly ImageDetection image;
    private readonly FrameDetection frames;
    private readonly Switch allCells;
    private readonly OutputFlag targets, plot;

    public DetectCommand()
        : base("detect", "Find targets with an adaptive detector that is trained on each cell's own region")
    {
        input = new(Command);
        steering = new(Command);

        // The choices stand in the order of their enumeration.
        statistic = new(Command, "--detector", "amf|kelly|ace|auto|cfar", "Auto holds its rate in textured clutter and with few cells; cfar is the usual FFT and cell average, with no map [default: auto; amf for one steering vector]");
        rate = new(Command, "--false-alarm-rate", "P", "The chance that a cell of clutter is called a target in one bin [default: 1e-6]");
        targets = new(Command, "--targets", ".csv", "Save a table with a row for each target");
        plot = new(Command, "--plot", ".svg", "Draw the targets on range against Doppler or angle, on the scan for a cube, or on range against time for many frames");
        training = new(Command, "--training", "map|window", "Train on the nearest cells of the same region, or on those around the cell, with no map [default: map]");
        saved = new(Command, "--map", "FILE", "A map from 'clutter map --out'; one of a single look serves every look [default: made on the spot]");
        join = new(Command);
        method = new(Command, "--edge-false-alarm-rate", maps: true);
        looks = new(Command);
        image = new(Command, input, looks);
        frames = new(Command, input, looks);
        allCells = new(Command, "--all-cells", "With --json: add every cell's statistic and threshold, not just the detections'");
    }

    protected override int Run(ParseResult call, Terminal terminal)
    {
        if (image.Applies(call))
        {
            return image.Run(call, terminal, statistic, rate, targets, plot);
        }

        if (allCells.IsOn(call) && !looks.Json(call))
        {
            throw new ArgumentException("--all-cells would be ignored: it is for --json. Leave it out, or add that.");
        }

        var (mapper, source) = (Mapper(call), input.Path(call));
        string?[] inputs = [source, input.RadarPath(call), saved.Text(call), steering.Path(call)];
        var tablePath = targets.Path(call, inputs);
        var files = new DetectionFiles(source, tablePath, plot.Path(call, [.. inputs, tablePath]));
        terminal.OutlivesPipe = (files.Table ?? files.Plot) is not null;

        using var data = input.Open(call);
        if (data.Pulses > 0 && !steering.IsGiven(call))
        {
            frames.Run(call, terminal, data, Options(call, Statistic.Auto), files);
        }
        else
        {
            FrameDetection.RefuseForDwells(call, data);
            RunDwells(call, terminal, data, mapper, files);
        }

        return terminal.Outcome;
    }

    private void RunDwells(ParseResult call, Terminal terminal, RadarData data, ClutterMapper? mapper, DetectionFiles files)
    {
        var (json, everyCell, units) = (looks.Json(call), allCells.IsOn(call), new Units(call, data));
        using var maps = saved.Text(call) is { } path ? MapFile.Open(path) : null;
        var (bank, sought) = steering.Read(call, data);
        var detector = new TargetDetector(bank, Options(call, bank.Count > 1 ? Statistic.Auto : Statistic.Amf));
        var picture = files.Plot is null ? null : new DwellPicture(data, bank);

        var savedScan = SavedScan(maps, data);
        join.Check(call, mapper, savedScan is not null);
        if (data.Pulses > 0 && call.GetResult("--join") is not null)
        {
            throw new ArgumentException("--join is for looks of channels, and these are frames. Leave it out, or name their pulses and antennas channel in --axes.");
        }

        if (everyCell && (savedScan is not null || join.IsAdjacent(call)))
        {
            throw new ArgumentException("--all-cells is for looks that are tested apart, and these are joined. Leave it out, or use a map made without --join adjacent.");
        }

        var threads = looks.Threads(call, data, data.Cells);
        LookMaps? made = null;
        Dictionary<int, DetectionResult?> joined = [];

        LookAnswer<LookFindings> Answer(int look, RangeProfile profile, IReadOnlyList<string> faults)
        {
            // A look that failed in a joined scan is tested alone, which gives its error.
            var (map, inScan) = (maps is null ? made?.Of(look, profile) : Saved(maps, look), joined.GetValueOrDefault(look));
            var result = inScan ?? detector.Detect(profile, map, terminal.Cancellation);
            var tests = everyCell || picture is { NeedsTests: true } ? detector.Scan(profile, map, terminal.Cancellation) : null;
            ListedTarget Listed(Target target) =>
                inScan is null ? new(target, look, look, look, units) : new(target, look, data.LookNumber(target.FirstLook), data.LookNumber(target.LastLook), units);
            var findings = new LookFindings(look, result, Listed) { Map = map, PowersDb = picture is null ? null : profile.PowersDb(), Tests = tests };
            string[] warnings = [.. faults, .. result.Warnings, .. map?.Warnings ?? []];
            return new(findings, json ? DetectionJson.Line(findings, warnings, everyCell ? tests : null) : [], warnings);
        }

        var test = $"{DetectionSummary.Describe(detector.Options)}, for {sought}";
        IEnumerable<LookFindings> Work()
        {
            made = mapper is null ? null : join.Open(call, terminal, data, mapper, threads);
            if ((made?.Scan?.Looks ?? savedScan) is { } scan)
            {
                joined = detector.DetectJoined(index => LookMaps.Readable(() => data.ReadLook(index)), scan, join.Wraps(call), threads, terminal.Cancellation)
                    .Index().ToDictionary(look => data.LookNumber(look.Index), look => look.Item);
            }

            var trained = maps is not null ? $"{(savedScan is null ? "regions" : "areas")} of {Words.Printable(saved.Text(call)!)}"
                : made is not null ? $"{(made.Scan is { } whole ? Words.Count(whole.Areas.Count, "area") : "regions")} of a map made by {made.Description}"
                : "a fixed window";
            return looks.Run(call, terminal, data, Answer, json ? "" : $"{input.Describe(call, data)}\n{test}\nTrained on {trained}\n\n");
        }

        var summary = new DetectionSummary(data, bank.Count, detector.Options.FalseAlarmRate, isFrames: false);
        files.Write(Work, summary, picture, $"{data.Description}; {test}", withUnits: data.Pulses > 0 || input.RadarPath(call) is not null);
        terminal.Write(json ? "" : summary.ToString());
    }

    /// <summary>The saved map of each look of a cube, if they were joined into areas.</summary>
    private static ClutterMap?[]? SavedScan(MapFile? maps, RadarData data)
    {
        ClutterMap? Readable(int index)
        {
            try
            {
                return maps!.Read(data.LookNumber(index));
            }
            catch (RadarFileException)
            {
                // It is reported when the command comes to that look.
                return null;
            }
        }

        if (maps is not { LookNumbers.Count: > 1 } || data.LookCount < 2)
        {
            return null;
        }

        var all = Enumerable.Range(0, data.LookCount).Select(Readable);
        return all.FirstOrDefault(map => map is not null)?.Regions[0].Area is null ? null : [.. all];
    }

    private static ClutterMap Saved(MapFile maps, int look) =>
        maps.Read(maps.LookNumbers is [var only] ? only : look)
        ?? throw new BadDataException("This look failed when the map was made. Map it again, or leave out --map.");

    private DetectorOptions Options(ParseResult call, Statistic unlessTold) => new()
    {
        Statistic = (Statistic?)statistic.Choice(call) ?? unlessTold,
        FalseAlarmRate = rate.Number(call) ?? new DetectorOptions().FalseAlarmRate,
        TrainingPerSide = method.TrainingPerSide.Integer(call),
        GuardPerSide = method.GuardPerSide.Integer(call) ?? 0,
    };

    /// <summary>The mapper for a map made on the spot, or null. Training and guard cells that are given also shape the paper's window.</summary>
    private ClutterMapper? Mapper(ParseResult call)
    {
        var (guided, given, defaults) = (training.Choice(call) is null or 0, method.Options(call), new ClassifierOptions());
        var windowless = given with { TrainingPerSide = defaults.TrainingPerSide, GuardPerSide = defaults.GuardPerSide };
        if (statistic.Choice(call) == (int)Statistic.Cfar)
        {
            return windowless == defaults && (training.Text(call) ?? saved.Text(call)) is null ? null : throw new ArgumentException(
                "--map, --training and the options of a map would be ignored: --detector cfar trains on the cells around, with no map. Leave them out, or choose another detector.");
        }

        saved.RefuseUnless(call, guided, "--training map");
        return guided && saved.Text(call) is null ? new(given.Method == Method.Auto ? windowless : given)
            : windowless == defaults ? null
            : throw new ArgumentException("--method, --rank and the method's options would be ignored: they are for a map made on the spot. Leave them out, or leave out --map and --training.");
    }
}
