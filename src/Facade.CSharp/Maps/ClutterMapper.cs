using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>Cuts range profiles into regions, and finds their objects. Immutable and thread-safe: make one and keep it.</summary>
/// <remarks>
/// Auto partitions the whole profile at once, and its false-alarm rate is the chance of an edge in a profile that has none.
/// The paper's models slide their window cell by cell, and its votes are merged into edges.
/// </remarks>
public sealed class ClutterMapper
{
    /// <summary>Checks the options. Without any, the method is Auto with 1% false alarms.</summary>
    /// <param name="options">The method and its options. Training and guard cells are for the paper's models alone.</param>
    /// <param name="cutCells">The cells under test in the sliding window of the paper's models; 8 by default.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range, or the method would ignore it.</exception>
    public ClutterMapper(ClassifierOptions? options = null, int? cutCells = null)
    {
        Options = options ?? new();
        ClassifierOptions.RefuseUnless(false, Options.Steering, "steering vector", "a window classifier");
        var inner = Core.MapperModule.create(Options.ToCore(), OptionModule.OfNullable(cutCells)).OrThrow();
        inner = Options.Structure is { } structure ? Core.MapperModule.withStructure(structure.ToCore(), inner).OrThrow() : inner;
        Inner = Options.LargestObject is { } cells ? Core.MapperModule.withLargestObject(cells, inner).OrThrow() : inner;
    }

    /// <summary>The options that it was made from.</summary>
    public ClassifierOptions Options { get; }

    internal Core.Mapper Inner { get; }

    /// <summary>Maps one profile.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The rank or the sliding window does not fit the profile.</exception>
    /// <exception cref="ArgumentException">A sample is NaN or infinite, or all are zero.</exception>
    public ClutterMap Map(RangeProfile profile, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(profile);
        cancellationToken.ThrowIfCancellationRequested();
        return new(Core.MapperModule.mapUntil(cancellationToken, Inner, profile.Inner).OrThrow());
    }

    /// <summary>
    /// Maps looks that are neighbours in azimuth or along track, all of the same cells. They share their evidence, and their regions
    /// join into closed areas. A bad look is left out, with a warning.
    /// </summary>
    /// <param name="looks">In the order of their azimuth.</param>
    /// <param name="wraps">Whether the first look follows the last, as for a rotating radar.</param>
    /// <param name="threads">From 1, the caller's own, to 1024. The result does not depend on it.</param>
    /// <param name="cancellationToken">Ends the call with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The method is not Auto, or the looks have more than 2²⁶ cells together.</exception>
    /// <exception cref="ArgumentException">No look can be mapped.</exception>
    public ScanMap Join(IReadOnlyList<RangeProfile> looks, bool wraps = false, int threads = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(looks);
        return Join(looks.Count, look => looks[look] ?? throw new ArgumentNullException(nameof(looks), $"Item {look} is null. Leave it out."), wraps, threads, cancellationToken);
    }

    /// <summary>The same for looks that are read when they are needed, so that their samples are never all in memory.</summary>
    /// <param name="count">The number of looks.</param>
    /// <param name="read">Gives the look of an index, or null for one that is missing. It is called up to three times for each, on any of the threads.</param>
    /// <param name="wraps">Whether the first look follows the last.</param>
    /// <param name="threads">From 1, the caller's own, to 1024.</param>
    /// <param name="cancellationToken">Ends the call with <see cref="OperationCanceledException"/>.</param>
    public ScanMap Join(int count, Func<int, RangeProfile?> read, bool wraps = false, int threads = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(read);
        var source = Source(count, read, threads, cancellationToken);
        return new(Core.ScanMapModule.joinSourceUntil(cancellationToken, Inner, wraps, source).OrThrow());
    }

    /// <summary>Its options, in a line.</summary>
    public override string ToString() => $"ClutterMapper of {Options}";

    internal static Core.LookSource Source(int count, Func<int, RangeProfile?> read, int threads, CancellationToken cancellationToken)
    {
        void ForEach(Action<int> work)
        {
            bool Done(int look)
            {
                work(look);
                return true;
            }

            _ = ParallelLooks.Run(count, Done, threads, null, cancellationToken).Count();
        }

        return new(count, look => read(look) is { } profile ? FSharpOption<Core.Profile>.Some(profile.Inner) : null, ForEach);
    }
}
