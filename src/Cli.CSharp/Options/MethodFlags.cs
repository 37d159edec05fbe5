using System.CommandLine;

namespace RadarClutter.Cli;

/// <summary>The options that choose and tune a method. One that the chosen method would ignore is refused by its name.</summary>
internal sealed class MethodFlags
{
    private static readonly string[] Structures = ["hermitian", "persymmetric", "symmetric", "centrosymmetric", "auto"];

    private readonly Flag method, rank, clutter, neighbourCorrelation, criterion, rho, gainFloor, sweeps, structure;
    private readonly Flag? largestObject;

    /// <param name="command">The command that the options are added to.</param>
    /// <param name="rateName">The name of Auto's false-alarm rate, for a command that has a rate of its own.</param>
    /// <param name="maps">Whether the command maps whole profiles.</param>
    public MethodFlags(Command command, string rateName = "--false-alarm-rate", bool maps = false)
    {
        var rateMeaning = maps ? "finding an edge in a profile that has none" : "calling homogeneous clutter anything else";

        // The choices stand in the order of their enumerations.
        method = new(command, "--method", "auto|model1|model2", "Auto holds a false-alarm rate and needs no tuning; the models are the paper's [default: auto]");
        TrainingPerSide = new(command, "--training-per-side", "N", "Training cells on each side of the cells under test [default: 16]");
        GuardPerSide = new(command, "--guard-per-side", "N", "Ignored cells on each side of the cells under test [default: 0]");
        rank = new(command, "--rank", "R", "The rank of the clutter [default: estimated]");
        FalseAlarmRate = new(command, rateName, "P", $"Auto: the chance of {rateMeaning} [default: 0.01]");
        clutter = new(command, "--clutter", "auto|gaussian|spiky", "Auto: what is assumed of the cells' power; gaussian allows no trend or texture, and cuts finest [default: auto, decided from the data]");
        neighbourCorrelation = new(command, "--neighbour-correlation", "C", "Auto: the correlation of neighbouring cells to allow for, 0 to 0.95 [default: measured]");
        largestObject = maps ? new(command, "--largest-object", "N", "Auto: the most cells in a strong run that is an object and not a region; 0 for no objects. For an image, pixels or ROWS,CELLS [default: 40; 60 for an image]") : null;
        criterion = new(command, "--criterion", "aic|gic|bic", "Models 1 and 2: how parameters are charged [default: aic]");
        rho = new(command, "--rho", "X", "GIC: a parameter costs 1 + rho [default: 2]");
        gainFloor = new(command, "--gain-floor", "G", "Model 1: the least gain of a region, 0 to 1; 0 is the paper to the letter [default: 1]");
        sweeps = new(command, "--sweeps", "N", "Model 1: passes of the cyclic procedure over the gains [default: 6]");
        structure = new(command, "--structure", "NAME", $"Model 2: the symmetry of every covariance, which shows fainter edges: {string.Join(", ", Structures)} [default: hermitian, which is none]");
    }

    public Flag TrainingPerSide { get; }

    public Flag GuardPerSide { get; }

    public Flag FalseAlarmRate { get; }

    /// <summary>The method and its settings in words: <c>Model 2 with AIC</c>.</summary>
    public static string Describe(ClassifierOptions options) => options.Method switch
    {
        Method.Auto => $"Auto at {100 * (options.FalseAlarmRate ?? 0.01):0.#######}% false alarms",
        _ => (options.Method == Method.Model1 ? "Model 1" : "Model 2") + options.Criterion switch
        {
            Criterion.Gic => $" with GIC (rho {options.Rho ?? 2})",
            Criterion.Bic => " with BIC",
            _ => " with AIC",
        } + options.Structure switch
        {
            null => "",
            CovarianceStructure.Auto => ", which chooses the structure",
            { } given => $" and {Names.Of(given)} covariances",
        },
    };

    public ClassifierOptions Options(ParseResult call)
    {
        var chosen = (Method)(method.Choice(call) ?? 0);
        FalseAlarmRate.RefuseUnless(call, chosen == Method.Auto, "--method auto");
        clutter.RefuseUnless(call, chosen == Method.Auto, "--method auto");
        neighbourCorrelation.RefuseUnless(call, chosen == Method.Auto, "--method auto");
        largestObject?.RefuseUnless(call, chosen == Method.Auto, "--method auto");
        criterion.RefuseUnless(call, chosen != Method.Auto, "--method model1 or model2");
        rho.RefuseUnless(call, criterion.Choice(call) == (int)Criterion.Gic, "--criterion gic, with --method model1 or model2");
        gainFloor.RefuseUnless(call, chosen == Method.Model1, "--method model1");
        sweeps.RefuseUnless(call, chosen == Method.Model1, "--method model1");
        structure.RefuseUnless(call, chosen == Method.Model2, "--method model2");
        var defaults = new ClassifierOptions();
        return new()
        {
            Method = chosen,
            Rank = rank.Integer(call),
            TrainingPerSide = TrainingPerSide.Integer(call) ?? defaults.TrainingPerSide,
            GuardPerSide = GuardPerSide.Integer(call) ?? defaults.GuardPerSide,
            FalseAlarmRate = FalseAlarmRate.Number(call),
            Clutter = (ClutterKind?)clutter.Choice(call),
            NeighbourCorrelation = neighbourCorrelation.Number(call),
            LargestObject = largestObject?.Integer(call),
            Criterion = (Criterion?)criterion.Choice(call),
            Rho = rho.Number(call),
            GainFloor = gainFloor.Number(call),
            Sweeps = sweeps.Integer(call),
            Structure = (CovarianceStructure?)structure.Choice(call, Structures),
        };
    }
}
