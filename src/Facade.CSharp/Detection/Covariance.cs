using System.Numerics;
using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>
/// Estimates a covariance, channels x channels, from chosen cells of a profile, such as those of
/// <see cref="ClutterMap.TrainingCells"/> or <see cref="Classification.TrainingCells"/>. No mean is removed.
/// </summary>
public static class Covariance
{
    /// <summary>The mean of z z† over the cells. It is singular with fewer cells than channels.</summary>
    /// <exception cref="ArgumentException">There is no cell, or one is outside the profile or not finite.</exception>
    public static Complex[,] Sample(RangeProfile profile, IReadOnlyList<int> cells)
    {
        ArgumentNullException.ThrowIfNull(profile);
        ArgumentNullException.ThrowIfNull(cells);
        return Core.Covariance.sample(profile.Inner, cells).OrThrow();
    }

    /// <summary>
    /// The most likely covariance of the form "clutter of this rank plus white noise". It can be inverted with fewer cells than
    /// channels.
    /// </summary>
    /// <exception cref="ArgumentException">The rank is not below the numbers of channels and of cells, or a cell is unusable.</exception>
    public static Complex[,] LowRank(RangeProfile profile, IReadOnlyList<int> cells, int rank)
    {
        ArgumentNullException.ThrowIfNull(profile);
        ArgumentNullException.ThrowIfNull(cells);
        return Core.Covariance.lowRank(rank, profile.Inner, cells).OrThrow();
    }

    /// <summary>
    /// The sample covariance with a power, in the data's own units, added to its diagonal. Null takes the loading that Auto would:
    /// the one that cross-validation expects to let least through.
    /// </summary>
    /// <exception cref="ArgumentException">The loading is negative, or a cell is unusable.</exception>
    public static Complex[,] Loaded(RangeProfile profile, IReadOnlyList<int> cells, double? loading = null)
    {
        ArgumentNullException.ThrowIfNull(profile);
        ArgumentNullException.ThrowIfNull(cells);
        return Core.Covariance.loaded(OptionModule.OfNullable(loading), profile.Inner, cells).OrThrow();
    }

    /// <summary>
    /// The mean of the sample covariance and its conjugate reversed, which is worth twice the cells. Evenly spaced pulses and
    /// calibrated uniform arrays have that symmetry.
    /// </summary>
    /// <exception cref="ArgumentException">The cells plainly lack the symmetry, or one is unusable.</exception>
    public static Complex[,] ForwardBackward(RangeProfile profile, IReadOnlyList<int> cells)
    {
        ArgumentNullException.ThrowIfNull(profile);
        ArgumentNullException.ThrowIfNull(cells);
        return Core.Covariance.forwardBackward(profile.Inner, cells).OrThrow();
    }

    /// <summary>
    /// Tyler's estimate, which sees only each cell's direction, so that no texture or strong cell bends it. It is scaled to the power
    /// of the median cell.
    /// </summary>
    /// <exception cref="ArgumentException">There are no more cells than channels, or one is unusable.</exception>
    public static Complex[,] Robust(RangeProfile profile, IReadOnlyList<int> cells)
    {
        ArgumentNullException.ThrowIfNull(profile);
        ArgumentNullException.ThrowIfNull(cells);
        return Core.Covariance.robust(profile.Inner, cells).OrThrow();
    }
}
