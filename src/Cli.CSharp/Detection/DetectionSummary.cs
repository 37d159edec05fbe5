namespace RadarClutter.Cli;

/// <summary>What a person reads at the end of <c>detect</c>: the strongest targets, the totals, and what Auto chose.</summary>
internal sealed class DetectionSummary(TargetDetector detector, bool cube)
{
    private const int MostRows = 30;

    private readonly PriorityQueue<ListedTarget, double> strongest = new();
    private readonly SortedDictionary<string, long> estimates = new(StringComparer.Ordinal);
    private long targets, detections, tested, textured;

    public static string Describe(DetectorOptions options) => options.Statistic switch
    {
        Statistic.Amf => "AMF",
        Statistic.Kelly => "Kelly's GLRT",
        Statistic.Ace => "ACE",
        _ => "Auto",
    } + $" at a false-alarm rate of {options.FalseAlarmRate:g}";

    public void Add(DetectionResult result, IReadOnlyList<ListedTarget> listed)
    {
        (targets, detections, tested) = (targets + listed.Count, detections + result.Detections.Count, tested + result.Tested);
        foreach (var target in listed)
        {
            strongest.Enqueue(target, target.Target.SinrDb);
            if (strongest.Count > MostRows)
            {
                strongest.Dequeue();
            }
        }

        foreach (var choice in result.Choices)
        {
            estimates[choice.Estimate] = estimates.GetValueOrDefault(choice.Estimate) + choice.Cells.Length;
            textured += choice.Textured ? choice.Cells.Length : 0;
        }
    }

    public override string ToString()
    {
        var (bins, chosen) = (detector.Bank.Count, estimates.Values.Sum());
        var rest = targets > MostRows ? $"  and {targets - MostRows} weaker, which --targets and --json give.\n" : "";
        var shares = estimates.OrderByDescending(entry => entry.Value).Take(3).Select(entry => $"{entry.Key} in {100.0 * entry.Value / chosen:0}%");
        return (targets > 0 ? $"{Rows()}{rest}\n" : "")
            + $"{Words.Count(targets, "target")} from {Words.Count(detections, "detection")} in {Words.Count(tested, "tested cell")}{(bins > 1 ? $" x {bins} bins" : "")}; "
            + $"clutter alone would give {tested * bins * detector.Options.FalseAlarmRate:g2} on average.\n"
            + (chosen > 0 ? $"Covariance: {string.Join("; ", shares)} of cells. Texture was allowed for in {100.0 * textured / chosen:0}%.\n" : "");
    }

    private Table Rows()
    {
        var bank = detector.Bank;
        ListedTarget[] shown = [.. strongest.UnorderedItems.Select(item => item.Element).OrderBy(row => (row.Look, row.Target.PeakCell, row.Target.Bin))];
        var (frequencies, angles) = (bank.Frequency(0) is not null, bank.AngleDegrees(0) is not null);
        (string Heading, bool Applies, Func<ListedTarget, string> Text)[] all =
        [
            (">look", cube, row => $"{row.Look}"),
            (">seen in", shown.Any(row => row.FirstLook != row.LastLook), row => row.FirstLook == row.LastLook ? $"{row.Look}" : $"{row.FirstLook} to {row.LastLook}"),
            (">cells", true, row => $"{row.Target.Cells}"),
            (">peak", true, row => $"{row.Target.PeakCell}"),
            (">bin", bank.Count > 1 && !frequencies && !angles, row => $"{row.Target.Bin}"),
            (">frequency", frequencies, row => $"{Math.Round(row.Target.Frequency!.Value, 3) + 0.0:0.000}"),
            (">degrees", angles, row => $"{row.Target.AngleDegrees:0.0}"),
            (">SINR, dB", true, row => $"{row.Target.SinrDb:0.0}"),
        ];
        var columns = Array.FindAll(all, column => column.Applies);
        var table = new Table(Array.ConvertAll(columns, column => column.Heading));
        foreach (var row in shown)
        {
            table.Add(Array.ConvertAll(columns, column => column.Text(row)));
        }

        return table;
    }
}
