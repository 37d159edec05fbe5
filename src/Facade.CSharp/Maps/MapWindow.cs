namespace RadarClutter;

/// <summary>What one position of the paper's sliding window said. Immutable.</summary>
public sealed class MapWindow
{
    internal MapWindow(Core.MapWindow inner) => Inner = inner;

    internal MapWindow(CellRange cut, Hypothesis hypothesis, int[] edges, int[] trainingCells) =>
        Inner = new(cut.ToCore(), hypothesis.ToCore(), edges, trainingCells);

    /// <summary>The cells under test at this position.</summary>
    public CellRange Cut => CellRange.From(Inner.Cut);

    /// <summary>The hypothesis with the least score.</summary>
    public Hypothesis Hypothesis => (Hypothesis)Inner.Hypothesis.Tag;

    /// <summary>The edges that this window voted for.</summary>
    public IReadOnlyList<int> Edges => Inner.Edges;

    /// <summary>The window's training cells that share the CUT's covariance.</summary>
    public IReadOnlyList<int> TrainingCells => Inner.TrainingCells;

    internal Core.MapWindow Inner { get; }

    /// <summary>The position and its decision, in a line.</summary>
    public override string ToString() => Inner.ToString();
}
