using System.CommandLine;

namespace RadarClutter.Cli;

/// <summary>The options that vary a named scene of pulses. The first five are shared with the scenes of an array.</summary>
internal sealed class DopplerFlags(Command command, Flag channels, Flag cells, Flag clutterToNoise, Flag textureShape, Flag edges)
{
    public const int CoastLooks = 64;

    private const double DefaultStepDb = 15, DefaultTargetDb = 30, DefaultTargetFrequency = 0.3;

    private readonly Flag frequency = new(command, "--clutter-frequency", "F", "Pulses: the centre of the clutter's spectrum, in cycles a pulse [default: 0.1]");
    private readonly Flag width = new(command, "--spectral-width", "W", "Pulses: its standard deviation [default: 0.05]");
    private readonly Flag decay = new(command, "--decay-cells", "D", "Pulses: the power in cell k falls as (1 + k/D)^-3 [default: 100 in decay and all]");
    private readonly Flag textureCells = new(command, "--texture-cells", "L", "Pulses: the texture correlates as exp(-lag/L) [default: the scene's, or 0]");
    private readonly Flag textureLooks = new(command, "--texture", "fresh|frozen", "Pulses: whether each look has a texture of its own [default: fresh]");
    private readonly Flag window = new(command, "--range-window", "none|hann", "Pulses: the weighting of the receiver's band [default: none; hann in all]");
    private readonly Flag oversampling = new(command, "--oversampling", "X", "Pulses: the sampling rate over the bandwidth, as from a padded FFT [default: 1]");
    private readonly Flag step = new(command, "--step-db", "DB", "Pulses: the step in every second region: between the quarters, at --edges, or beyond a winding '--edges coast'");
    private readonly Flag shift = new(command, "--doppler-shift", "F", "Pulses: what is added to the clutter's frequency in those regions");
    private readonly Flag targets = new(command, "--targets", "CELLS", "Pulses: each target's cells, as in 100,400:410");
    private readonly Flag targetFrequency = new(command, "--target-frequency", "F", $"Pulses: the targets' Doppler, in cycles a pulse [default: {DefaultTargetFrequency}]");
    private readonly Flag targetPower = new(command, "--target-db", "DB", $"Pulses: a target's power in each pulse and cell, over the noise [default: {DefaultTargetDb}]");
    private readonly Flag targetSinr = new(command, "--target-sinr-db", "DB", "Pulses: in its place, the SINR of a target's peak cell, given the true covariance");

    /// <summary>The options that no other scene takes.</summary>
    public Flag[] Own => [frequency, width, decay, textureCells, textureLooks, window, oversampling, step, shift, targets, targetFrequency, targetPower, targetSinr];

    public ScenePlan Plan(ParseResult call, DopplerScene named, long seed, int? looks)
    {
        var scene = named with
        {
            Channels = channels.Integer(call) ?? named.Channels,
            Cells = cells.Integer(call) ?? named.Cells,
            ClutterToNoiseDb = clutterToNoise.Number(call) ?? named.ClutterToNoiseDb,
            Frequency = frequency.Number(call) ?? named.Frequency,
            SpectralWidth = width.Number(call) ?? named.SpectralWidth,
            DecayCells = decay.Number(call) ?? named.DecayCells,
            Texture = Texture(call, named.Texture),
            HannWeighted = window.Choice(call) is { } choice ? choice == 1 : named.HannWeighted,
            Oversampling = oversampling.Number(call) ?? named.Oversampling,
            Targets = Targets(call),
        };
        var (shifted, coast) = (shift.Number(call), edges.Text(call) == "coast");
        var stepDb = step.Number(call) ?? (shifted is null && edges.Text(call) is not null ? DefaultStepDb : null);
        var bounds = coast ? null : Bounds(call, scene.Cells);
        DopplerScene Look(int look) =>
            stepDb is null && shifted is null ? scene
            : coast ? scene.WithCoast(look, stepDb ?? 0, shifted ?? 0)
            : bounds is null ? scene.WithSteps(stepDb ?? 0, shifted ?? 0)
            : scene with { Changes = [.. bounds.Chunk(2).Where(ends => ends.Length == 2).Select(ends => new ClutterChange(new(ends[0], ends[1]), stepDb ?? 0, shifted ?? 0))] };

        string[] next = scene.Targets is [var target, ..] ? ["detect", "--frequency", $"{target.Frequency}"] : ["map"];
        return new(looks ?? (coast ? CoastLooks : 1), look => Simulator.Draw(Look(look), seed, look), Truth(Look(0), coast), next);
    }

    private static string Truth(DopplerScene scene, bool coast)
    {
        string?[] parts =
        [
            $"clutter of {scene.ClutterToNoiseDb} dB at {scene.Frequency} cycles a pulse, of width {scene.SpectralWidth}",
            scene.DecayCells is { } distance ? $"falling as (1 + k/{distance})^-3" : null,
            scene.Texture is { } texture ? $"{(texture.Frozen ? "frozen " : "")}texture of shape {texture.Shape} and length {texture.CorrelationCells}" : null,
            scene.HannWeighted ? "a Hann window" : null,
            scene.Oversampling > 1 ? $"oversampled {scene.Oversampling} times" : null,
            scene.Changes is [var change, ..]
                ? $"a step of {change.StepDb} dB{(change.DopplerShift != 0 ? $" and a Doppler shift of {change.DopplerShift}" : "")} "
                    + (coast ? $"from cell {scene.Cells / 2.0} + {scene.Cells / 15.0:0.##} sin(look / 10) on" : $"in cells {string.Join(" and ", scene.Changes.Select(each => each.Cells))}")
                : "no edge",
            scene.Targets is [var target, ..]
                ? $"targets of {target.StrengthDb} dB {(target.IsSinr ? "SINR" : "a cell")} at {target.Frequency} in cells {string.Join(", ", scene.Targets.Select(each => each.Cells))}"
                : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    /// <summary>The edges that were given, and the profile's end.</summary>
    private int[]? Bounds(ParseResult call, int count)
    {
        if (edges.Integers(call) is not { } given)
        {
            return null;
        }

        int[] bounds = [.. given, count];
        return bounds.Prepend(0).Zip(bounds).All(pair => pair.First < pair.Second) ? bounds : throw edges.Wrong(call, $"rising cells from 1 to {count - 1}, or coast");
    }

    private GammaTexture? Texture(ParseResult call, GammaTexture? named)
    {
        var shape = textureShape.Number(call) ?? named?.Shape;
        Array.ForEach([textureCells, textureLooks], flag => flag.RefuseUnless(call, shape is not null, "a scene with texture, or a --texture-shape"));
        return shape is null ? null : new(shape.Value, textureCells.Number(call) ?? named?.CorrelationCells ?? 0, textureLooks.Choice(call) == 1);
    }

    private DopplerTarget[] Targets(ParseResult call)
    {
        var places = targets.Text(call)?.Split(',') ?? [];
        var sinr = targetSinr.Number(call);
        Array.ForEach([targetFrequency, targetPower, targetSinr], flag => flag.RefuseUnless(call, places.Length > 0, "a scene with --targets"));
        targetPower.RefuseUnless(call, sinr is null, "targets without a --target-sinr-db");

        CellRange Cells(string place) => Array.ConvertAll(place.Split(':'), end => int.TryParse(end, out var cell) ? cell : -1) switch
        {
            [>= 0 and var only] => new(only, only + 1),
            [>= 0 and var start, var end] when end > start => new(start, end),
            _ => throw targets.Wrong(call, "single cells or ranges between commas, as in 100,400:410"),
        };
        return Array.ConvertAll(places, place => new DopplerTarget(
            Cells(place), targetFrequency.Number(call) ?? DefaultTargetFrequency, sinr ?? targetPower.Number(call) ?? DefaultTargetDb, sinr is not null));
    }
}
