namespace RadarClutter;

/// <summary>
/// A short run of cells that is stronger than the clutter on both sides: a ship, a building, or a small island. It is tested
/// against the region that holds it, and never trained on. Immutable.
/// </summary>
public sealed class MapObject
{
    internal MapObject(Core.MapObject inner) => Inner = inner;

    internal MapObject(CellRange cells, double powerDb) => Inner = new(cells.ToCore(), powerDb);

    /// <summary>From its first strong cell to its last.</summary>
    public CellRange Cells => CellRange.From(Inner.Cells);

    /// <summary>The mean power of one sample, in dB of the data's own units.</summary>
    public double PowerDb => Inner.PowerDb;

    internal Core.MapObject Inner { get; }

    /// <summary>The object, in a line.</summary>
    public override string ToString() => Inner.ToString();
}
