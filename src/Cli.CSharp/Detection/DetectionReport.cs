namespace RadarClutter.Cli;

/// <summary>One look's tests, for a person and for <c>detect --json</c>. Scripts depend on the fields: add, but never rename.</summary>
internal sealed class DetectionReport
{
    private const int MostRows = 100;
    private const int MostInLine = 16;

    private readonly int look;
    private readonly IReadOnlyList<CellTest> tests;
    private readonly int[] tooFew, singular;

    public DetectionReport(int look, int channels, ClutterMap? map, IReadOnlyList<CellTest> tests)
    {
        int[] CellsThatAre(CellOutcome outcome) => [.. tests.Where(test => test.Outcome == outcome).Select(test => test.Cell)];

        (this.look, this.tests) = (look, tests);
        (tooFew, singular) = (CellsThatAre(CellOutcome.TooFewCells), CellsThatAre(CellOutcome.Singular));
        Detections = [.. tests.Where(test => test.Outcome == CellOutcome.Detected)];
        Warnings = [.. Untested(channels, map is not null), .. map is null ? [] : Doubts(channels, map)];
    }

    public CellTest[] Detections { get; }

    public int Tested => tests.Count - tooFew.Length - singular.Length;

    public string[] Warnings { get; }

    public byte[] Json(bool everyCell)
    {
        var line = JsonLine.Begin()
            .Add("look", look)
            .Add("detections", Detections, Test)
            .Add("tested", Tested)
            .Add("tooFewCells", tooFew)
            .Add("singular", singular)
            .Add("warnings", Warnings);
        return (everyCell ? line.Add("cells", [.. tests.Where(test => test.Statistic is not null)], Test) : line).Finish();
    }

    public string Line() => Detections.Length == 0 ? "" : $"look {look}: {Words.Some([.. Detections.Select(test => test.Cell)], MostInLine)}\n";

    public string Text()
    {
        var table = new Table(">cell", ">statistic", ">threshold", ">training cells");
        foreach (var test in Detections.Take(MostRows))
        {
            table.Add($"{test.Cell}", $"{test.Statistic:g4}", $"{test.Threshold:g4}", $"{test.TrainingCount}");
        }

        return Detections.Length == 0 ? "" : $"{table}{(Detections.Length > MostRows ? $"  and {Detections.Length - MostRows} more, which --json gives.\n" : "")}";
    }

    private static void Test(JsonLine line, CellTest test) =>
        line.Add("cell", test.Cell).Add("statistic", test.Statistic!.Value).Add("threshold", test.Threshold!.Value).Add("trainingCount", test.TrainingCount);

    private static IEnumerable<string> Doubts(int channels, ClutterMap map)
    {
        foreach (var warning in map.Warnings)
        {
            yield return warning;
        }

        if (map.Channels != channels)
        {
            yield return $"The map was made from {Words.Count(map.Channels, "channel")}, and the data has {channels}. Check that it is a map of this scene.";
        }

        if (map.Spiky)
        {
            yield return "The clutter is spiky, and the thresholds are for Gaussian clutter: false alarms may be more frequent than asked. Kelly's test suffers least in clutter of low rank, and ACE in clutter that fills every channel.";
        }

        if (map.NeighbourCorrelation > 0)
        {
            yield return "The thresholds are for independent cells, and these are correlated. Keep a target out of its own training cells with --guard-per-side.";
        }
    }

    private IEnumerable<string> Untested(int channels, bool guided)
    {
        if (tooFew.Length > 0)
        {
            yield return $"Cells {Words.Runs(tooFew)} were not tested: each needs {channels} training cells, one for each channel, and its "
                + (guided ? "region has too few. Take fewer channels with --slice, or use --training window." : "window has too few. Raise --training-per-side.");
        }

        if (singular.Length > 0)
        {
            yield return $"Cells {Words.Runs(singular)} were not tested: their training cells do not span every channel. Leave out dead or repeated channels with --slice.";
        }
    }
}
