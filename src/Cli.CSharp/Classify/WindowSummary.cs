using System.Text;

namespace RadarClutter.Cli;

/// <summary>One window's result for a person: the decision and the cells to train on first, then the evidence.</summary>
internal static class WindowSummary
{
    public static string Text(ClassifierOptions options, Classification result)
    {
        var text = new StringBuilder();
        void Line(string line) => text.Append(line).Append('\n');

        Line($"Cells under test (CUT) {result.Cut}, training cells {Sides(result)} (a:b is a to b-1, counted from 0)");
        Line($"{MethodFlags.Describe(options)}, clutter rank {result.Rank} ({(options.Rank is null ? "estimated" : "given")}){Words.Assumptions(result.Spiky, result.NeighbourCorrelation)}");
        Line("");
        Line(Decision(result));
        Line(Advice(result));
        if (options.Structure == CovarianceStructure.Auto)
        {
            Line($"The structure that fits best is {Names.Of(result.Structure)}.");
        }

        if (result.Target is { } target)
        {
            Line($"{Finding(target)}{(target.Tested ? $", at a false-alarm rate of {options.TargetFalseAlarmRate ?? 1e-3}" : "")}.");
        }

        if (result.Target is { Detected: true, Amplitudes: var amplitudes })
        {
            Line($"Its power in each cell under test, summed over the channels, in dB: {string.Join(", ", amplitudes.Select(Decibels))}.");
        }

        if (result.Discretes.Count > 0)
        {
            Line($"Left out as discretes (lone strong cells, such as targets): {string.Join(", ", result.Discretes)}.");
        }

        if (result.BlankedCells.Count > 0)
        {
            Line($"Left out as blanked (all zero): {Words.Runs(result.BlankedCells)}.");
        }

        Line("");
        Line(Regions(result).ToString());
        return text.Append(Scores(result).ToString()).ToString();
    }

    private static string Finding(WindowTarget target) =>
        !target.Tested ? "Not tested for a target"
        : target.Detected ? $"Target detected: the statistic is {target.Statistic:0.00}, over the threshold of {target.Threshold:0.00}"
        : $"No target: the statistic is {target.Statistic:0.00}, under the threshold of {target.Threshold:0.00}";

    private static string Decibels(System.Numerics.Complex amplitude) => amplitude == 0 ? "none" : $"{20 * Math.Log10(amplitude.Magnitude):0.0}";

    private static string Sides(Classification result) =>
        result.Leading.Length == 0 ? $"{result.Lagging}" : result.Lagging.Length == 0 ? $"{result.Leading}" : $"{result.Leading} and {result.Lagging}";

    private static string Decision(Classification result) => result.Hypothesis switch
    {
        Hypothesis.Homogeneous => "Homogeneous: the training cells have the same clutter as the CUT.",
        Hypothesis.PartiallyHomogeneous => "Partially homogeneous: the training cells agree with each other, but not with the CUT.",
        Hypothesis.Heterogeneous => "Heterogeneous: the training cells agree with each other, but not with the CUT.",
        Hypothesis.OneEdge => $"One clutter edge, {Place(result.Edges[0])}.",
        Hypothesis.TwoEdges => $"Two clutter edges, {Place(result.Edges[0])} and {Place(result.Edges[1])}.",
        Hypothesis.HeterogeneousEdge => $"Heterogeneous with an edge: no training cell matches the CUT, and they change {Place(result.Edges[0])}.",
        _ => $"{result}.",
    };

    private static string Place(int edge) => $"between cells {edge - 1} and {edge}";

    private static string Advice(Classification result) =>
        result.TrainingCells.Count > 0
            ? $"Train on {result.TrainingCells.Count} of the {result.Leading.Length + result.Lagging.Length} training cells: {Words.Runs(result.TrainingCells)}."
            : result.Regions is [{ Variation: Variation.Power }, { HoldsCut: true }]
            ? "No training cell has the CUT's covariance. They differ from it in power alone, which a scale-invariant detector such as ACE tolerates."
            : "No training cell has the CUT's covariance, so a detector trained on them would be mismatched.";

    private static Table Regions(Classification result)
    {
        var table = new Table("region's cells", ">power, dB", "against the CUT");
        foreach (var region in result.Regions)
        {
            table.Add(Words.Runs(region.Cells), $"{region.PowerDb:0.0}", region.HoldsCut ? "holds the CUT" : Difference(region));
        }

        return table;
    }

    private static string Difference(WindowRegion region) =>
        $"{Math.Abs(region.RelativePowerDb):0.0} dB {(region.RelativePowerDb < 0 ? "weaker" : "stronger")}, " + region.Variation switch
        {
            Variation.Power => "differs in power alone",
            Variation.Directional => "same directions with other gains",
            _ => "a covariance of its own",
        };

    private static Table Scores(Classification result)
    {
        var table = new Table("hypothesis", ">score", "(the least wins)");
        var least = double.MaxValue;
        foreach (var score in result.Scores)
        {
            least = Math.Min(least, score.Score);
        }

        foreach (var score in result.Scores)
        {
            var standing = score.Hypothesis == result.Hypothesis ? $"chosen, by a margin of {result.Margin:0.0}" : $"+{score.Score - least:0.0}";
            table.Add(Words.Name(score.Hypothesis), $"{score.Score:0.0}", standing);
        }

        return table;
    }
}
