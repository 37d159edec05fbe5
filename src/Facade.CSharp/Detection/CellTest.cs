namespace RadarClutter;

// The numbers of these names are the tags of the core's union cases, and a test holds them together.

/// <summary>What became of one cell.</summary>
public enum CellOutcome
{
    /// <summary>The statistic is at or below the threshold.</summary>
    Clear,

    /// <summary>The statistic is above the threshold.</summary>
    Detected,

    /// <summary>Not tested: there are fewer training cells than channels.</summary>
    TooFewCells,

    /// <summary>Not tested: the training cells do not span every channel, so their covariance has no inverse.</summary>
    Singular,
}

/// <summary>The test of one cell for a target. Immutable.</summary>
public sealed class CellTest
{
    private readonly Core.CellTest inner;

    internal CellTest(Core.CellTest inner) => this.inner = inner;

    /// <summary>The cell under test.</summary>
    public int Cell => inner.Cell;

    /// <summary>The decision, or why there is none.</summary>
    public CellOutcome Outcome => (CellOutcome)inner.Outcome.Tag;

    /// <summary>The training cells that were really used, or that there were if too few.</summary>
    public int TrainingCount => inner.TrainingCount;

    /// <summary>The detector's output; null if the cell was not tested.</summary>
    public double? Statistic => inner.Statistic?.Value;

    /// <summary>The threshold for this number of training cells; null if the cell was not tested.</summary>
    public double? Threshold => inner.Threshold?.Value;
}
