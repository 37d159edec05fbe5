namespace RadarClutter;

/// <summary>What a <see cref="TargetDetector"/> found in one profile. Immutable.</summary>
public sealed class DetectionResult
{
    private IReadOnlyList<Target>? targets;
    private IReadOnlyList<CellTest>? detections, untested;
    private IReadOnlyList<CovarianceChoice>? choices;

    internal DetectionResult(Core.DetectionResult inner) => Inner = inner;

    /// <summary>One entry for each target, in range order.</summary>
    public IReadOnlyList<Target> Targets => targets ??= [.. Inner.Targets.Select(target => new Target(target))];

    /// <summary>Every cell and bin above its threshold, by cell and then by bin.</summary>
    public IReadOnlyList<CellTest> Detections => detections ??= [.. Inner.Detections.Select(test => new CellTest(test))];

    /// <summary>The number of cells that were tested.</summary>
    public int Tested => Inner.Tested;

    /// <summary>The other cells, each with the reason, in range order.</summary>
    public IReadOnlyList<CellTest> Untested => untested ??= [.. Inner.Untested.Select(test => new CellTest(test))];

    /// <summary>What Auto chose, in range order. Empty for the other detectors, which take the sample covariance.</summary>
    public IReadOnlyList<CovarianceChoice> Choices => choices ??= [.. Inner.Choices.Select(choice => new CovarianceChoice(choice))];

    /// <summary>What a person should know before trusting the result. A map has warnings of its own.</summary>
    public IReadOnlyList<string> Warnings => Inner.Warnings;

    internal Core.DetectionResult Inner { get; }

    /// <summary>The numbers of targets, detections and tested cells.</summary>
    public override string ToString() => Inner.ToString();
}
