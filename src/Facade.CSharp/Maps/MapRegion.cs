namespace RadarClutter;

/// <summary>A run of cells with one kind of clutter. Its estimates leave out discretes and blanked cells. Immutable.</summary>
public sealed class MapRegion
{
    internal MapRegion(Core.MapRegion inner) => Inner = inner;

    internal MapRegion(CellRange cells, double powerDb, double noisePower, double[] clutterEigenvalues) =>
        Inner = new(cells.ToCore(), powerDb, noisePower, clutterEigenvalues);

    /// <summary>Every cell from one edge to the next, discretes and blanked cells included.</summary>
    public CellRange Cells => CellRange.From(Inner.Cells);

    /// <summary>The mean power of one sample, in dB of the data's own units.</summary>
    public double PowerDb => Inner.PowerDb;

    /// <summary>The number of the clutter's directions; 0 for white noise.</summary>
    public int Rank => Inner.Rank;

    /// <summary>The power that the clutter adds to the noise along each of its directions, largest first.</summary>
    public IReadOnlyList<double> ClutterEigenvalues => Inner.ClutterEigenvalues;

    /// <summary>The noise power in one channel.</summary>
    public double NoisePower => Inner.NoisePower;

    internal Core.MapRegion Inner { get; }
}
