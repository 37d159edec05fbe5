using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>
/// A run of cells with one kind of clutter, whose power may follow a trend and carry texture. Its estimates leave out objects,
/// discretes and blanked cells. Immutable.
/// </summary>
public sealed class MapRegion
{
    internal MapRegion(Core.MapRegion inner) => Inner = inner;

    internal MapRegion(CellRange cells, double powerDb, double noisePower, double[] clutterEigenvalues, double textureDb, double[] trendDb, int? area) =>
        Inner = new(cells.ToCore(), powerDb, noisePower, clutterEigenvalues, textureDb, trendDb, OptionModule.OfNullable(area));

    /// <summary>Every cell from one edge to the next, objects, discretes and blanked cells included.</summary>
    public CellRange Cells => CellRange.From(Inner.Cells);

    /// <summary>The mean power of one sample, in dB of the data's own units.</summary>
    public double PowerDb => Inner.PowerDb;

    /// <summary>The number of the clutter's directions; 0 for white noise.</summary>
    public int Rank => Inner.Rank;

    /// <summary>The power that the clutter adds to the noise along each of its directions, largest first.</summary>
    public IReadOnlyList<double> ClutterEigenvalues => Inner.ClutterEigenvalues;

    /// <summary>The noise power in one channel.</summary>
    public double NoisePower => Inner.NoisePower;

    /// <summary>
    /// The standard deviation of the local power about its trend, without the speckle's, in dB. 0 for Gaussian clutter, and for
    /// the paper's models, which measure none.
    /// </summary>
    public double TextureDb => Inner.TextureDb;

    /// <summary>The mean power in dB at evenly spaced places, from the region's first cell to its last. Empty where it is level.</summary>
    public IReadOnlyList<double> TrendDb => Inner.TrendDb;

    /// <summary>Where adjacent looks were joined, the number of the area that the region is part of.</summary>
    public int? Area => OptionModule.ToNullable(Inner.Area);

    internal Core.MapRegion Inner { get; }

    /// <summary>The region, in a line.</summary>
    public override string ToString() => Inner.ToString();
}
