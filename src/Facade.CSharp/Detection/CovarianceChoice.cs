namespace RadarClutter;

/// <summary>The covariance estimate that Auto chose for a stretch of cells. Immutable.</summary>
public sealed class CovarianceChoice
{
    private readonly Core.CovarianceChoice inner;

    internal CovarianceChoice(Core.CovarianceChoice inner) => this.inner = inner;

    /// <summary>The cells that were tested with it.</summary>
    public CellRange Cells => CellRange.From(inner.Cells);

    /// <summary>Its name: "loaded", then ", robust" if outlying cells were left out.</summary>
    public string Estimate => inner.Estimate;

    /// <summary>The cells that one estimate was made from.</summary>
    public int TrainingCount => inner.TrainingCount;

    /// <summary>The directions that stand above the noise floor.</summary>
    public int Rank => inner.Rank;

    /// <summary>What was added to the diagonal, in units of the noise floor. It is 1: the estimate is the clutter's directions plus that floor.</summary>
    public double Loading => inner.Loading;

    /// <summary>Whether the clutter's power was found to vary from cell to cell, and the threshold follows it.</summary>
    public bool Textured => inner.Textured;

    /// <summary>The cells and the estimate.</summary>
    public override string ToString() => inner.ToString();
}
