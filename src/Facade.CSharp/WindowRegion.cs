using System.Numerics;

namespace RadarClutter;

/// <summary>The cells of a window that share one covariance, and its estimate. Immutable and thread-safe.</summary>
public sealed class WindowRegion
{
    private readonly Core.WindowRegion inner;

    internal WindowRegion(Core.WindowRegion inner) => this.inner = inner;

    /// <summary>The cells in range order, without guard cells, discretes and blanked cells. They may lie on both sides of the CUT.</summary>
    public IReadOnlyList<int> Cells => field ??= inner.Cells;

    /// <summary>Whether this is the region of the cells under test.</summary>
    public bool HoldsCut => inner.HoldsCut;

    /// <summary>How the region differs from the CUT's, which itself has null.</summary>
    public Variation? Variation => inner.Variation is { } variation ? (Variation)variation.Value.Tag : null;

    /// <summary>The mean power of one sample, in dB of the data's own units.</summary>
    public double PowerDb => inner.PowerDb;

    /// <summary>The region's power over that of the CUT's region, in dB; negative where it is weaker.</summary>
    public double RelativePowerDb => inner.RelativePowerDb;

    /// <summary>The noise power in one channel.</summary>
    public double NoisePower => inner.NoisePower;

    /// <summary>The power that the clutter adds to the noise along each of its directions.</summary>
    public IReadOnlyList<double> ClutterEigenvalues => field ??= inner.ClutterEigenvalues;

    /// <summary>Model 1's gain along each direction, relative to the CUT. Empty for the other methods.</summary>
    public IReadOnlyList<double> Gains => inner.Gains;

    /// <summary>Computes the estimated covariance, channels x channels: the clutter plus white noise.</summary>
    /// <remarks>
    /// It describes the region, and is not for building a filter. The CUT's region includes the cells under test, so a target
    /// there is in its covariance, and a filter would cancel it. Model 1 is the worst case, as it takes its powers from those cells
    /// alone and its directions from the whole window. For a filter, call <see cref="RadarClutter.Covariance.Sample"/> with Auto's
    /// <see cref="Classification.TrainingCells"/>, or use a <see cref="TargetDetector"/>: the paper's models may take a target for a
    /// change of clutter.
    /// </remarks>
    public Complex[,] Covariance() => inner.Covariance();

    /// <summary>The region's size, power and difference from the CUT's.</summary>
    public override string ToString() => inner.ToString();
}
