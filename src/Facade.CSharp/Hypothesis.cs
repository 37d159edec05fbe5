namespace RadarClutter;

// The numbers of these names are the tags of the core's union cases, and a test holds them together.

/// <summary>What a reference window can look like.</summary>
public enum Hypothesis
{
    /// <summary>Every cell shares the CUT's covariance.</summary>
    Homogeneous,

    /// <summary>All training cells share one covariance, which is not the CUT's. Said by Model 1 and Auto.</summary>
    PartiallyHomogeneous,

    /// <summary>The same layout, as Model 2 names it.</summary>
    Heterogeneous,

    /// <summary>The training cells beyond one edge differ from the CUT.</summary>
    OneEdge,

    /// <summary>The training cells beyond an edge on each side differ from the CUT.</summary>
    TwoEdges,

    /// <summary>No training cell shares the CUT's covariance, and an edge divides them. Said by Model 2 and Auto.</summary>
    HeterogeneousEdge,
}

/// <summary>How one region's covariance differs from another's.</summary>
public enum Variation
{
    /// <summary>By one gain.</summary>
    Power,

    /// <summary>By a gain for each of the clutter's directions.</summary>
    Directional,

    /// <summary>In any way.</summary>
    Arbitrary,
}

internal static class CoreHypothesis
{
    public static Core.Hypothesis ToCore(this Hypothesis hypothesis) =>
        (uint)hypothesis < Core.Names.hypotheses.Length ? Core.Names.hypotheses[(int)hypothesis].Item1 : throw CoreResult.Undefined(hypothesis);
}
