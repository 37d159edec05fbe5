namespace RadarClutter.Cli;

/// <summary>A cube's results for a person: a line for each look, then how often each hypothesis won.</summary>
internal sealed class ScanSummary
{
    private readonly int[] wins = new int[Enum.GetValues<Hypothesis>().Length];
    private int steered, tested, targets;

    public static string Heading(ClassifierOptions options, CellRange cut) =>
        $"Cells under test {cut}, {options.TrainingPerSide} training cells a side (a:b is a to b-1, counted from 0)\n{MethodFlags.Describe(options)}\n\n";

    public static string Line(int look, Classification result)
    {
        var edges = result.Edges.Count > 0 ? $" at {string.Join(" and ", result.Edges)}" : "";
        var discretes = result.Discretes.Count > 0 ? $"; discretes {string.Join(", ", result.Discretes)}" : "";
        var structure = result.Structure == CovarianceStructure.Hermitian ? "" : $"; {Names.Of(result.Structure)}";
        var target = result.Target switch
        {
            null => "",
            { Tested: false } => "; not tested for a target",
            var test => $"; {(test.Detected ? "target" : "no target")} (statistic {test.Statistic:0.00}, threshold {test.Threshold:0.00})",
        };
        return $"look {look}: {Words.Name(result.Hypothesis)}{edges}; rank {result.Rank}; margin {result.Margin:0.0}; train on {Words.Runs(result.TrainingCells)}{discretes}{structure}{target}\n";
    }

    public void Count(Classification result)
    {
        wins[(int)result.Hypothesis]++;
        steered += result.Target is null ? 0 : 1;
        tested += result.Target is { Tested: true } ? 1 : 0;
        targets += result.Target is { Detected: true } ? 1 : 0;
    }

    public string Totals(int looks)
    {
        var table = new Table("hypothesis", ">looks", ">share");
        void Row(string name, int count)
        {
            if (count > 0)
            {
                table.Add(name, $"{count}", $"{100.0 * count / looks:0.0}%");
            }
        }

        for (var i = 0; i < wins.Length; i++)
        {
            Row(Words.Name((Hypothesis)i), wins[i]);
        }

        Row("failed", looks - wins.Sum());
        return $"\n{table}{(steered > 0 ? $"\nA target was detected in {targets} of the {Words.Count(tested, "look")} that could be tested.\n" : "")}";
    }
}
