namespace RadarClutter;

/// <summary>What a profile's clutter is like, apart from its edges. Immutable.</summary>
public sealed class ClutterMeasures
{
    internal ClutterMeasures(Core.ClutterMeasures inner) => Inner = inner;

    internal ClutterMeasures(double noisePower, double[] rangeResponse, double textureDb, double textureCells) =>
        Inner = new(noisePower, new(rangeResponse), textureDb, textureCells);

    /// <summary>The noise floor in one channel. Where the clutter fills every direction, as in an image, it is an upper bound.</summary>
    public double NoisePower => Inner.NoisePower;

    /// <summary>The magnitude of the correlation between cells 1, 2 and more apart, as far as it stands out. Empty for independent cells.</summary>
    public IReadOnlyList<double> RangeResponse => Inner.RangeResponse;

    /// <summary>The standard deviation of the local power about its trend, without the speckle's, in dB. 0 for Gaussian clutter.</summary>
    public double TextureDb => Inner.TextureDb;

    /// <summary>The cells over which that texture stays correlated; 0 where it is new in each cell.</summary>
    public double TextureCells => Inner.TextureCells;

    internal Core.ClutterMeasures Inner { get; }

    /// <summary>The measures, in a line.</summary>
    public override string ToString() => Inner.ToString();
}
