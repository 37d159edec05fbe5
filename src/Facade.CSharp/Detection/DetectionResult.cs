namespace RadarClutter;

/// <summary>What a <see cref="TargetDetector"/> found in one profile. Immutable.</summary>
public sealed class DetectionResult
{
    private IReadOnlyList<Target>? targets, explained;
    private IReadOnlyList<CellTest>? detections, untested;
    private IReadOnlyList<CovarianceChoice>? choices;
    private readonly bool madeMap;

    /// <param name="inner">The core's result.</param>
    /// <param name="madeMap">Whether the call made the map, so that its warnings reach the caller in no other way.</param>
    internal DetectionResult(Core.DetectionResult inner, bool madeMap = false) => (Inner, this.madeMap) = (inner, madeMap);

    /// <summary>One entry for each target, in range order.</summary>
    public IReadOnlyList<Target> Targets => targets ??= [.. Inner.Targets.Select(target => new Target(target))];

    /// <summary>
    /// The returns that cell-averaging CFAR finds with 10 dB to spare, and that Auto puts down to clutter, each with its
    /// <see cref="Target.Reason"/>. Empty for the other detectors.
    /// </summary>
    public IReadOnlyList<Target> Explained => explained ??= [.. Inner.Explained.Select(target => new Target(target))];

    /// <summary>The map that the training cells were chosen by; null if there was none.</summary>
    public ClutterMap? Map => field ??= Inner.Map is { } map ? new(map.Value) : null;

    /// <summary>Every cell and bin above its threshold, by cell and then by bin.</summary>
    public IReadOnlyList<CellTest> Detections => detections ??= [.. Inner.Detections.Select(test => new CellTest(test))];

    /// <summary>The number of cells that were tested.</summary>
    public int Tested => Inner.Tested;

    /// <summary>The other cells, each with the reason, in range order.</summary>
    public IReadOnlyList<CellTest> Untested => untested ??= [.. Inner.Untested.Select(test => new CellTest(test))];

    /// <summary>What Auto chose, in range order. Empty for the other detectors, which take the sample covariance or none.</summary>
    public IReadOnlyList<CovarianceChoice> Choices => choices ??= [.. Inner.Choices.Select(choice => new CovarianceChoice(choice))];

    /// <summary>What a person should know before trusting the result. If the call made its own map, that map's warnings come last.</summary>
    public IReadOnlyList<string> Warnings => field ??= madeMap && Map is { } map ? [.. Inner.Warnings, .. map.Warnings] : Inner.Warnings;

    internal Core.DetectionResult Inner { get; }

    /// <summary>The numbers of targets, detections and tested cells.</summary>
    public override string ToString() => Inner.ToString();
}
