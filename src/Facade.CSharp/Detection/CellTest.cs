namespace RadarClutter;

// The numbers of these names are the tags of the core's union cases, and a test holds them together.

/// <summary>What became of one cell.</summary>
public enum CellOutcome
{
    /// <summary>The statistic is at or below the threshold.</summary>
    Clear,

    /// <summary>The statistic is above the threshold.</summary>
    Detected,

    /// <summary>Not tested: there are too few training cells. AMF, Kelly's test and ACE need one for each channel.</summary>
    TooFewCells,

    /// <summary>Not tested: the training cells span fewer directions than the profile does, or the profile has nothing along the steering vector.</summary>
    Singular,
}

/// <summary>The test of one cell for a target. Immutable.</summary>
public sealed class CellTest
{
    private readonly Core.CellTest inner;

    internal CellTest(Core.CellTest inner) => this.inner = inner;

    /// <summary>The cell under test.</summary>
    public int Cell => inner.Cell;

    /// <summary>The bank's bin; 0 for one steering vector.</summary>
    public int Bin => inner.Bin;

    /// <summary>The decision, or why there is none.</summary>
    public CellOutcome Outcome => (CellOutcome)inner.Outcome.Tag;

    /// <summary>The training cells that were really used, or that there were if too few.</summary>
    public int TrainingCount => inner.TrainingCount;

    /// <summary>The detector's output; null if the cell was not tested.</summary>
    public double? Statistic => inner.Statistic?.Value;

    /// <summary>The threshold for this number of training cells; null if the cell was not tested.</summary>
    public double? Threshold => inner.Threshold?.Value;

    /// <summary>The filter's output power over that of clutter and noise, in dB and no lower than −300; null if the cell was not tested.</summary>
    public double? SinrDb => inner.SinrDb?.Value;

    /// <summary>The cell, the bin and the decision.</summary>
    public override string ToString() => inner.ToString();
}
