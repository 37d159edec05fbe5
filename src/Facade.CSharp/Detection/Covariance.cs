using System.Numerics;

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
}
