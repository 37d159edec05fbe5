using System.Numerics;

namespace RadarClutter;

/// <summary>Whether the cells under test hold a target of a given steering vector. Immutable and thread-safe.</summary>
public sealed class WindowTarget
{
    private readonly Core.WindowTarget inner;

    internal WindowTarget(Core.WindowTarget inner) => this.inner = inner;

    /// <summary>
    /// False if too few training cells share the clutter of the cells under test. Nothing is then known of a target: the statistic
    /// is 0, the threshold is infinite, and there are no amplitudes.
    /// </summary>
    public bool Tested => inner.Tested;

    /// <summary>Whether the statistic exceeds the threshold.</summary>
    public bool Detected => inner.Detected;

    /// <summary>
    /// The power that is left along the steering vector once the clutter is cancelled, in a cell under test over that in a
    /// training cell. It is near 1 without a target, and near 1 + SINR with one in every cell.
    /// </summary>
    public double Statistic => inner.Statistic;

    /// <summary>What the statistic exceeds at the asked false-alarm rate.</summary>
    public double Threshold => inner.Threshold;

    /// <summary>For each cell under test, the estimated factor on the steering vector of unit length, in the data's own units.</summary>
    public IReadOnlyList<Complex> Amplitudes => field ??= inner.Amplitudes;

    /// <summary>The decision, in a line.</summary>
    public override string ToString() => inner.ToString();
}
