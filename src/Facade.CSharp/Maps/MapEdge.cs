namespace RadarClutter;

/// <summary>The place where one region ends and the next begins. Immutable.</summary>
public sealed class MapEdge
{
    private static readonly Core.Variation[] Kinds = [Core.Variation.Power, Core.Variation.Directional, Core.Variation.Arbitrary];

    internal MapEdge(Core.MapEdge inner) => Inner = inner;

    internal MapEdge(int cell, double sizeDb, Variation kind, double strength) => Inner = new(cell, sizeDb, Kinds[(int)kind], strength);

    /// <summary>The first cell of the later region.</summary>
    public int Cell => Inner.Cell;

    /// <summary>The later region's power over the earlier one's where they meet, in dB; negative where power falls with range.</summary>
    public double SizeDb => Inner.SizeDb;

    /// <summary>How the two regions differ. Model 1 always says directional, and Model 2 arbitrary.</summary>
    public Variation Kind => (Variation)Inner.Kind.Tag;

    /// <summary>
    /// The evidence over its threshold, so at least 1. For the paper's models it is the share of the windows' votes over one
    /// half, so at most 2.
    /// </summary>
    public double Strength => Inner.Strength;

    internal Core.MapEdge Inner { get; }

    /// <summary>The edge, in a line.</summary>
    public override string ToString() => Inner.ToString();
}
