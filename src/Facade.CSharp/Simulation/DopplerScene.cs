using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>A random factor of mean 1 on each cell's clutter power, which makes the clutter K-distributed.</summary>
/// <param name="Shape">The shape ν of its gamma distribution, from 0.05 to 1000: the smaller, the spikier.</param>
/// <param name="CorrelationCells">Its length L. The Gaussian series behind it correlates as exp(−lag / L); 0 makes the cells independent.</param>
/// <param name="Frozen">Whether all the looks of a seed share one texture, as a fixed radar sees land. The speckle is always fresh.</param>
public readonly record struct GammaTexture(double Shape, double CorrelationCells = 0, bool Frozen = false);

/// <summary>Cells of a <see cref="DopplerScene"/> whose clutter differs from the rest. Where changes overlap, they add.</summary>
/// <param name="Cells">The cells that differ.</param>
/// <param name="StepDb">What is added to their clutter's power, in dB.</param>
/// <param name="DopplerShift">What is added to their clutter's Doppler frequency, in cycles a pulse.</param>
public readonly record struct ClutterChange(CellRange Cells, double StepDb, double DopplerShift = 0);

/// <summary>A target of one Doppler frequency, with equal power and a random phase in each of its cells.</summary>
/// <param name="Cells">The cells that it fills, before the range response spreads it.</param>
/// <param name="Frequency">Its Doppler frequency, in cycles a pulse.</param>
/// <param name="StrengthDb">Its power in each pulse of each of its cells, over the noise and before the range response, in dB.</param>
/// <param name="IsSinr">
/// Makes the strength |a|² v†C⁻¹v in the cell where that is greatest. C is the true covariance of that cell's clutter and noise,
/// with the texture that was drawn for it.
/// </param>
public readonly record struct DopplerTarget(CellRange Cells, double Frequency, double StrengthDb, bool IsSinr = false);

/// <summary>
/// A range profile for the <see cref="Simulator"/>, as a pulse-Doppler radar records it: the channels are pulses, the clutter has a
/// Gaussian Doppler spectrum, and the noise is white with power 1. By default it is the scene named <c>plain</c>.
/// </summary>
public sealed record DopplerScene
{
    /// <summary>
    /// The scenes that the manual's figures are stated on: <c>plain</c>; <c>decay</c>, from 45 dB as (1 + k/100)⁻³;
    /// <c>short-texture</c>, <c>long-texture</c> and <c>mild-texture</c>, of shapes 1, 1 and 3 and lengths 3, 10 and 10; and
    /// <c>all</c>, which has the decay, a texture of shape 2 and length 5, and a Hann window.
    /// </summary>
    public static IReadOnlyDictionary<string, DopplerScene> Named =>
        field ??= Core.DopplerSceneModule.named.ToDictionary(scene => scene.Item1, scene => From(scene.Item2)).AsReadOnly();

    /// <summary>The number of pulses; 8 by default.</summary>
    public int Channels { get; init; } = Core.DopplerSceneModule.plain.Channels;

    /// <summary>The number of cells; 1000 by default.</summary>
    public int Cells { get; init; } = Core.DopplerSceneModule.plain.Cells;

    /// <summary>The clutter's mean power in one pulse of cell 0, over the noise, in dB; 25 by default.</summary>
    public double ClutterToNoiseDb { get; init; } = Core.DopplerSceneModule.plain.ClutterToNoiseDb;

    /// <summary>The centre of the clutter's spectrum, in cycles a pulse; 0.1 by default.</summary>
    public double Frequency { get; init; } = Core.DopplerSceneModule.plain.Frequency;

    /// <summary>The standard deviation of the clutter's spectrum, in cycles a pulse; 0.05 by default.</summary>
    public double SpectralWidth { get; init; } = Core.DopplerSceneModule.plain.SpectralWidth;

    /// <summary>With a value d, the clutter's power in cell k falls as (1 + k/d)⁻³: the radar is d cells before cell 0.</summary>
    public double? DecayCells { get; init; }

    /// <summary>The texture, which runs on across changes. Null for Gaussian clutter.</summary>
    public GammaTexture? Texture { get; init; }

    /// <summary>Whether a Hann window weights the receiver's band. It acts on clutter, noise and targets alike.</summary>
    public bool HannWeighted { get; init; }

    /// <summary>The sampling rate over the bandwidth, from 1, the default, to 16. A range FFT padded to twice its length gives 2.</summary>
    public double Oversampling { get; init; } = Core.DopplerSceneModule.plain.Oversampling;

    /// <summary>Steps and Doppler shifts.</summary>
    public IReadOnlyList<ClutterChange> Changes { get; init; } = [];

    /// <summary>Targets. They leave the clutter and noise of a seed as they are.</summary>
    public IReadOnlyList<DopplerTarget> Targets { get; init; } = [];

    /// <summary>The scene with a step and a Doppler shift, either of which may be 0, in its second and fourth quarters.</summary>
    public DopplerScene WithSteps(double stepDb, double dopplerShift = 0) => From(Core.DopplerSceneModule.withSteps(stepDb, dopplerShift, ToCore()));

    /// <summary>The scene with a step and a Doppler shift beyond a coast that winds with the look: at 150 + 20 sin(look / 10) of 300 cells.</summary>
    public DopplerScene WithCoast(int look, double stepDb, double dopplerShift = 0) => From(Core.DopplerSceneModule.withCoast(stepDb, dopplerShift, look, ToCore()));

    /// <summary>The true covariance of a cell's clutter and noise, pulses x pulses, with the texture that is drawn for that look.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public System.Numerics.Complex[,] Covariance(int cell, long seed, int look = 0) => Core.DopplerSceneModule.cellCovariance(seed, look, cell, ToCore()).OrThrow();

    /// <summary>All that the scene holds.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"DopplerScene {{ Channels = {Channels}, Cells = {Cells}, ClutterToNoiseDb = {ClutterToNoiseDb}, Frequency = {Frequency}, SpectralWidth = {SpectralWidth}, DecayCells = {DecayCells}, Texture = {Texture}, HannWeighted = {HannWeighted}, Oversampling = {Oversampling}, Changes = {Lists.Text(Changes)}, Targets = {Lists.Text(Targets)} }}");

    internal Core.DopplerScene ToCore() => new(
        Channels, Cells, ClutterToNoiseDb, Frequency, SpectralWidth, OptionModule.OfNullable(DecayCells),
        Texture is { } texture ? FSharpOption<Core.GammaTexture>.Some(new(texture.Shape, texture.CorrelationCells, texture.Frozen)) : null,
        HannWeighted, Oversampling,
        Lists.ToCore(Changes, change => new Core.ClutterChange(change.Cells.ToCore(), change.StepDb, change.DopplerShift)),
        Lists.ToCore(Targets, target => new Core.DopplerTarget(
            target.Cells.ToCore(), target.Frequency, target.IsSinr ? Core.TargetStrength.NewSinrDb(target.StrengthDb) : Core.TargetStrength.NewPowerDb(target.StrengthDb))));

    private static DopplerScene From(Core.DopplerScene scene) => new()
    {
        Channels = scene.Channels,
        Cells = scene.Cells,
        ClutterToNoiseDb = scene.ClutterToNoiseDb,
        Frequency = scene.Frequency,
        SpectralWidth = scene.SpectralWidth,
        DecayCells = OptionModule.ToNullable(scene.DecayCells),
        Texture = scene.Texture?.Value is { } texture ? new(texture.Shape, texture.CorrelationCells, texture.Frozen) : null,
        HannWeighted = scene.HannWeighted,
        Oversampling = scene.Oversampling,
        Changes = [.. scene.Changes.Select(change => new ClutterChange(CellRange.From(change.Cells), change.StepDb, change.DopplerShift))],
        Targets = [.. scene.Targets.Select(target => new DopplerTarget(CellRange.From(target.Cells), target.Frequency, target.Strength.Db, target.Strength.IsSinrDb))],
    };
}
