using System.Collections;
using System.Numerics;

namespace RadarClutter.Tests;

/// <summary>What every result, option and long call of the window classifier and the simulator promises.</summary>
public class ContractTests
{
    private static readonly RangeProfile Profile = Simulator.Draw(new Scene([new(10, 55), new(60, 30)]), seed: 1);

    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void No_list_of_a_result_can_be_changed(Method method)
    {
        var result = new WindowClassifier(new() { Method = method }).Classify(Profile, new(16, 24));
        var lists = new object[] { result, result.Regions[0], result.Scores[2] }
            .SelectMany(part => part.GetType().GetProperties().Select(property => property.GetValue(part)))
            .OfType<IList>()
            .ToList();

        Assert.Equal(12, lists.Count);
        Assert.All(lists, list => Assert.True(list.IsReadOnly && list is not Array));
    }

    [Fact]
    public void No_list_that_the_simulator_hands_out_can_be_changed()
    {
        var (coast, stepped) = (Scene.Coast(10, 120), DopplerScene.Named["all"].WithSteps(6));
        object[] lists = [coast.Patches, coast.Scatterers, coast.Patches[0].AnglesDegrees, new Scenario().Cut.AnglesDegrees, stepped.Changes];

        Assert.All(lists, list => Assert.True(list is IList { IsReadOnly: true, Count: > 0 } and not Array));
        Assert.True(((IDictionary)DopplerScene.Named).IsReadOnly);
    }

    [Fact]
    public void Results_and_options_say_what_they_hold()
    {
        var classifier = new WindowClassifier(new() { Method = Method.Model2, Criterion = Criterion.Bic });
        var result = classifier.Classify(Profile, new(16, 24));

        Assert.Matches(@"^Cells 16:24: one-edge at 10, rank 3, margin \d+\.\d, train on 22 of 32 cells$", result.ToString());
        Assert.Matches(@"^one-edge: score .*, 92 parameters$", result.Scores[2].ToString());
        Assert.Matches(@"^10 cells at 5\d\.\d dB, 2\d\.\d dB against the CUT$", result.Regions[0].ToString());
        Assert.EndsWith("{ Method = Model2, TrainingPerSide = 16, GuardPerSide = 0, Criterion = Bic }", classifier.ToString(), StringComparison.Ordinal);
        Assert.Equal("Model 2 with BIC, rank estimated, 16 training and 0 guard cells a side", Core.ClassifierModule.create(new(Core.Method.NewModel2(Core.Criterion.Bic), null, 16, 0)).ResultValue.ToString());
        Assert.Equal("Profile of 9 channels x cells 0:70", Profile.ToString());
        Assert.Contains("AnglesDegrees = [-20, 0, 10]", new Scenario().ToString(), StringComparison.Ordinal);
        Assert.Contains("Cells = 250:500, StepDb = 6", new DopplerScene().WithSteps(6).ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Null_arguments_and_null_items_are_named()
    {
        Assert.Throws<ArgumentNullException>("Patches", () => Simulator.Draw(new Scene([new(5, 10), null!]), 0));
        Assert.Throws<ArgumentNullException>("Splits", () => Simulator.Draw(new Scenario { Splits = null! }, 0));
        Assert.Throws<ArgumentNullException>("Targets", () => Simulator.Draw(new DopplerScene { Targets = null! }, 0));
        Assert.Throws<ArgumentNullException>("Cut", () => Simulator.Draw(new Scenario { Cut = null! }, 0));
        Assert.Throws<ArgumentNullException>("AnglesDegrees", () => Simulator.Draw(new Scene([new(5, 10) { AnglesDegrees = null! }]), 0));
        Assert.Throws<ArgumentNullException>("Scatterers", () => Simulator.Draw(new Scene([new(5, 10)]) { Scatterers = null! }, 0));
        Assert.Throws<ArgumentNullException>("Changes", () => new DopplerScene { Changes = null! }.WithSteps(6));
        Assert.Throws<ArgumentNullException>("scene", () => Simulator.Draw((Scene)null!, 0));
        Assert.Throws<ArgumentNullException>("samples", () => new RangeProfile((Complex[,])null!));
        Assert.Throws<ArgumentNullException>("secondary", () => new WindowClassifier().Classify(new Complex[2, 2], null!));
        Assert.Throws<ArgumentNullException>("profile", () => new WindowClassifier().Classify(null!, new CellRange(0, 1)));
        Assert.Throws<ArgumentNullException>("profile", () => new WindowClassifier().Slide(null!, 8));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_slide_gives_what_each_window_gives_alone(Method method)
    {
        var classifier = new WindowClassifier(new() { Method = method });

        Assert.Equal(
            Enumerable.Range(16, 31).Select(start => classifier.Classify(Profile, new(start, start + 8)).ToString()),
            classifier.Slide(Profile, 8).Select(result => result.ToString()));
    }

    [Fact]
    public void A_window_that_fails_ends_a_slide_unless_there_is_a_handler()
    {
        var samples = Profile.ToArray();
        samples[0, 68] = Complex.NaN;
        var failed = new List<CellRange>();

        Assert.Throws<ArgumentException>(() => new WindowClassifier().Slide(new(samples), 8).ToList());
        Assert.Equal(29, new WindowClassifier().Slide(new(samples), 8, (cut, _) => failed.Add(cut)).Count());
        Assert.Equal([new(45, 53), new(46, 54)], failed);
        Assert.Throws<ArgumentOutOfRangeException>(() => new WindowClassifier().Slide(Profile, int.MaxValue));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_token_stops_a_window_that_has_begun_and_no_later_call(Method method)
    {
        var large = Simulator.Draw(new Scene([new(2000, 30)]) { Channels = method == Method.Model2 ? 150 : 600 }, seed: 1);
        var classifier = new WindowClassifier(new() { Method = method, Rank = 3, TrainingPerSide = 200 });
        var source = new CancellationTokenSource();
        new Thread(() =>
        {
            Thread.Sleep(20);
            source.Cancel();
        }).Start();

        Assert.Throws<OperationCanceledException>(() => classifier.Classify(large, new(200, method == Method.Model2 ? 208 : 1800), source.Token));
        Assert.Equal([10], new WindowClassifier().Classify(Profile, new(16, 24)).Edges);
    }

    [Fact]
    public void A_token_stops_a_draw_and_changes_no_sample()
    {
        var cancelled = new CancellationToken(true);
        using var source = new CancellationTokenSource();

        Assert.Throws<OperationCanceledException>(() => Simulator.Draw(new Scenario(), 1, 0, cancelled));
        Assert.Throws<OperationCanceledException>(() => Simulator.Draw(Scene.Coast(0, 1), 1, 0, cancelled));
        Assert.Throws<OperationCanceledException>(() => Simulator.Draw(new DopplerScene(), 1, 0, cancelled));
        Assert.Equal(Simulator.Draw(new DopplerScene(), 1, 2).ToArray(), Simulator.Draw(new DopplerScene(), 1, 2, source.Token).ToArray());
    }

    /// <summary>The token is cancelled once the look has begun, so only the call's own loops can see it.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_token_of_a_scan_stops_the_long_calls_inside_a_look(int threads)
    {
        Func<object>[] calls =
        [
            () => Simulator.Draw(new Scenario(), 1),
            () => Simulator.Draw(new DopplerScene(), 1),
            .. Enum.GetValues<Method>().Select(method => (Func<object>)(() => new WindowClassifier(new() { Method = method }).Classify(Profile, new(16, 24)))),
        ];

        foreach (var call in calls)
        {
            using var source = new CancellationTokenSource();
            var finished = 0;
            int Look(int look)
            {
                source.Cancel();
                call();
                return Interlocked.Increment(ref finished);
            }

            Assert.Throws<OperationCanceledException>(() => ParallelLooks.Run(2, Look, threads, null, source.Token).ToList());
            Assert.Equal(0, finished);
            Assert.NotNull(call());
        }
    }
}
