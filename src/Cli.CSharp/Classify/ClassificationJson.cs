namespace RadarClutter.Cli;

/// <summary>The fields of <c>classify --json</c>. Scripts depend on them: add, but never rename.</summary>
internal static class ClassificationJson
{
    public static byte[] Line(int look, Method method, Classification result)
    {
        var line = JsonLine.Begin()
            .Add("look", look)
            .Add("method", Words.Name(method))
            .Add("hypothesis", Words.Name(result.Hypothesis))
            .Add("rank", result.Rank)
            .Add("edges", result.Edges)
            .Add("trainingCells", result.TrainingCells)
            .Add("margin", result.Margin)
            .Add("scores", result.Scores, Score)
            .Add("cut", result.Cut)
            .Add("regions", result.Regions, Region)
            .Add("discretes", result.Discretes)
            .Add("blankedCells", result.BlankedCells)
            .Add("spiky", result.Spiky)
            .Add("neighbourCorrelation", result.NeighbourCorrelation)
            .Add("warnings", result.Warnings)
            .Add("structure", Names.Of(result.Structure));
        return (result.Target is { } target ? line.AddObject("target", target, Target) : line).Finish();
    }

    private static void Target(JsonLine line, WindowTarget target) =>
        line.Add("tested", target.Tested)
            .Add("detected", target.Detected)
            .Add("statistic", target.Statistic)
            .Add("threshold", target.Threshold)
            .Add("amplitudes", target.Amplitudes, (item, amplitude) => item.Add("real", amplitude.Real).Add("imaginary", amplitude.Imaginary));

    private static void Score(JsonLine line, HypothesisScore score) =>
        line.Add("hypothesis", Words.Name(score.Hypothesis))
            .Add("logLikelihood", score.LogLikelihood)
            .Add("parameters", score.Parameters)
            .Add("score", score.Score)
            .Add("splits", score.Splits);

    private static void Region(JsonLine line, WindowRegion region) =>
        line.Add("cells", region.Cells)
            .Add("holdsCut", region.HoldsCut)
            .Add("variation", region.Variation is { } variation ? Words.Name(variation) : null)
            .Add("powerDb", region.PowerDb)
            .Add("relativePowerDb", region.RelativePowerDb)
            .Add("noisePower", region.NoisePower)
            .Add("clutterEigenvalues", region.ClutterEigenvalues)
            .Add("gains", region.Gains);
}
