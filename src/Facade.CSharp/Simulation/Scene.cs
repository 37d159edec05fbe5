using System.Numerics;
using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>A run of cells with one kind of clutter.</summary>
/// <param name="Cells">The number of cells.</param>
/// <param name="ClutterToNoiseDb">The power of each direction over the noise in one channel, in dB.</param>
public sealed record Patch(int Cells, double ClutterToNoiseDb)
{
    /// <summary>
    /// The clutter's directions, in degrees from broadside of a half-wavelength array; by default the paper's −20, 0 and 10.
    /// Empty for noise alone.
    /// </summary>
    public IReadOnlyList<double> AnglesDegrees { get; init; } = [.. Core.ScenarioModule.paper.Cut.AnglesDegrees];

    /// <summary>The shape of a gamma texture, which makes the clutter K-distributed: the smaller, the spikier. Null for Gaussian.</summary>
    public double? TextureShape { get; init; }

    /// <summary>All that the patch holds.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"Patch {{ Cells = {Cells}, ClutterToNoiseDb = {ClutterToNoiseDb}, AnglesDegrees = {Lists.Text(AnglesDegrees)}, TextureShape = {TextureShape} }}");

    internal static Patch From(Core.Patch patch) =>
        new(patch.Cells, patch.ClutterToNoiseDb) { AnglesDegrees = [.. patch.AnglesDegrees], TextureShape = OptionModule.ToNullable(patch.TextureShape) };

    internal static Core.Patch ToCore(Patch patch) =>
        new(patch.Cells, patch.ClutterToNoiseDb, Lists.ToCore(patch.AnglesDegrees, angle => angle, nameof(AnglesDegrees)), [], OptionModule.OfNullable(patch.TextureShape));
}

/// <summary>A point return of fixed power and random phase in one cell: a target or a clutter discrete.</summary>
/// <param name="Cell">The cell, from 0.</param>
/// <param name="AngleDegrees">Its direction, in degrees from broadside.</param>
/// <param name="SignalToNoiseDb">Its power, summed over the channels, over the noise in one channel, in dB.</param>
public readonly record struct Scatterer(int Cell, double AngleDegrees, double SignalToNoiseDb);

/// <summary>A range profile for the <see cref="Simulator"/>, with white noise of power 1.</summary>
/// <param name="Patches">The patches in range order.</param>
public sealed record Scene(IReadOnlyList<Patch> Patches)
{
    /// <summary>The elements of the array; 9 by default.</summary>
    public int Channels { get; init; } = Core.ScenarioModule.paper.Channels;

    /// <summary>Point returns added to the clutter.</summary>
    public IReadOnlyList<Scatterer> Scatterers { get; init; } = [];

    /// <summary>The correlation between the speckle and noise of neighbouring cells, from 0 to 0.99.</summary>
    public double NeighbourCorrelation { get; init; }

    /// <summary>
    /// One look of a made-up scan of 6 channels and 256 cells: sea, land behind a winding coastline, a rain cell, and a few
    /// discretes. More looks cover the same sector more finely.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The look is not in 0 to <paramref name="looks"/> - 1.</exception>
    public static Scene Coast(int look, int looks) => From(Core.Coast.scene(looks, look).OrThrow());

    /// <summary>The true covariance of a cell's clutter and noise, channels x channels, without scatterers. A texture counts at its mean of 1.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public Complex[,] Covariance(int cell) => Core.SceneModule.covariance(cell, ToCore()).OrThrow();

    /// <summary>
    /// The scene with a scatterer from one direction in each of some cells, so strong that |a|² v†C⁻¹v is this SINR in each, for its
    /// <see cref="Covariance"/> C. The clutter and noise of a seed stay as they are.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public Scene WithTarget(CellRange cells, double angleDegrees, double sinrDb) =>
        From(Core.SceneModule.withTarget(cells.ToCore(), angleDegrees, sinrDb, ToCore()).OrThrow());

    /// <summary>All that the scene holds.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"Scene {{ Patches = {Lists.Text(Patches)}, Channels = {Channels}, Scatterers = {Lists.Text(Scatterers)}, NeighbourCorrelation = {NeighbourCorrelation} }}");

    internal static Scene From(Core.Scene scene) => new([.. scene.Patches.Select(Patch.From)])
    {
        Channels = scene.Channels,
        Scatterers = [.. scene.Scatterers.Select(point => new Scatterer(point.Cell, point.AngleDegrees, point.SignalToNoiseDb))],
        NeighbourCorrelation = scene.NeighbourCorrelation,
    };

    internal Core.Scene ToCore() => new(
        Channels,
        Lists.ToCore(Patches, Patch.ToCore),
        Lists.ToCore(Scatterers, point => new Core.Scatterer(point.Cell, point.AngleDegrees, point.SignalToNoiseDb)),
        NeighbourCorrelation);
}
