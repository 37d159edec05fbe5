namespace RadarClutter;

/// <summary>The cells and bins of one target, merged. Immutable.</summary>
public sealed class Target
{
    internal Target(Core.Target inner) => Inner = inner;

    /// <summary>The look of the peak: its place among the looks of a scan, and 0 for one profile.</summary>
    public int Look => Inner.Look;

    /// <summary>The first look that it was seen in.</summary>
    public int FirstLook => Inner.FirstLook;

    /// <summary>The last look that it was seen in. It is below the first for a target across the seam of a wrapped scan.</summary>
    public int LastLook => Inner.LastLook;

    /// <summary>From its first detected cell to its last.</summary>
    public CellRange Cells => CellRange.From(Inner.Cells);

    /// <summary>The cell of the highest SINR.</summary>
    public int PeakCell => Inner.PeakCell;

    /// <summary>The bank's bin at the peak.</summary>
    public int Bin => Inner.Bin;

    /// <summary>The Doppler shift in cycles per pulse, found between the bins; null unless the bank was made from frequencies.</summary>
    public double? Frequency => Inner.Frequency?.Value;

    /// <summary>The direction in degrees from broadside, found between the bins; null unless the bank was made from angles.</summary>
    public double? AngleDegrees => Inner.AngleDegrees?.Value;

    /// <summary>Its power over that of clutter and noise after the filter, at the peak, in dB.</summary>
    public double SinrDb => Inner.SinrDb;

    internal Core.Target Inner { get; }

    /// <summary>Where it is, and how strong.</summary>
    public override string ToString() => Inner.ToString();
}
