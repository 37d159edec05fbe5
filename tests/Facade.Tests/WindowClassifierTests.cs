using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace RadarClutter.Tests;

public class WindowClassifierTests
{
    private static readonly CellRange Cut = new(16, 24);
    private static readonly RangeProfile Profile = Simulator.Draw(new Scenario { Hypothesis = Hypothesis.OneEdge, Splits = [25], PowerRatioDb = 25 }, seed: 1);

    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    public static TheoryData<ClassifierOptions, string> WrongOptions => new()
    {
        { new() { Criterion = Criterion.Aic }, "criterion would be ignored" },
        { new() { Method = Method.Model2, Rho = 2 }, "rho would be ignored" },
        { new() { Method = Method.Model2, GainFloor = 1 }, "gain floor would be ignored" },
        { new() { Method = Method.Model2, Sweeps = 6 }, "sweeps would be ignored" },
        { new() { Method = Method.Model1, FalseAlarmRate = 0.01 }, "false-alarm rate would be ignored" },
        { new() { Method = Method.Model1, Clutter = ClutterKind.Auto }, "clutter would be ignored" },
        { new() { Method = Method.Model1, NeighbourCorrelation = 0 }, "correlation would be ignored" },
        { new() { Structure = CovarianceStructure.Auto }, "structure would be ignored" },
        { new() { Method = Method.Model2, Structure = (CovarianceStructure)7 }, "7 is not a CovarianceStructure" },
        { new() { TargetFalseAlarmRate = 0.01 }, "rate would be ignored" },
        { new() { Method = Method.Model1, Steering = [1, 1] }, "steering vector would be ignored" },
        { new() { LargestObject = 40 }, "largest object would be ignored" },
        { new() { Method = (Method)7 }, "7 is not a Method" },
        { new() { FalseAlarmRate = double.NaN }, "NaN" },
        { new() { Rank = -1 }, "rank is -1" },
        { new() { GuardPerSide = -1 }, "guard cells" },
    };

    [Fact]
    public void A_profile_gives_back_the_array_that_it_was_made_from()
    {
        Complex[,] samples = { { 1, 2, 3 }, { 4, 5, Complex.ImaginaryOne } };

        Assert.Equal(samples, new RangeProfile(samples, firstCell: 7).ToArray());
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_strong_edge_is_found_and_its_cells_are_left_out(Method method)
    {
        var result = For(method).Classify(Profile, Cut);

        Assert.Equal((Hypothesis.OneEdge, 3), (result.Hypothesis, result.Rank));
        Assert.Equal([33], result.Edges);
        Assert.Equal([.. Enumerable.Range(0, 16), .. Enumerable.Range(24, 9)], result.TrainingCells);
        Assert.Equal(Enumerable.Range(0, 25), result.TrainingColumns);
        Assert.Equal([true, false], result.Regions.Select(region => region.HoldsCut));
        Assert.InRange(result.Regions[1].RelativePowerDb, 21, 29);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_form_of_input_gives_the_same_scores_and_stays_unchanged(Method method)
    {
        var (classifier, (primary, secondary)) = (For(method), Parts());
        var (primaryMatrix, secondaryMatrix) = (CreateMatrix.DenseOfArray(primary), CreateMatrix.DenseOfArray(secondary));
        var (primarySpan, secondarySpan) = (primaryMatrix.ToColumnMajorArray(), secondaryMatrix.ToColumnMajorArray());

        Classification[] results = [classifier.Classify(primary, secondary), classifier.Classify(primaryMatrix, secondaryMatrix), classifier.Classify(primarySpan, secondarySpan, 9)];

        Assert.All(results, result => Assert.Equal(Scores(classifier.Classify(Profile, Cut)), Scores(result)));
        Assert.All([primary, primaryMatrix.ToArray(), CreateMatrix.Dense(9, 8, primarySpan).ToArray()], after => Assert.Equal(Parts().Primary, after));
        Assert.All([secondary, secondaryMatrix.ToArray(), CreateMatrix.Dense(9, 32, secondarySpan).ToArray()], after => Assert.Equal(Parts().Secondary, after));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_result_outlives_the_callers_buffers_and_later_calls(Method method)
    {
        var (classifier, (primary, secondary)) = (For(method), Parts());
        var expected = classifier.Classify(Profile, Cut).Regions[1].Covariance();

        var result = classifier.Classify(primary, secondary);
        Array.Clear(secondary);
        classifier.Classify(Simulator.Draw(new Scenario(), seed: 2), Cut);

        Assert.Equal(expected, result.Regions[1].Covariance());
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void One_classifier_serves_many_threads(Method method)
    {
        static IEnumerable<double> Run(WindowClassifier classifier, int threads) =>
            ParallelLooks.Run(200, look => Scores(classifier.Classify(Simulator.Draw(new Scenario(), 3, look), Cut)), threads).SelectMany(scores => scores);

        Assert.Equal(Run(For(method), 1), Run(For(method), 4));
    }

    [Theory]
    [MemberData(nameof(WrongOptions), DisableDiscoveryEnumeration = true)]
    public void A_wrong_or_idle_option_is_refused_at_once(ClassifierOptions options, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentOutOfRangeException>(() => new WindowClassifier(options)).Message, StringComparison.Ordinal);

    [Theory]
    [MemberData(nameof(Methods))]
    public void Bad_data_and_a_wrong_call_throw_different_types(Method method)
    {
        var (classifier, (primary, secondary)) = (For(method), Parts());
        Assert.Throws<ArgumentOutOfRangeException>(() => classifier.Classify(Profile, new(38, 46)));
        Assert.Throws<ArgumentOutOfRangeException>(() => classifier.Classify(new Complex[1025, 8], new Complex[1025, 32]));
        Assert.Throws<ArgumentException>(() => classifier.Classify(new Complex[8, 8], secondary));
        Assert.Throws<ArgumentException>(() => classifier.Classify(new Complex[9, 8], new Complex[9, 32]));
        primary[4, 2] = new(0, double.PositiveInfinity);
        Assert.Matches("(?i)(?=.*cell 18)(?=.*channel 4)", Assert.Throws<ArgumentException>(() => classifier.Classify(primary, secondary)).Message);
    }

    [Fact]
    public void Null_arguments_are_named()
    {
        var (classifier, array, matrix) = (new WindowClassifier(), new Complex[1, 2], CreateMatrix.Dense<Complex>(1, 2));

        Assert.Throws<ArgumentNullException>("profile", () => classifier.Classify(null!, Cut));
        Assert.Throws<ArgumentNullException>("primary", () => classifier.Classify(null!, array));
        Assert.Throws<ArgumentNullException>("secondary", () => classifier.Classify(array, null!));
        Assert.Throws<ArgumentNullException>("primary", () => classifier.Classify(null!, matrix));
        Assert.Throws<ArgumentNullException>("secondary", () => classifier.Classify(matrix, null!));
        Assert.Throws<ArgumentNullException>("samples", () => new RangeProfile((Complex[,])null!));
        Assert.Throws<ArgumentNullException>("samples", () => new RangeProfile((Matrix<Complex>)null!));
        Assert.Throws<ArgumentNullException>("scene", () => Simulator.Draw((Scene)null!, 0));
        Assert.Throws<ArgumentNullException>("scenario", () => Simulator.Draw((Scenario)null!, 0));
        Assert.Throws<ArgumentNullException>("Patches", () => Simulator.Draw(new Scene([null!]), 0));
    }

    [Fact]
    public void A_profile_copies_its_input_and_numbers_its_cells()
    {
        Complex[,] samples = { { 1, 2, 3 }, { 4, 5, 6 } };
        RangeProfile[] profiles = [new(samples, 10), new(CreateMatrix.DenseOfArray(samples), 10), new([1, 4, 2, 5, 3, 6], 2, 10)];

        Array.Clear(samples);

        Assert.All(profiles, profile => Assert.Equal((2, new CellRange(10, 13)), (profile.Channels, profile.Cells)));
        Assert.All(profiles, profile => Assert.Equal([2, 5], profile.Snapshot(11).ToArray()));
        Assert.Throws<ArgumentOutOfRangeException>(() => profiles[0].Snapshot(9).Length);
    }

    [Fact]
    public void Every_look_of_the_coast_fills_the_range_axis()
    {
        var scenes = Enumerable.Range(0, 500).Select(look => Scene.Coast(look, 500)).ToList();

        Assert.All(scenes, scene => Assert.Equal(256, scene.Patches.Where(patch => patch.Cells > 0).Sum(patch => patch.Cells)));
        Assert.Equal([2, 4], scenes.Select(scene => scene.Patches.Count).Distinct());
        Assert.Throws<ArgumentOutOfRangeException>(() => Scene.Coast(500, 500));
    }

    private static WindowClassifier For(Method method) => new(new() { Method = method, Criterion = method == Method.Auto ? null : Criterion.Bic });

    private static double[] Scores(Classification result) => [.. result.Scores.Select(score => score.Score)];

    private static (Complex[,] Primary, Complex[,] Secondary) Parts()
    {
        static Complex[,] Columns(Func<int, bool> wanted) =>
            CreateMatrix.DenseOfColumnArrays(Enumerable.Range(0, 40).Where(wanted).Select(cell => Profile.Snapshot(cell).ToArray())).ToArray();

        return (Columns(Cut.Contains), Columns(cell => !Cut.Contains(cell)));
    }
}
