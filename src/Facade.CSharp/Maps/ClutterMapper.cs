using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>Cuts range profiles into regions, and finds their objects. Immutable and thread-safe: make one and keep it.</summary>
/// <remarks>
/// Auto partitions the whole profile at once, and its false-alarm rate is the chance of an edge in a profile that has none.
/// The paper's models slide their window cell by cell, and its votes are merged into edges.
/// </remarks>
public sealed class ClutterMapper
{
    private readonly Core.Mapper inner;

    /// <summary>Checks the options. Without any, the method is Auto with 1% false alarms.</summary>
    /// <param name="options">The method and its options. Training and guard cells are for the paper's models alone.</param>
    /// <param name="cutCells">The cells under test in the sliding window of the paper's models; 8 by default.</param>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range, or the method would ignore it.</exception>
    public ClutterMapper(ClassifierOptions? options = null, int? cutCells = null)
    {
        Options = options ?? new();
        inner = Core.MapperModule.create(Options.ToCore(), OptionModule.OfNullable(cutCells)).OrThrow();
        inner = Options.LargestObject is { } cells ? Core.MapperModule.withLargestObject(cells, inner).OrThrow() : inner;
    }

    /// <summary>The options that it was made from.</summary>
    public ClassifierOptions Options { get; }

    /// <summary>Maps one profile.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The rank or the sliding window does not fit the profile.</exception>
    /// <exception cref="ArgumentException">A sample is NaN or infinite, or all are zero.</exception>
    public ClutterMap Map(RangeProfile profile, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(profile);
        cancellationToken.ThrowIfCancellationRequested();
        return new(Core.MapperModule.mapUntil(cancellationToken, inner, profile.Inner).OrThrow());
    }
}
