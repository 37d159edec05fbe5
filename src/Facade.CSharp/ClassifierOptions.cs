using System.Numerics;
using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>How a window is classified.</summary>
public enum Method
{
    /// <summary>Holds a stated false-alarm rate, and needs no criterion or rank.</summary>
    Auto,

    /// <summary>The paper's Model 1: regions share the clutter's directions and differ by ordered gains.</summary>
    Model1,

    /// <summary>The paper's Model 2: regions differ in any way.</summary>
    Model2,
}

/// <summary>The paper's rules for charging a hypothesis for its parameters.</summary>
public enum Criterion
{
    /// <summary>2 for each parameter: the most sensitive rule.</summary>
    Aic,

    /// <summary>1 + <see cref="ClassifierOptions.Rho"/> for each parameter.</summary>
    Gic,

    /// <summary>ln(2 x channels x cells) for each parameter.</summary>
    Bic,
}

/// <summary>What Auto assumes of the power of the cells within one region.</summary>
public enum ClutterKind
{
    /// <summary>Decided from the data. Safe on spiky clutter, at a small cost on Gaussian clutter.</summary>
    Auto,

    /// <summary>Gaussian: the most sensitive choice, but spiky clutter raises its false-alarm rate.</summary>
    Gaussian,

    /// <summary>Compound-Gaussian: each cell has a random power of its own.</summary>
    Spiky,
}

/// <summary>
/// What a classifier does. An option left null takes its default. Setting one that the <see cref="Method"/> would ignore is
/// an error.
/// </summary>
public sealed record ClassifierOptions
{
    /// <summary>The method; Auto by default.</summary>
    public Method Method { get; init; }

    /// <summary>The rank of the clutter, or null to estimate it.</summary>
    public int? Rank { get; init; }

    /// <summary>The training cells on each side of the cells under test, in a range profile; 16 by default.</summary>
    public int TrainingPerSide { get; init; } = Core.OptionsModule.defaults.TrainingPerSide;

    /// <summary>The ignored cells on each side of the cells under test, in a range profile; 0 by default.</summary>
    public int GuardPerSide { get; init; }

    /// <summary>Auto: the chance of calling homogeneous clutter anything else, from 1e-9 to 0.2; 0.01 by default.</summary>
    public double? FalseAlarmRate { get; init; }

    /// <summary>Auto: what is assumed of the cells' power; decided from the data by default.</summary>
    public ClutterKind? Clutter { get; init; }

    /// <summary>
    /// Auto: the magnitude of the correlation between neighbouring cells, from 0 to 0.95, which the thresholds then allow
    /// for. By default it is measured, and allowed for where it is significant.
    /// </summary>
    public double? NeighbourCorrelation { get; init; }

    /// <summary>
    /// Auto's maps: the most cells in a strong run that is an object within its region and not a region; 40 by default, 0 for
    /// no objects.
    /// </summary>
    public int? LargestObject { get; init; }

    /// <summary>Models 1 and 2: how parameters are charged; AIC by default.</summary>
    public Criterion? Criterion { get; init; }

    /// <summary>GIC: a parameter costs 1 + rho, with rho at least 1; 2 by default.</summary>
    public double? Rho { get; init; }

    /// <summary>
    /// Model 1: the least gain of a region, from 0 to 1. At the default of 1 homogeneous windows are recognised, but regions
    /// weaker than the CUT go unseen. 0 is the paper to the letter, and calls most homogeneous windows something else.
    /// </summary>
    public double? GainFloor { get; init; }

    /// <summary>Model 1: the passes of the cyclic procedure over the gains; 6 by default.</summary>
    public int? Sweeps { get; init; }

    /// <summary>Model 2: the symmetry of every region's covariance; none by default, as in the paper.</summary>
    public CovarianceStructure? Structure { get; init; }

    /// <summary>
    /// Windows, with Auto or Model 2: also tests the cells under test for a target of this steering vector, whose length does not
    /// matter. The layout is then found beside that vector, where no such target can move it. A classifier copies it.
    /// </summary>
    public IReadOnlyList<Complex>? Steering { get; init; }

    /// <summary>With <see cref="Steering"/>: the chance of finding a target where there is none, from 1e-9 to 0.2; 0.001 by default.</summary>
    public double? TargetFalseAlarmRate { get; init; }

    /// <summary>The method, the window's size, and the options that are set.</summary>
    public override string ToString()
    {
        (string Name, object? Value)[] options =
        [
            (nameof(Method), Method), (nameof(Rank), Rank), (nameof(TrainingPerSide), TrainingPerSide), (nameof(GuardPerSide), GuardPerSide),
            (nameof(FalseAlarmRate), FalseAlarmRate), (nameof(Clutter), Clutter), (nameof(NeighbourCorrelation), NeighbourCorrelation),
            (nameof(LargestObject), LargestObject), (nameof(Criterion), Criterion), (nameof(Rho), Rho), (nameof(GainFloor), GainFloor), (nameof(Sweeps), Sweeps),
            (nameof(Structure), Structure), (nameof(Steering), Steering is null ? null : $"{Steering.Count} channels"), (nameof(TargetFalseAlarmRate), TargetFalseAlarmRate),
        ];
        var set = options.Where(option => option.Value is not null).Select(option => FormattableString.Invariant($"{option.Name} = {option.Value}"));
        return $"ClassifierOptions {{ {string.Join(", ", set)} }}";
    }

    internal Core.Options ToCore()
    {
        var method = CoreMethod();
        RefuseUnless(Method == Method.Auto, FalseAlarmRate, "false-alarm rate", "the Auto method");
        RefuseUnless(Method == Method.Auto, Clutter, "kind of clutter", "the Auto method");
        RefuseUnless(Method == Method.Auto, NeighbourCorrelation, "neighbour correlation", "the Auto method");
        RefuseUnless(Method == Method.Auto, LargestObject, "largest object", "the Auto method");
        RefuseUnless(Method != Method.Auto, Criterion, "criterion", "Model 1 or Model 2");
        RefuseUnless(Criterion == RadarClutter.Criterion.Gic, Rho, "value of rho", "the GIC criterion");
        RefuseUnless(Method == Method.Model1, GainFloor, "gain floor", "Model 1");
        RefuseUnless(Method == Method.Model1, Sweeps, "number of sweeps", "Model 1");
        RefuseUnless(Steering is not null, TargetFalseAlarmRate, "target's false-alarm rate", "a steering vector");
        return new(method, OptionModule.OfNullable(Rank), TrainingPerSide, GuardPerSide);
    }

    internal static void RefuseUnless(bool applies, object? value, string option, string owner)
    {
        if (value is not null && !applies)
        {
            throw new ArgumentOutOfRangeException(null, $"The {option} would be ignored: it is for {owner}. Leave it out, or choose that.");
        }
    }

    private Core.Method CoreMethod() => Method switch
    {
        Method.Auto => Core.Method.NewAuto(new(
            FalseAlarmRate ?? Core.OptionsModule.auto.FalseAlarmRate, CoreClutter(), OptionModule.OfNullable(NeighbourCorrelation))),
        Method.Model1 => Core.Method.NewModel1(new(
            CoreCriterion(), GainFloor ?? Core.OptionsModule.model1.GainFloor, Sweeps ?? Core.OptionsModule.model1.Sweeps)),
        Method.Model2 => Core.Method.NewModel2(CoreCriterion()),
        _ => throw CoreResult.Undefined(Method),
    };

    private Core.Criterion CoreCriterion() => Criterion switch
    {
        null or RadarClutter.Criterion.Aic => Core.Criterion.Aic,
        RadarClutter.Criterion.Gic => Core.Criterion.NewGic(Rho ?? 2),
        RadarClutter.Criterion.Bic => Core.Criterion.Bic,
        _ => throw CoreResult.Undefined(Criterion.Value),
    };

    private Core.ClutterKind CoreClutter() => Clutter switch
    {
        null or ClutterKind.Auto => Core.ClutterKind.Auto,
        ClutterKind.Gaussian => Core.ClutterKind.Gaussian,
        ClutterKind.Spiky => Core.ClutterKind.Spiky,
        _ => throw CoreResult.Undefined(Clutter.Value),
    };
}
