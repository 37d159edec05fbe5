namespace RadarClutter;

/// <summary>
/// What a reference window holds, and which cells to train on. Immutable and thread-safe. Each list is built when it is first
/// read, so what you do not read costs nothing.
/// </summary>
public sealed class Classification
{
    private readonly Core.Classification inner;

    internal Classification(Core.Classification inner) => this.inner = inner;

    /// <summary>The hypothesis with the least score.</summary>
    public Hypothesis Hypothesis => (Hypothesis)inner.Hypothesis.Tag;

    /// <summary>
    /// The rank of the clutter, as given or as estimated from all the window's cells together. With a steering vector, Model 2
    /// estimates it from the regions.
    /// </summary>
    public int Rank => inner.Rank;

    /// <summary>The structure of Model 2's covariances, as given or as chosen. Hermitian for the other methods.</summary>
    public CovarianceStructure Structure => (CovarianceStructure)inner.Structure.Tag;

    /// <summary>The test for a target in the cells under test; null without a <see cref="ClassifierOptions.Steering"/> vector.</summary>
    public WindowTarget? Target => field ??= inner.Target is { } target ? new(target.Value) : null;

    /// <summary>The lead of the winning score over the next best.</summary>
    public double Margin => inner.Margin;

    /// <summary>The cells under test.</summary>
    public CellRange Cut => CellRange.From(inner.Window.Cut);

    /// <summary>The training cells that were examined before the CUT. Auto accepts a short side near the profile's start.</summary>
    public CellRange Leading => CellRange.From(inner.Window.Leading);

    /// <summary>The training cells that were examined after the CUT. Auto accepts a short side near the profile's end.</summary>
    public CellRange Lagging => CellRange.From(inner.Window.Lagging);

    /// <summary>For each edge, one more than the last cell before it.</summary>
    public IReadOnlyList<int> Edges => field ??= inner.Edges;

    /// <summary>The training cells that share the CUT's covariance, without discretes and blanked cells.</summary>
    public IReadOnlyList<int> TrainingCells => field ??= inner.TrainingCells;

    /// <summary>The places of the <see cref="TrainingCells"/> among the secondary cells: the columns to keep of secondary data.</summary>
    public IReadOnlyList<int> TrainingColumns => field ??= inner.TrainingColumns;

    /// <summary>Every hypothesis of the method, in the paper's order.</summary>
    public IReadOnlyList<HypothesisScore> Scores => field ??= Lists.Wrap(inner.Scores, score => new HypothesisScore(score));

    /// <summary>
    /// The winner's regions: the one of the first training cells if they differ from the CUT, the CUT's, and the one of the
    /// last training cells if they differ.
    /// </summary>
    public IReadOnlyList<WindowRegion> Regions => field ??= Lists.Wrap(inner.Regions, region => new WindowRegion(region));

    /// <summary>Lone strong cells, such as targets, which Auto leaves out of every region.</summary>
    public IReadOnlyList<int> Discretes => inner.Discretes;

    /// <summary>All-zero cells, which Auto leaves out of every region.</summary>
    public IReadOnlyList<int> BlankedCells => inner.BlankedCells;

    /// <summary>Whether Auto was told, or found, that power varies from cell to cell more than in Gaussian clutter.</summary>
    public bool Spiky => inner.Spiky;

    /// <summary>The correlation between neighbouring cells that Auto allowed for; 0 for none.</summary>
    public double NeighbourCorrelation => inner.NeighbourCorrelation;

    /// <summary>What a person should know before trusting the result.</summary>
    public IReadOnlyList<string> Warnings => field ??= inner.Warnings;

    /// <summary>The decision, in a line.</summary>
    public override string ToString() => inner.ToString();
}
