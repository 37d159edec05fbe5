namespace RadarClutter.Tests;

public class CurvesTests
{
    private static readonly CellRange Cut = new(16, 24);
    private static readonly Scenario Edge = new() { Hypothesis = Hypothesis.OneEdge, Splits = [10], PowerRatioDb = 20 };
    private static readonly WindowClassifier Joint = new(new() { Steering = Steering.FromAngle(9, 5), TargetFalseAlarmRate = 0.05 });

    [Fact]
    public void A_detection_curve_rises_from_the_false_alarm_rate_on_any_number_of_threads()
    {
        static IReadOnlyList<CurvePoint> On(int threads) =>
            new Curves(400, seed: 1, threads).Detection(Edge.ToScene(), Cut, 5, [-60, 15], window => Joint.Classify(window, Cut).Target!.Detected);

        var curve = On(1);

        Assert.InRange(0.05, curve[0].Low, curve[0].High);
        Assert.Equal((15, 1), (curve[1].At, Math.Round(curve[1].Probability, 1)));
        Assert.Equal(curve, On(3));
    }

    [Fact]
    public void A_threshold_gives_its_rate_on_the_trials_that_set_it()
    {
        var (curves, scene) = (new Curves(200, seed: 1), Edge.ToScene());
        static double Power(RangeProfile window) => window.PowersDb()[0];

        Assert.Equal(0.1, Assert.Single(curves.FalseAlarms(scene, [curves.Threshold(scene, 0.1, Power)], Power)).Probability);
    }

    [Fact]
    public void A_structure_finds_an_edge_that_Model_2_mostly_misses()
    {
        static CurvePoint Right(CovarianceStructure structure)
        {
            var classifier = new WindowClassifier(new() { Method = Method.Model2, Structure = structure });
            return new Curves(200, seed: 1).Classification(power => Edge with { PowerRatioDb = power }, [5], window => classifier.Classify(window, Cut).Hypothesis)[0];
        }

        Assert.True(Right(CovarianceStructure.Auto).Low > Right(CovarianceStructure.Hermitian).High);
    }

    [Fact]
    public void A_scene_has_its_true_covariance()
    {
        Assert.Equal(1 + (3e5 / 9), Edge.ToScene().Covariance(9)[0, 0].Real, 1e-6);
        Assert.Equal(1 + (3e3 / 9), Edge.ToScene().Covariance(10)[0, 0].Real, 1e-6);
    }

    [Fact]
    public void A_detectors_own_exception_and_a_cancellation_reach_the_caller()
    {
        Assert.Throws<TimeoutException>(() => new Curves(50, 1, 2).FalseAlarms(Edge.ToScene(), [1], _ => throw new TimeoutException()));
        Assert.ThrowsAny<OperationCanceledException>(() => new Curves(50, 1, 2, new(canceled: true)).FalseAlarms(Edge.ToScene(), [1], _ => 0));
    }
}
