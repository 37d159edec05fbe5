using System.Numerics;
using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>
/// Tests cells for a target with a known steering vector. Each threshold is exact for the number of training cells really
/// used, in independent Gaussian cells. Immutable and thread-safe: make one and keep it.
/// </summary>
public sealed class TargetDetector
{
    private readonly Core.Detector inner;

    /// <summary>Checks the options, and copies the <see cref="Steering"/> vector, whose length and phase do not matter.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range, or the vector is zero or not finite.</exception>
    public TargetDetector(Complex[] steering, DetectorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(steering);
        Options = options ?? new();
        inner = Core.DetectorModule.create(Options.ToCore(), steering).OrThrow();
    }

    /// <summary>The options that it was made from.</summary>
    public DetectorOptions Options { get; }

    /// <summary>
    /// Tests every cell, in range order. With a map, of this profile or of an earlier scan of the same cells, each cell is trained on
    /// the nearest cells of its region. Without one it is trained on a fixed window, which an end of the profile shortens.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The steering vector or the map does not fit the profile.</exception>
    /// <exception cref="ArgumentException">A sample is NaN or infinite, or all are zero.</exception>
    public IReadOnlyList<CellTest> Scan(RangeProfile profile, ClutterMap? map = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(profile);
        var tests = new List<CellTest>(profile.Cells.Length);
        foreach (var test in Core.DetectorModule.scan(inner, map is null ? null : FSharpOption<Core.ClutterMap>.Some(map.Inner), profile.Inner).OrThrow())
        {
            cancellationToken.ThrowIfCancellationRequested();
            tests.Add(new(test));
        }

        return tests;
    }

    /// <summary>Tests one cell against training cells of your choice. Blanked ones among them do not count.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A cell is outside the profile or named twice, or the steering vector does not fit.</exception>
    /// <exception cref="ArgumentException">One of the cells holds a NaN or an infinity.</exception>
    public CellTest Test(RangeProfile profile, int cell, IReadOnlyList<int> trainingCells)
    {
        ArgumentNullException.ThrowIfNull(profile);
        ArgumentNullException.ThrowIfNull(trainingCells);
        return new(Core.DetectorModule.test(inner, profile.Inner, trainingCells, cell).OrThrow());
    }
}
