using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>What a person reads at the end of <c>detect</c>: the strongest targets, the totals, and what Auto chose.</summary>
internal sealed class DetectionSummary(RadarData data, int bins, double rate, bool isFrames)
{
    private const int MostRows = 30, MostPeriods = 15;

    private readonly Strongest<ListedTarget> strongest = new(MostRows);

    /// <summary>The strongest of a long recording are all from one moment, so each period of this many frames shows the frame with its own strongest.</summary>
    private readonly int period = ((data.LookCount - 1) / MostPeriods) + 1;

    private readonly ListedTarget[][] periods = [.. Enumerable.Repeat<ListedTarget[]>([], MostPeriods)];
    private readonly SortedDictionary<string, long> estimates = new(StringComparer.Ordinal), reasons = new(StringComparer.Ordinal);
    private long looks, looksWithTargets, targets, detections, tested, textured;

    private int RowsEachPeriod => MostRows / (((data.LookCount - 1) / period) + 1);

    private bool IsByPeriod => isFrames && data.LookCount > 1 && targets > MostRows;

    public static string Describe(DetectorOptions options) => options.Statistic switch
    {
        Statistic.Amf => "AMF",
        Statistic.Kelly => "Kelly's GLRT",
        Statistic.Ace => "ACE",
        Statistic.Cfar => "CFAR",
        _ => "Auto",
    } + $" at a false-alarm rate of {options.FalseAlarmRate:g}";

    public void Add(LookFindings findings)
    {
        var (result, count) = (findings.Result, findings.Targets.Count);
        (targets, detections, tested) = (targets + count, detections + result.Detections.Count, tested + result.Tested);
        looksWithTargets += Math.Min(1, count);
        foreach (var target in findings.Targets)
        {
            strongest.Add(target, target.Target.SinrDb);
        }

        ref var best = ref periods[looks++ / period];
        if (isFrames && count > 0 && (best is [] || findings.Targets.Max(row => row.Target.SinrDb) > best[0].Target.SinrDb))
        {
            best = [.. findings.Targets.OrderByDescending(row => row.Target.SinrDb).Take(RowsEachPeriod)];
        }

        foreach (var entry in result.Explained)
        {
            reasons[entry.Reason!] = reasons.GetValueOrDefault(entry.Reason!) + 1;
        }

        foreach (var choice in result.Choices)
        {
            estimates[choice.Estimate] = estimates.GetValueOrDefault(choice.Estimate) + choice.Cells.Length;
            textured += choice.Textured ? choice.Cells.Length : 0;
        }
    }

    public override string ToString()
    {
        var (chosen, explained) = (estimates.Values.Sum(), reasons.Values.Sum());
        var shares = estimates.OrderByDescending(entry => entry.Value).Take(3).Select(entry => $"{entry.Key} in {100.0 * entry.Value / chosen:0}%");
        var why = string.Join(", ", reasons.Select(entry => $"{entry.Key}: {entry.Value}"));
        return (targets > 0 ? $"{Listed()}\n" : "")
            + $"{Words.Count(targets, "target")} from {Words.Count(detections, "detection")} in {Words.Count(tested, "tested cell")}{(bins > 1 ? $" x {bins} bins" : "")}; "
            + $"clutter alone would give {tested * bins * rate:g2} on average.\n"
            + (isFrames && looks > 1 ? $"There is a target in {looksWithTargets} of {looks} frames.\n" : "")
            + (explained > 0 ? $"Put down to clutter: {Words.Count(explained, "strong return")} ({why}), which --json gives as explained.\n" : "")
            + (chosen > 0 && !isFrames ? $"Covariance: {string.Join("; ", shares)} of cells. Texture was allowed for in {100.0 * textured / chosen:0}%.\n" : "");
    }

    /// <summary>Rounds first, so that nothing reads −0.00.</summary>
    private static string Fixed(double? value, int digits) => value is { } known ? (Math.Round(known, digits) + 0.0).ToString($"F{digits}", null) : "";

    private string Listed()
    {
        ListedTarget[] shown = [.. (IsByPeriod ? periods.SelectMany(rows => rows) : strongest.Items).OrderBy(row => (row.Look, row.Target.PeakCell, row.Target.Bin))];
        var which = $"the {RowsEachPeriod} strongest of {(period > 1 ? $"one frame in every {period}" : "each frame")}";
        return Rows(shown) + (targets == shown.Length ? ""
            : IsByPeriod ? $"  These are {which}; --targets and --json give all {targets}.\n"
            : $"  and {targets - MostRows} weaker, which --targets and --json give.\n");
    }

    private string Rows(ListedTarget[] shown)
    {
        bool Any(Func<ListedTarget, double?> value) => shown.Any(row => value(row) is not null);
        var (frequencies, angles, rates) = (Any(row => row.Target.Frequency), Any(row => row.Target.AngleDegrees), Any(row => row.RangeRate));
        (string Heading, bool Applies, Func<ListedTarget, string> Text)[] all =
        [
            (isFrames ? ">frame" : ">look", data.LookCount > 1, row => $"{row.Look}"),
            (">time, s", isFrames && data is { LookCount: > 1, Radar.FrameIntervalSeconds: not null }, row => Fixed(row.Look * data.Radar!.FrameIntervalSeconds, 2)),
            (">seen in", shown.Any(row => row.FirstLook != row.LastLook), row => row.FirstLook == row.LastLook ? $"{row.Look}" : $"{row.FirstLook} to {row.LastLook}"),
            (">cells", true, row => $"{row.Target.Cells}"),
            (">peak", true, row => $"{row.Target.PeakCell}"),
            (">range, m", Any(row => row.RangeMetres), row => Fixed(row.RangeMetres, 2)),
            (">bin", bins > 1 && !frequencies && !angles, row => $"{row.Target.Bin}"),
            (">frequency", frequencies && !(isFrames && rates), row => Fixed(row.Target.Frequency, 3)),
            (">range rate, m/s", rates, row => Fixed(row.RangeRate, 2)),
            (">degrees", angles, row => Fixed(row.Target.AngleDegrees, 1)),
            (">elevation", Any(row => row.Target.ElevationDegrees), row => Fixed(row.Target.ElevationDegrees, 1)),
            (">SINR, dB", true, row => $"{row.Target.SinrDb:0.0}"),
        ];
        var columns = Array.FindAll(all, column => column.Applies);
        var table = new Table(Array.ConvertAll(columns, column => column.Heading));
        foreach (var row in shown)
        {
            table.Add(Array.ConvertAll(columns, column => column.Text(row)));
        }

        return table.ToString();
    }
}
