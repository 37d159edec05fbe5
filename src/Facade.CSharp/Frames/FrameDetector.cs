using System.Numerics;
using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>
/// Finds targets at every Doppler in frames of one size, as an FMCW sensor gives them. A frame's samples lie by pulse, then antenna,
/// then sample. It starts no threads, and reuses each thread's working memory. Immutable and thread-safe: make one and keep it.
/// </summary>
public sealed class FrameDetector
{
    private readonly Core.FrameDetector inner;

    /// <param name="pulses">The pulses or chirps of one transmitter in a frame, up to 1024.</param>
    /// <param name="antennas">Up to 256. Where transmitters take turns, each pair of a transmitter and a receiver is one.</param>
    /// <param name="samples">The samples of one pulse, of which I and Q are one. A frame may have 2²⁶ in all.</param>
    /// <param name="options">By default the samples are cells, and still targets are listed too.</param>
    /// <exception cref="ArgumentOutOfRangeException">A size or an option is out of range, or the radar description lacks what an option needs.</exception>
    public FrameDetector(int pulses, int antennas, int samples, FrameOptions? options = null)
    {
        options ??= new();
        ArgumentNullException.ThrowIfNull(options.Detector);
        Options = options with { Detector = options.Detector.ForBank() };
        Core.FrameDetector Create(CellRange? gate) => Core.FrameDetector.Create(
            pulses,
            antennas,
            samples,
            OptionModule.OfObj(options.Compression?.Inner!),
            OptionModule.OfObj(options.Radar?.ToCore()!),
            new(Options.Detector.ToCore()),
            new(options.Moving),
            OptionModule.OfNullable(options.LeastSpeedMetresPerSecond),
            OptionModule.OfNullable(gate?.ToCore()),
            new(options.FirstCell)).OrThrow();
        inner = Create(options.GateMetres is { } metres ? options.CellsOf(metres, CellRange.From(Create(null).Cells)) : options.Gate);
    }

    /// <summary>The options that it was made from, with the test filled in.</summary>
    public FrameOptions Options { get; }

    /// <summary>The cells whose targets are listed: those after the compression that are in the gate.</summary>
    public CellRange Cells => CellRange.From(inner.Cells);

    /// <summary>The targets of a frame of a converter's words. The result carries its map, and the warnings about the samples and the map.</summary>
    /// <param name="frame">I and Q in turn, or one word a sample under <see cref="RangeCompression.RealFft"/>.</param>
    /// <param name="cancellationToken">Ends the call with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The frame has another length, or every sample is zero.</exception>
    public DetectionResult Detect(ReadOnlySpan<short> frame, CancellationToken cancellationToken = default) =>
        new(inner.Detect(frame, cancellationToken).OrThrow(), madeMap: true);

    /// <summary>The same for complex samples. Real ones have no imaginary part.</summary>
    /// <exception cref="ArgumentException">The frame has another length, a sample is NaN or infinite, or all are zero.</exception>
    public DetectionResult Detect(ReadOnlySpan<Complex> frame, CancellationToken cancellationToken = default) =>
        new(inner.Detect(frame, cancellationToken).OrThrow(), madeMap: true);

    /// <summary>
    /// The usual range-Doppler map in dB, by bin in the order of an FFT and then by each of the <see cref="Cells"/>: the power under a
    /// Hann window, as a mean over the antennas. What is still has been taken out if only movers are sought.
    /// </summary>
    /// <exception cref="ArgumentException">The frame has another length, a sample is NaN or infinite, or all are zero.</exception>
    public double[,] PowersDb(ReadOnlySpan<Complex> frame) => inner.PowersDb(frame).OrThrow();

    /// <summary>The profile that a frame's clutter is mapped from, for a <see cref="ClutterMapper"/> of your own: one antenna, in the eight Doppler bins that hold the most.</summary>
    /// <exception cref="ArgumentException">The frame has another length, a sample is NaN or infinite, or all are zero.</exception>
    public RangeProfile ClutterProfile(ReadOnlySpan<Complex> frame) => new(inner.ClutterProfile(frame).OrThrow());

    /// <summary>Its test, rate and size.</summary>
    public override string ToString() => inner.ToString();
}
