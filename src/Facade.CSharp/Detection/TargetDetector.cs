using System.Numerics;
using System.Runtime.CompilerServices;
using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>
/// Tests cells for targets with known steering vectors. It allows for the range response, and works in the directions that the data
/// spans. It starts no threads unasked. Immutable and thread-safe: make one and keep it.
/// </summary>
public sealed class TargetDetector
{
    private readonly Core.Detector inner;

    /// <summary>Checks the options, and copies the <see cref="Steering"/> vector, whose length and phase do not matter.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range, or the vector is zero or not finite.</exception>
    public TargetDetector(Complex[] steering, DetectorOptions? options = null)
        : this(SteeringBank.FromVectors([steering ?? throw new ArgumentNullException(nameof(steering))]), (options ?? new()).ForOneVector())
    {
    }

    /// <summary>For every bin of a bank. Unless the options set another test, it is <see cref="Statistic.Auto"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    [OverloadResolutionPriority(-1)]
    public TargetDetector(SteeringBank bank, DetectorOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(bank);
        (Bank, Options) = (bank, (options ?? new()).ForBank());
        inner = Core.DetectorModule.ofBank(Options.ToCore(), bank.Inner).OrThrow();
    }

    /// <summary>The options that it was made from, with the test filled in.</summary>
    public DetectorOptions Options { get; }

    /// <summary>What it looks for. One steering vector is a bank of one bin.</summary>
    public SteeringBank Bank { get; }

    /// <summary>From a profile to its targets: maps it with the default options, and calls <see cref="Detect"/> with that map, which the result carries. CFAR gets no map.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The steering vector does not fit the profile.</exception>
    /// <exception cref="ArgumentException">A sample is NaN or infinite, or all are zero.</exception>
    public DetectionResult FindTargets(RangeProfile profile, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(profile);
        return new(Core.DetectorModule.findTargetsUntil(cancellationToken, inner, profile.Inner).OrThrow(), madeMap: true);
    }

    /// <summary>Makes the tests of <see cref="Scan"/>, but keeps only the detections, and merges them into targets.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The steering vector or the map does not fit the profile.</exception>
    /// <exception cref="ArgumentException">A sample is NaN or infinite, or all are zero.</exception>
    public DetectionResult Detect(RangeProfile profile, ClutterMap? map, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(profile);
        return new(Core.DetectorModule.detectUntil(cancellationToken, inner, Optional(map), profile.Inner).OrThrow());
    }

    /// <summary>
    /// <see cref="Detect"/> for each look of a joined scan. A region that is short of training cells borrows those of its area in the
    /// nearest looks. A target that spans looks is listed once, in the look of its peak.
    /// </summary>
    /// <param name="looks">One for each of the map's.</param>
    /// <param name="scan">Their map, or that of an earlier scan of the same cells.</param>
    /// <param name="threads">From 1, the caller's own, to 1024. The result does not depend on it.</param>
    /// <param name="cancellationToken">Ends the call with <see cref="OperationCanceledException"/>.</param>
    /// <returns>Null for a look that has no map, or whose samples are not finite or all zero.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The steering vector or the map does not fit the looks.</exception>
    public IReadOnlyList<DetectionResult?> DetectJoined(IReadOnlyList<RangeProfile> looks, ScanMap scan, int threads = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(looks);
        ArgumentNullException.ThrowIfNull(scan);
        ArgumentOutOfRangeException.ThrowIfNotEqual(looks.Count, scan.Looks.Count);
        return DetectJoined(
            look => looks[look] ?? throw new ArgumentNullException(nameof(looks), $"Item {look} is null. Leave it out."), scan.Looks, scan.Wraps, threads, cancellationToken);
    }

    /// <summary>The same for looks that are read when they are needed, and for joined maps that were saved.</summary>
    /// <param name="read">Gives the look of an index, or null for one that is missing. It is called again for a look that lends cells, on any of the threads.</param>
    /// <param name="maps">One for each look, or null.</param>
    /// <param name="wraps">Whether the first look follows the last.</param>
    /// <param name="threads">From 1, the caller's own, to 1024.</param>
    /// <param name="cancellationToken">Ends the call with <see cref="OperationCanceledException"/>.</param>
    public IReadOnlyList<DetectionResult?> DetectJoined(
        Func<int, RangeProfile?> read, IReadOnlyList<ClutterMap?> maps, bool wraps = false, int threads = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(read);
        ArgumentNullException.ThrowIfNull(maps);
        var source = ClutterMapper.Source(maps.Count, read, threads, cancellationToken);
        var results = Core.ScanDetection.ofSource(cancellationToken, inner, wraps, [.. maps.Select(Optional)], source).OrThrow();
        return [.. results.Select(result => result is null ? null : new DetectionResult(result.Value))];
    }

    /// <summary>
    /// Every test, by cell and then by bin. With a map, of this profile or of an earlier scan of the same cells, each cell is trained on
    /// the nearest cells of its region. Without one it is trained on the cells around it.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The steering vector or the map does not fit the profile.</exception>
    /// <exception cref="ArgumentException">A sample is NaN or infinite, or all are zero.</exception>
    public IReadOnlyList<CellTest> Scan(RangeProfile profile, ClutterMap? map = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(profile);
        var tests = Core.DetectorModule.scanUntil(cancellationToken, inner, Optional(map), profile.Inner).OrThrow();
        return [.. tests.Select(test =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            return new CellTest(test);
        })];
    }

    /// <summary>Tests one cell against training cells of your choice, which are taken to be independent. Blanked ones among them do not count.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A cell is outside the profile or named twice, the steering vector does not fit, or the detector is Auto or has several bins.</exception>
    /// <exception cref="ArgumentException">One of the cells holds a NaN or an infinity.</exception>
    public CellTest Test(RangeProfile profile, int cell, IReadOnlyList<int> trainingCells)
    {
        ArgumentNullException.ThrowIfNull(profile);
        ArgumentNullException.ThrowIfNull(trainingCells);
        return new(Core.DetectorModule.test(inner, profile.Inner, trainingCells, cell).OrThrow());
    }

    /// <summary>Its test, rate and bank.</summary>
    public override string ToString() => inner.ToString();

    private static FSharpOption<Core.ClutterMap>? Optional(ClutterMap? map) => map is null ? null : FSharpOption<Core.ClutterMap>.Some(map.Inner);
}
