namespace RadarClutter.Cli;

/// <summary>What <c>detect</c> keeps of one look. The powers and the tests are there only if they will be drawn or printed.</summary>
internal sealed record LookFindings(
    int Look, DetectionResult Result, IReadOnlyList<ListedTarget> Targets, ClutterMap? Map, double[]? PowersDb, IReadOnlyList<CellTest>? Tests);
