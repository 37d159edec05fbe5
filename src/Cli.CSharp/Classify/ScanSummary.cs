namespace RadarClutter.Cli;

/// <summary>A cube's results for a person: a line for each look, then how often each hypothesis won.</summary>
internal sealed class ScanSummary
{
    private readonly int[] wins = new int[Enum.GetValues<Hypothesis>().Length];

    public static string Heading(ClassifierOptions options, CellRange cut) =>
        $"Cells under test {cut}, {options.TrainingPerSide} training cells a side (a:b is a to b-1, counted from 0)\n{MethodFlags.Describe(options)}\n\n";

    public static string Line(int look, Classification result)
    {
        var edges = result.Edges.Count > 0 ? $" at {string.Join(" and ", result.Edges)}" : "";
        var discretes = result.Discretes.Count > 0 ? $"; discretes {string.Join(", ", result.Discretes)}" : "";
        return $"look {look}: {Words.Name(result.Hypothesis)}{edges}; rank {result.Rank}; margin {result.Margin:0.0}; train on {Words.Runs(result.TrainingCells)}{discretes}\n";
    }

    public void Count(Classification result) => wins[(int)result.Hypothesis]++;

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
        return $"\n{table}";
    }
}
