using System.Numerics;

namespace RadarClutter;

/// <summary>
/// Turns raw echoes into range profiles. The echoes are a <see cref="RangeProfile"/> with a sample of fast time in each cell.
/// It is immutable, and may be shared between threads.
/// </summary>
public sealed class RangeCompression
{
    private readonly Core.Compression inner;

    private RangeCompression(Core.Compression inner) => this.inner = inner;

    internal Core.Compression Inner => inner;

    internal bool IsFft => !inner.IsMatchedFilter;

    /// <summary>For FMCW sweeps and phase history: <c>numpy.fft.fft</c> of the tapered samples, in the FFT's order from cell 0.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The taper is none of its names.</exception>
    public static RangeCompression Fft(Taper taper = Taper.Hann) => new(Core.Compression.NewRangeFft(ToCore(taper)));

    /// <summary>For real beat signals: cells 0 to n/2 of <see cref="Fft"/>, since the others mirror them.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The taper is none of its names.</exception>
    public static RangeCompression RealFft(Taper taper = Taper.Hann) => new(Core.Compression.NewRealRangeFft(ToCore(taper)));

    /// <summary>
    /// For pulses: <c>numpy.correlate(x, replica, "valid")</c>. A cell has the number of the sample at which its echo starts.
    /// The replica is copied.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The replica is empty, all zero or not finite.</exception>
    public static RangeCompression MatchedFilter(ReadOnlySpan<Complex> replica)
    {
        var filter = new RangeCompression(Core.Compression.NewMatchedFilter(replica.ToArray()));
        filter.CellsOf(new(0, replica.Length));
        return filter;
    }

    /// <summary>Compresses each channel.</summary>
    /// <exception cref="ArgumentException">The echoes are null, shorter than the replica, or fail <see cref="Echoes.Check"/>.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public RangeProfile Compress(RangeProfile echoes, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(echoes);
        return new(Core.Echoes.compressUntil(cancellationToken, inner, echoes.Inner).OrThrow());
    }

    /// <summary>
    /// Compresses each channel, and before a range FFT says what is wrong with the sweeps: clipping, lost packets that were filled with
    /// zeros, an image from unbalanced I and Q, or a start in the middle of a sweep.
    /// </summary>
    /// <exception cref="ArgumentException">The echoes are null, shorter than the replica, or fail <see cref="Echoes.Check"/>.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public RangeProfile Compress(RangeProfile echoes, out IReadOnlyList<string> warnings, CancellationToken cancellationToken = default)
    {
        var cells = Compress(echoes, cancellationToken);
        warnings = WarningsOf(echoes, antennas: 1);
        return cells;
    }

    /// <summary>What it does, for a person: <c>range FFT with a Hann taper</c>.</summary>
    public override string ToString() => inner.ToString();

    internal IReadOnlyList<string> WarningsOf(RangeProfile echoes, int antennas) => IsFft ? [.. Core.SampleFaults.ofProfile(antennas, echoes.Inner)] : [];

    internal CellRange CellsOf(CellRange samples) => CellRange.From(Core.Echoes.cellsOf(inner, samples.ToCore()).OrThrow());

    /// <summary>The same compression for samples that have no imaginary part.</summary>
    internal RangeCompression ForRealSamples() => inner is Core.Compression.RangeFft fft ? new(Core.Compression.NewRealRangeFft(fft.taper)) : this;

    private static Core.Taper ToCore(Taper taper) => taper switch
    {
        Taper.Hann => Core.Taper.Hann,
        Taper.Hamming => Core.Taper.Hamming,
        Taper.Rectangular => Core.Taper.Rectangular,
        _ => throw CoreResult.Undefined(taper),
    };
}
