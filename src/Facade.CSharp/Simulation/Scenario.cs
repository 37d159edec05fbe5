namespace RadarClutter;

/// <summary>
/// A reference window for the <see cref="Simulator"/>, as in the paper's examples. By default it is their homogeneous window:
/// 9 channels, 8 cells under test, 16 training cells a side, and clutter at 30 dB.
/// </summary>
public sealed record Scenario
{
    /// <summary>The true layout.</summary>
    public Hypothesis Hypothesis { get; init; }

    /// <summary>For each edge of the layout, the paper's K: the number of training cells before it.</summary>
    public IReadOnlyList<int> Splits { get; init; } = [];

    /// <summary>The clutter power ratio (CPR) of the first foreign region to the CUT, in dB.</summary>
    public double PowerRatioDb { get; init; }

    /// <summary>The same for the second foreign region, where there is one.</summary>
    public double SecondPowerRatioDb { get; init; }

    /// <summary>
    /// As in Model 1's examples: each foreign region's eigenvalues are also multiplied by sorted uniform draws from 0 to 1.
    /// Otherwise regions differ in power alone, as in Model 2's.
    /// </summary>
    public bool RandomGains { get; init; }

    /// <summary>The elements of the array.</summary>
    public int Channels { get; init; } = Core.ScenarioModule.paper.Channels;

    /// <summary>The clutter of the cells under test, and their number.</summary>
    public Patch Cut { get; init; } = Patch.From(Core.ScenarioModule.paper.Cut);

    /// <summary>The training cells on each side.</summary>
    public int TrainingPerSide { get; init; } = Core.ScenarioModule.paper.TrainingPerSide;

    /// <summary>The scene that its windows are drawn from, which has true covariances and can take a target.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The splits do not suit the hypothesis, or random gains give each look another scene.</exception>
    public Scene ToScene() => Scene.From(Core.ScenarioModule.toScene(ToCore()).OrThrow());

    /// <summary>All that the scenario holds.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"Scenario {{ Hypothesis = {Hypothesis}, Splits = {Lists.Text(Splits)}, PowerRatioDb = {PowerRatioDb}, SecondPowerRatioDb = {SecondPowerRatioDb}, RandomGains = {RandomGains}, Channels = {Channels}, Cut = {Cut}, TrainingPerSide = {TrainingPerSide} }}");

    internal Core.Scenario ToCore()
    {
        ArgumentNullException.ThrowIfNull(Cut);
        return new(Hypothesis.ToCore(), Lists.ToCore(Splits, split => split), PowerRatioDb, SecondPowerRatioDb, RandomGains, Channels, Patch.ToCore(Cut), TrainingPerSide);
    }
}
