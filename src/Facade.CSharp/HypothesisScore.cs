namespace RadarClutter;

/// <summary>How well one hypothesis fits a window.</summary>
public sealed class HypothesisScore
{
    private readonly Core.HypothesisScore inner;

    internal HypothesisScore(Core.HypothesisScore inner) => this.inner = inner;

    /// <summary>The hypothesis that was fitted.</summary>
    public Hypothesis Hypothesis => (Hypothesis)inner.Hypothesis.Tag;

    /// <summary>
    /// The whole log-density at the estimates. For Auto it is a quasi-likelihood: the homogeneous Gaussian log-density plus half
    /// the evidence for this layout.
    /// </summary>
    public double LogLikelihood => inner.LogLikelihood;

    /// <summary>The real parameters that were estimated, edge positions included.</summary>
    public int Parameters => inner.Parameters;

    /// <summary>−2 x the log-likelihood, plus the charge for the parameters or, in Auto, the regions' thresholds. The least wins.</summary>
    public double Score => inner.Score;

    /// <summary>The paper's K for each edge of the best fit: the number of training cells before it.</summary>
    public IReadOnlyList<int> Splits => field ??= inner.Splits;

    /// <summary>The hypothesis and its score.</summary>
    public override string ToString() => inner.ToString();
}
