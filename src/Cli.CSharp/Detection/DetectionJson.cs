namespace RadarClutter.Cli;

/// <summary>One look of <c>detect --json</c>. Scripts depend on the fields: add, but never rename.</summary>
internal static class DetectionJson
{
    /// <param name="look">The look's number in the file.</param>
    /// <param name="result">What was found in it.</param>
    /// <param name="targets">Its targets.</param>
    /// <param name="warnings">The result's and the map's.</param>
    /// <param name="tests">Every test, if they were asked for.</param>
    public static byte[] Line(int look, DetectionResult result, IReadOnlyList<ListedTarget> targets, IReadOnlyList<string> warnings, IReadOnlyList<CellTest>? tests)
    {
        int[] CellsThatAre(CellOutcome outcome) => [.. result.Untested.Where(test => test.Outcome == outcome).Select(test => test.Cell)];

        var line = JsonLine.Begin()
            .Add("look", look)
            .Add("targets", targets, Target)
            .Add("detections", result.Detections, Test)
            .Add("tested", result.Tested)
            .Add("tooFewCells", CellsThatAre(CellOutcome.TooFewCells))
            .Add("singular", CellsThatAre(CellOutcome.Singular))
            .Add("estimates", result.Choices, Choice)
            .Add("warnings", warnings);
        return (tests is null ? line : line.Add("cells", [.. tests.Where(test => test.Statistic is not null)], Test)).Finish();
    }

    private static void Target(JsonLine line, ListedTarget listed) => line
        .Add("look", listed.Look)
        .Add("firstLook", listed.FirstLook)
        .Add("lastLook", listed.LastLook)
        .Add("cells", listed.Target.Cells)
        .Add("peakCell", listed.Target.PeakCell)
        .Add("bin", listed.Target.Bin)
        .Add("frequency", listed.Target.Frequency ?? double.NaN)
        .Add("angleDegrees", listed.Target.AngleDegrees ?? double.NaN)
        .Add("sinrDb", listed.Target.SinrDb);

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
