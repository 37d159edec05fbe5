namespace RadarClutter;

/// <summary>What was found in an image. Immutable.</summary>
public sealed class ImageResult
{
    private readonly Core.ImageResult inner;

    internal ImageResult(Core.ImageResult inner)
    {
        (this.inner, Map) = (inner, new(inner.Map));
        (Targets, Explained) = (Lists.Wrap(inner.Targets, target => new ImageTarget(target)), Lists.Wrap(inner.Explained, target => new ImageTarget(target)));
    }

    /// <summary>The areas that the targets' numbers refer to.</summary>
    public ImageMap Map { get; }

    /// <summary>Strongest first.</summary>
    public IReadOnlyList<ImageTarget> Targets { get; }

    /// <summary>What the CFAR finds with 10 dB to spare and the Auto detector puts down to clutter, strongest first.</summary>
    public IReadOnlyList<ImageTarget> Explained { get; }

    /// <summary>The pixels over the threshold, sidelobes included.</summary>
    public int Detections => inner.Detections;

    /// <summary>The pixels that were tested.</summary>
    public int Tested => inner.Tested;

    /// <summary>What a person should know before trusting the list.</summary>
    public IReadOnlyList<string> Warnings => inner.Warnings;

    /// <summary>The counts, in a line.</summary>
    public override string ToString() => inner.ToString();
}

/// <summary>One entry of an image's list: a ship, a vehicle or a point, without its sidelobes. Immutable.</summary>
public sealed class ImageTarget
{
    private readonly Core.ImageTarget inner;

    internal ImageTarget(Core.ImageTarget inner) => this.inner = inner;

    /// <summary>The row of its strongest pixel.</summary>
    public int Look => inner.Look;

    /// <summary>The cell of its strongest pixel.</summary>
    public int PeakCell => inner.PeakCell;

    /// <summary>The rows of its box.</summary>
    public CellRange Looks => CellRange.From(inner.Looks);

    /// <summary>The cells of its box.</summary>
    public CellRange Cells => CellRange.From(inner.Cells);

    /// <summary>The number of its pixels.</summary>
    public int Size => inner.Size;

    /// <summary>The summed power of those pixels, in dB of the data's own units.</summary>
    public double PowerDb => inner.PowerDb;

    /// <summary>Its strongest pixel over the clutter's mean power.</summary>
    public double SinrDb => inner.SinrDb;

    /// <summary>The number of the area that it lies in. At a border that is the brighter one.</summary>
    public int Area => inner.Area;

    /// <summary>For an explained return, why it is taken for clutter: <c>texture</c> or <c>edge</c>. Null for a target.</summary>
    public string? Reason => inner.Reason?.Value;

    /// <summary>The entry, in a line.</summary>
    public override string ToString() => inner.ToString();
}
