using System.CommandLine;

namespace RadarClutter.Cli;

/// <summary>What <c>simulate</c> is to write.</summary>
/// <param name="Looks">How many looks.</param>
/// <param name="Draw">Draws one of them, on any thread.</param>
/// <param name="Truth">What they hold, for a person.</param>
/// <param name="NextCommand">The command that suits them, and its options.</param>
internal sealed record ScenePlan(int Looks, Func<int, RangeProfile> Draw, string Truth, string[] NextCommand);

/// <summary>The options that describe a simulated scene. One that the chosen scene would ignore is refused.</summary>
internal sealed class SceneFlags
{
    public const int CoastLooks = 120;

    private const double DefaultStepDb = 15;

    private readonly Flag scene, channels, clutterToNoise, angles, textureShape;
    private readonly Flag hypothesis, splits, powerRatio, gains, cutCells, trainingPerSide;
    private readonly Flag cells, edges, discretes, neighbourCorrelation;
    private readonly DopplerFlags doppler;

    public SceneFlags(Command command)
    {
        scene = new(command, "--scene", "window|profile|coast", "A scene of an array; or one of pulses with a Doppler spectrum: plain, decay, short-texture, long-texture, mild-texture or all [default: window]");
        channels = new(command, "--channels", "N", "Pulses (8 unless given), or elements of the half-wavelength array [default: 9]");
        clutterToNoise = new(command, "--cnr-db", "DB", "Clutter-to-noise ratio of the pulses' cell 0 (25 unless given, or 45 with decay), of the CUT, or of each region of a profile [default: 30; regions 30,45,30...]");
        angles = new(command, "--angles", "DEGREES", "The clutter's directions [default: -20,0,10]");
        textureShape = new(command, "--texture-shape", "NU", "Makes the clutter K-distributed: the smaller, the spikier [default: Gaussian]");
        hypothesis = new(command, "--hypothesis", "NAME", "Window: homogeneous (default), partially-homogeneous, heterogeneous, one-edge, two-edges or heterogeneous-edge");
        splits = new(command, "--splits", "K", "Window: the training cells before each edge, as in 10 or 10,25 [default: mid-side]");
        powerRatio = new(command, "--cpr-db", "DB", $"Window: each foreign region's clutter power over the CUT's, as in 10 or 10,15 [default: {DefaultStepDb}]");
        gains = new(command, "--gains", "equal|random", "Window: a foreign region's gains, as in the paper's Model 2 or Model 1 examples [default: equal]");
        cutCells = new(command, "--cut-cells", "N", "Window: the number of cells under test [default: 8]");
        trainingPerSide = new(command, "--training-per-side", "N", "Window: training cells on each side [default: 16]");
        cells = new(command, "--cells", "N", "Profile, pulses: the number of cells [default: 1000]");
        edges = new(command, "--edges", "CELLS", "Profile, pulses: the first cell of each new region, as in 300,650 [default: none]");
        discretes = new(command, "--discretes", "CELLS", "Profile: cells with a point return from broadside, 25 dB above the strongest clutter");
        neighbourCorrelation = new(command, "--neighbour-correlation", "C", "Profile: the correlation of neighbouring cells [default: 0]");
        doppler = new(command, channels, cells, clutterToNoise, textureShape, edges);
    }

    public ScenePlan Plan(ParseResult call, long seed, int? looks)
    {
        string[] names = ["window", "profile", "coast", .. DopplerScene.Named.Keys];
        var chosen = scene.Choice(call, names) ?? 0;
        void Refuse(bool applies, string owner, params Flag[] flags) => Array.ForEach(flags, flag => flag.RefuseUnless(call, applies, owner));

        Refuse(chosen == 0, "--scene window", hypothesis, splits, powerRatio, gains, cutCells, trainingPerSide);
        Refuse(chosen == 1, "--scene profile", discretes, neighbourCorrelation);
        Refuse(chosen < 2, "--scene window or profile", angles);
        Refuse(chosen is 1 or > 2, "--scene profile, or a scene of pulses such as plain", cells, edges);
        Refuse(chosen != 2, "any --scene but coast", channels, clutterToNoise, textureShape);
        Refuse(chosen > 2, "a scene of pulses, such as --scene plain", doppler.Own);
        return chosen switch
        {
            0 => Window(call, seed, looks ?? 1),
            1 => Profile(call, seed, looks ?? 1),
            2 => Coast(seed, looks ?? CoastLooks),
            _ => doppler.Plan(call, DopplerScene.Named[names[chosen]], seed, looks),
        };
    }

    private static ScenePlan Coast(long seed, int looks) =>
        new(looks, look => Simulator.Draw(Scene.Coast(look, looks), seed, look), "sea, land behind a winding coastline, a rain cell, three ships and a mast", ["map"]);

    private ScenePlan Window(ParseResult call, long seed, int looks)
    {
        var (paper, layout) = (new Scenario(), Layout(call));
        var side = trainingPerSide.Integer(call) ?? paper.TrainingPerSide;
        var (usualSplits, usualRatios) = layout switch
        {
            Hypothesis.Homogeneous => (Array.Empty<int>(), Array.Empty<double>()),
            Hypothesis.OneEdge => ([(side + 1) / 2], [DefaultStepDb]),
            Hypothesis.TwoEdges => ([(side + 1) / 2, side + (side / 2)], [DefaultStepDb, DefaultStepDb]),
            Hypothesis.HeterogeneousEdge => ([(side + 1) / 2], [DefaultStepDb, 1.5 * DefaultStepDb]),
            _ => ([], [DefaultStepDb]),
        };
        splits.RefuseUnless(call, usualSplits.Length > 0, "a --hypothesis with an edge");
        Array.ForEach([powerRatio, gains], flag => flag.RefuseUnless(call, usualRatios.Length > 0, "a --hypothesis other than homogeneous"));

        // One ratio stands for both regions in the paper's proportions.
        var ratios = powerRatio.Numbers(call) switch
        {
            null => usualRatios,
            [var only] => Array.ConvertAll(usualRatios, usual => usual / DefaultStepDb * only),
            var given => given.Length == usualRatios.Length ? given : throw powerRatio.Wrong(call, "one ratio, or one for each foreign region"),
        };
        var scenario = new Scenario
        {
            Hypothesis = layout,
            Splits = splits.Integers(call) ?? usualSplits,
            PowerRatioDb = ratios.FirstOrDefault(),
            SecondPowerRatioDb = ratios.LastOrDefault(),
            RandomGains = gains.Choice(call) == 1,
            Channels = channels.Integer(call) ?? paper.Channels,
            Cut = Clutter(call, cutCells.Integer(call) ?? paper.Cut.Cells, clutterToNoise.Number(call) ?? paper.Cut.ClutterToNoiseDb),
            TrainingPerSide = side,
        };
        var cut = new CellRange(side, side + scenario.Cut.Cells);
        var places = scenario.Splits.Select((split, i) => split > side || (split == side && i > 0) ? split + cut.Length : split);
        var truth = Words.Name(layout) + (scenario.Splits.Count > 0 ? $" at {string.Join(" and ", places)}" : "") + $", cells under test {cut}"
            + (ratios.Length > 0 ? $", CPR {string.Join(" and ", ratios.Select(ratio => $"{ratio:0.##}"))} dB" : "");
        string[] next = side == paper.TrainingPerSide && cut.Length == paper.Cut.Cells ? ["classify"] : ["classify", "--cut", $"{cut}", trainingPerSide.Name, $"{side}"];
        return new(looks, look => Simulator.Draw(scenario, seed, look), truth, next);
    }

    private ScenePlan Profile(ParseResult call, long seed, int looks)
    {
        var paper = new Scenario();
        int[] bounds = [0, .. edges.Integers(call) ?? [], cells.Integer(call) ?? 1000];
        var regions = bounds.Zip(bounds.Skip(1), (start, end) => new CellRange(start, end)).ToList();
        if (regions.Exists(region => region.End <= region.Start))
        {
            throw bounds[^1] < 1 ? cells.Wrong(call, "1 or more") : edges.Wrong(call, $"rising cells from 1 to {bounds[^1] - 1}");
        }

        var levels = clutterToNoise.Numbers(call) ?? [.. regions.Select((_, i) => paper.Cut.ClutterToNoiseDb + (i % 2 * DefaultStepDb))];
        if (levels.Length != regions.Count)
        {
            throw clutterToNoise.Wrong(call, $"one ratio for each region; there are {regions.Count}");
        }

        var points = discretes.Integers(call) ?? [];
        var profile = new Scene([.. regions.Zip(levels, (region, level) => Clutter(call, region.Length, level))])
        {
            Channels = channels.Integer(call) ?? paper.Channels,
            Scatterers = Array.ConvertAll(points, cell => new Scatterer(cell, 0, levels.Max() + 25)),
            NeighbourCorrelation = neighbourCorrelation.Number(call) ?? 0,
        };
        var truth = string.Join(", ", regions.Zip(levels, (region, level) => $"cells {region} at {level} dB"))
            + (points.Length > 0 ? $"; discretes {string.Join(", ", points)}" : "");
        return new(looks, look => Simulator.Draw(profile, seed, look), truth, ["map"]);
    }

    private Hypothesis Layout(ParseResult call)
    {
        var names = Array.ConvertAll(Enum.GetValues<Hypothesis>(), Words.Name);
        return (Hypothesis)(hypothesis.Choice(call, names) ?? 0);
    }

    private Patch Clutter(ParseResult call, int count, double clutterToNoiseDb)
    {
        var patch = new Patch(count, clutterToNoiseDb) { TextureShape = textureShape.Number(call) };
        return patch with { AnglesDegrees = angles.Numbers(call) ?? patch.AnglesDegrees };
    }
}
