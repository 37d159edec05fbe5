using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>A probability that was counted over Monte Carlo trials, with Wilson's 95% confidence interval.</summary>
/// <param name="At">The power, SINR or threshold at which it was measured.</param>
/// <param name="Probability">The share of the trials.</param>
/// <param name="Low">The interval's lower end.</param>
/// <param name="High">Its upper end.</param>
public readonly record struct CurvePoint(double At, double Probability, double Low, double High);

/// <summary>
/// Monte Carlo curves for any classifier or detector, which is called on several threads at once. Trial k draws look k of the
/// seed at every point, so the results do not depend on the number of threads.
/// </summary>
/// <remarks>A value that is out of range, here or in a scene, throws <see cref="ArgumentOutOfRangeException"/> when a curve is asked for.</remarks>
/// <param name="trials">The trials for each point, from 1 to 1e8.</param>
/// <param name="seed">Take one seed to set a threshold, and another to measure with it.</param>
/// <param name="threads">From 1, the caller's own, to 1024. By default one for each processor.</param>
/// <param name="cancellationToken">Ends a call with <see cref="OperationCanceledException"/>.</param>
public sealed class Curves(int trials, long seed, int? threads = null, CancellationToken cancellationToken = default)
{
    private Core.TrialPlan Plan => new(trials, seed, FuncConvert.FromAction<int, FSharpFunc<int, Unit>>((count, work) =>
        _ = ParallelLooks.Run(count, work.Invoke, threads, null, cancellationToken).Count()));

    /// <summary>
    /// The chance of naming the true hypothesis, against a power in dB that sets the scenario. Partially homogeneous and
    /// heterogeneous name one layout, and count for each other.
    /// </summary>
    public IReadOnlyList<CurvePoint> Classification(Func<double, Scenario> scenarioAt, IReadOnlyList<double> powersDb, Func<RangeProfile, Hypothesis> classify)
    {
        ArgumentNullException.ThrowIfNull(scenarioAt);
        ArgumentNullException.ThrowIfNull(classify);
        var scenarios = FuncConvert.FromFunc((double powerDb) => (scenarioAt(powerDb) ?? throw new ArgumentNullException(nameof(scenarioAt), "It gave no scenario.")).ToCore());
        return Points(Core.Curve.classification(Plan, scenarios, Lists.ToCore(powersDb, power => power), OfProfile(window => classify(window).ToCore())));
    }

    /// <summary>The chance of detection against the SINR in dB, for a target that <see cref="Scene.WithTarget"/> puts in each of some cells.</summary>
    public IReadOnlyList<CurvePoint> Detection(Scene scene, CellRange cells, double angleDegrees, IReadOnlyList<double> sinrsDb, Func<RangeProfile, bool> detects)
    {
        ArgumentNullException.ThrowIfNull(scene);
        ArgumentNullException.ThrowIfNull(detects);
        return Points(Core.Curve.detection(Plan, scene.ToCore(), cells.ToCore(), angleDegrees, Lists.ToCore(sinrsDb, sinr => sinr), OfProfile(detects)));
    }

    /// <summary>The chance that a statistic exceeds each threshold, in a scene without a target.</summary>
    /// <exception cref="ArgumentException">The statistic is NaN in a trial.</exception>
    public IReadOnlyList<CurvePoint> FalseAlarms(Scene scene, IReadOnlyList<double> thresholds, Func<RangeProfile, double> statistic)
    {
        ArgumentNullException.ThrowIfNull(scene);
        ArgumentNullException.ThrowIfNull(statistic);
        return Points(Core.Curve.falseAlarms(Plan, scene.ToCore(), Lists.ToCore(thresholds, level => level), OfProfile(statistic)));
    }

    /// <summary>
    /// The value that a statistic exceeds at a rate, in a scene without a target. It needs 10 / rate trials, and with 100 / rate
    /// the true rate is within about 20% of the asked one.
    /// </summary>
    /// <exception cref="ArgumentException">The statistic is NaN in a trial.</exception>
    public double Threshold(Scene scene, double falseAlarmRate, Func<RangeProfile, double> statistic)
    {
        ArgumentNullException.ThrowIfNull(scene);
        ArgumentNullException.ThrowIfNull(statistic);
        return Core.Curve.threshold(Plan, scene.ToCore(), falseAlarmRate, OfProfile(statistic)).OrThrow();
    }

    /// <summary>The trials and the seed.</summary>
    public override string ToString() => $"Curves from {Plan}";

    private static FSharpFunc<Core.Profile, T> OfProfile<T>(Func<RangeProfile, T> function) => FuncConvert.FromFunc((Core.Profile profile) => function(new(profile)));

    private static IReadOnlyList<CurvePoint> Points(FSharpResult<FSharpList<Tuple<double, Core.Estimate>>, Core.ClutterError> curve) =>
        [.. curve.OrThrow().Select(point => new CurvePoint(point.Item1, point.Item2.Value, point.Item2.Low, point.Item2.High))];
}
