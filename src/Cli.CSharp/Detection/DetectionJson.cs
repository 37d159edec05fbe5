namespace RadarClutter.Cli;

/// <summary>One look of <c>detect --json</c>. Scripts depend on the fields: add, but never rename.</summary>
internal static class DetectionJson
{
    /// <param name="findings">What was found in the look.</param>
    /// <param name="warnings">The result's and the map's.</param>
    /// <param name="tests">Every test, if they were asked for.</param>
    public static byte[] Line(LookFindings findings, IReadOnlyList<string> warnings, IReadOnlyList<CellTest>? tests)
    {
        var result = findings.Result;
        int[] CellsThatAre(CellOutcome outcome) => [.. result.Untested.Where(test => test.Outcome == outcome).Select(test => test.Cell)];

        var line = JsonLine.Begin()
            .Add("look", findings.Look)
            .Add("targets", findings.Targets, (entry, listed) => Target(entry, listed))
            .Add("explained", findings.Explained, (entry, listed) => Target(entry, listed).Add("reason", listed.Target.Reason))
            .Add("detections", result.Detections, Test)
            .Add("tested", result.Tested)
            .Add("tooFewCells", CellsThatAre(CellOutcome.TooFewCells))
            .Add("singular", CellsThatAre(CellOutcome.Singular))
            .Add("estimates", result.Choices, Choice)
            .Add("warnings", warnings);
        return (tests is null ? line : line.Add("cells", [.. tests.Where(test => test.Statistic is not null)], Test)).Finish();
    }

    private static JsonLine Target(JsonLine line, ListedTarget listed) => line
        .Add("look", listed.Look)
        .Add("firstLook", listed.FirstLook)
        .Add("lastLook", listed.LastLook)
        .Add("cells", listed.Target.Cells)
        .Add("peakCell", listed.Target.PeakCell)
        .Add("bin", listed.Target.Bin)
        .Add("frequency", listed.Target.Frequency ?? double.NaN)
        .Add("angleDegrees", listed.Target.AngleDegrees ?? double.NaN)
        .Add("sinrDb", listed.Target.SinrDb)
        .Add("rangeMetres", listed.RangeMetres ?? double.NaN)
        .Add("rangeRateMetresPerSecond", listed.RangeRate ?? double.NaN)
        .Add("elevationDegrees", listed.Target.ElevationDegrees ?? double.NaN);

    private static void Test(JsonLine line, CellTest test) => line
        .Add("cell", test.Cell)
        .Add("bin", test.Bin)
        .Add("statistic", test.Statistic!.Value)
        .Add("threshold", test.Threshold!.Value)
        .Add("trainingCount", test.TrainingCount)
        .Add("sinrDb", test.SinrDb!.Value);

    private static void Choice(JsonLine line, CovarianceChoice choice) => line
        .Add("cells", choice.Cells)
        .Add("estimate", choice.Estimate)
        .Add("trainingCount", choice.TrainingCount)
        .Add("rank", choice.Rank)
        .Add("loading", choice.Loading)
        .Add("textured", choice.Textured);
}
