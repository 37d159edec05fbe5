namespace RadarClutter;

/// <summary>
/// A connected stretch of one kind of clutter in a scan, such as the sea, an island or a rain cell. Its figures leave out objects,
/// discretes and blanked cells. Immutable.
/// </summary>
public sealed class MapArea
{
    private readonly Core.MapArea inner;

    internal MapArea(Core.MapArea inner) => this.inner = inner;

    /// <summary>What its regions have as their <see cref="MapRegion.Area"/>. Areas count from 0, in the order in which the looks meet them.</summary>
    public int Number => inner.Number;

    /// <summary>From its first look to its last, counted from the scan's first.</summary>
    public CellRange Looks => CellRange.From(inner.Looks);

    /// <summary>From its nearest cell to its furthest.</summary>
    public CellRange Cells => CellRange.From(inner.Cells);

    /// <summary>The cells of all its regions.</summary>
    public int Size => inner.Size;

    /// <summary>The mean power of one sample, in dB of the data's own units.</summary>
    public double PowerDb => inner.PowerDb;

    /// <summary>The mean turn of phase from one channel to the next, in cycles: for pulses, the clutter's Doppler frequency.</summary>
    public double Frequency => inner.Frequency;

    /// <summary>The root mean square of its regions' <see cref="MapRegion.TextureDb"/>.</summary>
    public double TextureDb => inner.TextureDb;

    /// <summary>The area, in a line.</summary>
    public override string ToString() => inner.ToString();
}
