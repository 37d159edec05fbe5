namespace RadarClutter.Cli;

/// <summary>What <c>detect</c> keeps of one look. The map, the powers and the tests are there only if they will be drawn.</summary>
internal sealed class LookFindings(int look, DetectionResult result, Func<Target, ListedTarget> listed)
{
    public int Look => look;

    public DetectionResult Result => result;

    public IReadOnlyList<ListedTarget> Targets { get; } = [.. result.Targets.Select(listed)];

    public IReadOnlyList<ListedTarget> Explained { get; } = [.. result.Explained.Select(listed)];

    public ClutterMap? Map { get; init; }

    public double[]? PowersDb { get; init; }

    public IReadOnlyList<CellTest>? Tests { get; init; }
}
