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

    /// <summary>From its first detected cell to its last, without its sidelobes.</summary>
    public CellRange Cells => CellRange.From(Inner.Cells);

    /// <summary>The cell of its strongest return.</summary>
    public int PeakCell => Inner.PeakCell;

    /// <summary>The bank's bin at the peak.</summary>
    public int Bin => Inner.Bin;

    /// <summary>The Doppler shift in cycles per pulse, found between the bins; null unless the bank was made from frequencies.</summary>
    public double? Frequency => Inner.Frequency?.Value;

    /// <summary>The direction in degrees from broadside, found between the bins; null unless the bank was made from angles or a frame's antennas are in known places.</summary>
    public double? AngleDegrees => Inner.AngleDegrees?.Value;

    /// <summary>The angle in degrees above the plane of the antennas' x axis and broadside; null unless a frame's antennas also differ in y.</summary>
    public double? ElevationDegrees => Inner.ElevationDegrees?.Value;

    /// <summary>The range of the peak, found between the cells; null unless a frame's cell size is known.</summary>
    public double? RangeMetres => Inner.RangeMetres?.Value;

    /// <summary>How fast the range grows; null unless a frame's carrier and pulse interval are known.</summary>
    public double? RangeRateMetresPerSecond => Inner.RangeRateMetresPerSecond?.Value;

    /// <summary>
    /// For an entry of <see cref="DetectionResult.Explained"/>, what it was put down to: <c>texture</c> if the clutter's own peaks are
    /// as strong, <c>edge</c> if the clutter beyond a nearby edge is, and <c>clutter</c> if it has the spectrum of the clutter around it.
    /// </summary>
    public string? Reason => Inner.Reason?.Value;

    /// <summary>Its power over that of clutter and noise after the filter, at the peak, in dB.</summary>
    public double SinrDb => Inner.SinrDb;

    internal Core.Target Inner { get; }

    /// <summary>Where it is, and how strong.</summary>
    public override string ToString() => Inner.ToString();
}
