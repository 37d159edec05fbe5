using System.Numerics;
using System.Text.Json;
using RadarClutter.Formats;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

public class ClassifyTests : ScratchFolder
{
    private static readonly string Window = Sample("window.npy");

    public static TheoryData<string, ClassifierOptions> Settings => new()
    {
        { "", new() },
        { "--false-alarm-rate 1e-4 --clutter gaussian --rank 2", new() { FalseAlarmRate = 1e-4, Clutter = ClutterKind.Gaussian, Rank = 2 } },
        { "--clutter SPIKY --neighbour-correlation 0.4", new() { Clutter = ClutterKind.Spiky, NeighbourCorrelation = 0.4 } },
        { "--method model1 --gain-floor 0 --sweeps 1 --criterion bic", new() { Method = Method.Model1, GainFloor = 0, Sweeps = 1, Criterion = Criterion.Bic } },
        { "--method model2 --criterion gic --rho 4", new() { Method = Method.Model2, Criterion = Criterion.Gic, Rho = 4 } },
        { "--method model2 --training-per-side 12 --guard-per-side 2", new() { Method = Method.Model2, TrainingPerSide = 12, GuardPerSide = 2 } },
        { "--method model2 --structure persymmetric", new() { Method = Method.Model2, Structure = CovarianceStructure.Persymmetric } },
        { "--method model2 --structure auto --frequency 0.3", new() { Method = Method.Model2, Structure = CovarianceStructure.Auto, Steering = Steering.FromFrequency(9, 0.3) } },
    };

    [Theory]
    [MemberData(nameof(Settings), DisableDiscoveryEnumeration = true)]
    public void The_JSON_has_the_librarys_result_to_the_last_bit(string flags, ClassifierOptions options)
    {
        using var data = RadarFile.Open(Window);
        var expected = new WindowClassifier(options).Classify(data.ReadLook(0), new(16, 24));

        var line = Assert.Single(Run(["classify", Window, "--json", .. Split(flags)]).Succeeded().Lines);

        Assert.Equal((expected.Rank, expected.Margin), (line.GetProperty("rank").GetInt32(), line.GetProperty("margin").GetDouble()));
        Assert.Equal(expected.TrainingCells, line.Integers("trainingCells"));
        Assert.Equal(
            expected.Scores.Select(score => (score.LogLikelihood, score.Parameters, score.Score)),
            line.GetProperty("scores").EnumerateArray().Select(score =>
                (score.GetProperty("logLikelihood").GetDouble(), score.GetProperty("parameters").GetInt32(), score.GetProperty("score").GetDouble())));
        Assert.Equal(
            expected.Regions.Select(region => (region.NoisePower, region.RelativePowerDb)),
            line.GetProperty("regions").EnumerateArray().Select(region => (region.GetProperty("noisePower").GetDouble(), region.GetProperty("relativePowerDb").GetDouble())));
    }

    [Theory]
    [InlineData("auto", "homogeneous partially-homogeneous one-edge two-edges heterogeneous-edge")]
    [InlineData("model1", "homogeneous partially-homogeneous one-edge two-edges")]
    [InlineData("model2", "homogeneous heterogeneous one-edge two-edges heterogeneous-edge")]
    public void The_JSON_keeps_the_names_that_scripts_use(string method, string hypotheses)
    {
        static string Fields(JsonElement value) => string.Join(' ', value.EnumerateObject().Select(field => field.Name));

        var line = Run("classify", Window, "--method", method, "--json").Succeeded().Lines[0];

        Assert.StartsWith("look method hypothesis rank edges trainingCells margin scores cut regions discretes blankedCells spiky neighbourCorrelation warnings", Fields(line), StringComparison.Ordinal);
        Assert.StartsWith("hypothesis logLikelihood parameters score splits", Fields(line.GetProperty("scores")[0]), StringComparison.Ordinal);
        Assert.StartsWith("cells holdsCut variation powerDb relativePowerDb noisePower clutterEigenvalues gains", Fields(line.GetProperty("regions")[0]), StringComparison.Ordinal);
        Assert.Equal(method, line.GetProperty("method").GetString());
        Assert.Equal(Split(hypotheses), line.GetProperty("scores").EnumerateArray().Select(score => score.GetProperty("hypothesis").GetString()));
    }

    [Fact]
    public void A_target_is_reported_by_angle_or_from_a_file_and_only_with_steering()
    {
        var scene = new Scenario { Hypothesis = Hypothesis.OneEdge, Splits = [10], PowerRatioDb = 20 }.ToScene().WithTarget(new(16, 24), 5, 20);
        var (profile, steering) = (Simulator.Draw(scene, 1), Steering.FromAngle(9, 5));
        var expected = new WindowClassifier(new() { Steering = steering, TargetFalseAlarmRate = 1e-5 }).Classify(profile, new(16, 24)).Target!;
        string Save(string name, IEnumerable<Complex> samples)
        {
            File.WriteAllBytes(PathOf(name), System.Runtime.InteropServices.MemoryMarshal.AsBytes(samples.ToArray().AsSpan()));
            return PathOf(name);
        }

        File.WriteAllLines(PathOf("v.csv"), steering.Select(entry => $"{entry.Real},{entry.Imaginary}"));
        string[] call = ["classify", Save("z.bin", profile.ToArray().Cast<Complex>()), "--dtype", "cf64_le", "--shape", "9,40", "--axes", "channel,range"];

        foreach (var flags in new[] { ["--angle", "5"], new[] { "--steering", PathOf("v.csv") } })
        {
            var line = Run([.. call, .. flags, "--target-false-alarm-rate", "1e-5", "--json"]).Succeeded().Lines[0];
            var target = line.GetProperty("target");

            Assert.Equal([10], line.Integers("edges"));
            Assert.True(target.GetProperty("tested").GetBoolean() && target.GetProperty("detected").GetBoolean());
            Assert.Equal((expected.Statistic, expected.Threshold), (target.GetProperty("statistic").GetDouble(), target.GetProperty("threshold").GetDouble()));
            Assert.Equal(
                expected.Amplitudes,
                target.GetProperty("amplitudes").EnumerateArray().Select(item => new Complex(item.GetProperty("real").GetDouble(), item.GetProperty("imaginary").GetDouble())));
        }

        Assert.Contains("Target detected", Run([.. call, "--angle", "5"]).Succeeded().Output, StringComparison.Ordinal);
        Assert.False(Run([.. call, "--json"]).Lines[0].TryGetProperty("target", out _));
    }

    [Theory]
    [InlineData("--structure auto", "--method model2")]
    [InlineData("--method model2 --structure toeplitz", "centrosymmetric")]
    [InlineData("--method model1 --angle 5", "--angle would be ignored")]
    [InlineData("--target-false-alarm-rate 0.01", "would be ignored")]
    [InlineData("--angle 5 --frequency 0.1", "only one")]
    [InlineData("--angle 5 --target-false-alarm-rate 1", "0.2")]
    public void A_wrong_structure_or_target_is_refused(string flags, string phrase) => Run(["classify", Window, .. Split(flags)]).Refused(2, phrase);

    [Fact]
    public void The_summary_says_what_was_read_what_was_found_and_what_to_do()
    {
        var outcome = Run("classify", Window).Succeeded();

        Assert.All(
            ["9 channels x 40 cells, 1 look", "Auto at 1% false alarms", "One clutter edge, between cells 9 and 10.", "Train on 22 of the 32 training cells: 10:16, 24:40."],
            phrase => Assert.Contains(phrase, outcome.Output, StringComparison.Ordinal));
        Assert.Empty(outcome.Errors);
    }

    [Fact]
    public void A_slice_keeps_the_files_numbers_of_looks_and_cells()
    {
        string[] call = ["classify", Sample("coast.npy"), "--axes", "look,channel,range", "--cut", "160:168", "--json"];

        var whole = Run([.. call, "--slice", ":8"]).Succeeded().Output.Split('\n');
        var part = Run([.. call, "--slice", "3:8:4,:,100:"]).Succeeded().Output;

        Assert.Equal($"{whole[3]}\n{whole[7]}\n", part);
    }

    [Fact]
    public void The_output_does_not_depend_on_the_threads()
    {
        string[] call = ["classify", Simulate("--looks 200 --hypothesis one-edge --cpr-db 6"), "--axes", "look,channel,range", "--json", "--threads"];

        var alone = Run([.. call, "1"]).Succeeded();

        Assert.Equal(Enumerable.Range(0, 200), alone.Lines.Select(line => line.GetProperty("look").GetInt32()));
        Assert.Equal(alone, Run([.. call, "5"]));
    }

    [Fact]
    public void A_bad_look_is_reported_in_its_place_and_the_others_go_on()
    {
        var looks = Enumerable.Range(0, 4).Select(look => look == 2 ? WithNaN() : Simulator.Draw(new Scenario(), 0, look));
        NpyFile.Write(PathOf("cube.npy"), looks, 4);
        string[] call = ["classify", PathOf("cube.npy"), "--axes", "look,channel,range", "--method", "model2"];

        var (json, text) = (Run([.. call, "--json"]), Run(call));

        Assert.Equal((1, 1), (json.Code, text.Code));
        Assert.Equal([(0, false), (1, false), (2, true), (3, false)], json.Lines.Select(line => (line.GetProperty("look").GetInt32(), line.TryGetProperty("error", out _))));
        Assert.Matches(@"\Aclutter: error: look 2: .*[Cc]ell 7.*\n\z", json.Errors);
        Assert.Matches(@"look 1: homogeneous.*\nlook 2: failed\..*\nlook 3: homogeneous(?s:.*)failed +1 +25\.0%", text.Output);
    }

    [Fact]
    public void Faults_of_one_kind_are_counted_and_not_repeated()
    {
        NpyFile.Write(PathOf("cube.npy"), Enumerable.Repeat(WithNaN(), 50), 50);

        var outcome = Run("classify", PathOf("cube.npy"), "--axes", "look,channel,range", "--json");

        Assert.Equal(50, outcome.Lines.Length);
        Assert.Matches(@"\Aclutter: error: look 0: .*\nclutter: error: 50 looks failed.*\n\z", outcome.Errors);
    }

    [Fact]
    public void Bad_data_exits_with_1()
    {
        NpyFile.Write(PathOf("nan.npy"), WithNaN());
        File.WriteAllBytes(PathOf("short.npy"), File.ReadAllBytes(Window)[..^1]);

        Run("classify", PathOf("nan.npy")).Refused(1, "NaN");
        Run("classify", PathOf("short.npy")).Refused(1, "truncated");
        Run("classify", PathOf("@missing\u001b[2J.npy")).Refused(1, "@missing?[2J.npy", "no such file");
    }

    [Theory]
    [InlineData("--criterion bic", "--criterion would be ignored")]
    [InlineData("--method model2 --rho 3", "--rho would be ignored")]
    [InlineData("--method model2 --gain-floor 0", "--gain-floor would be ignored")]
    [InlineData("--method model2 --sweeps 3", "--sweeps would be ignored")]
    [InlineData("--method model1 --false-alarm-rate 0.01", "--false-alarm-rate would be ignored")]
    [InlineData("--method model1 --clutter auto", "--clutter would be ignored")]
    [InlineData("--method model2 --neighbour-correlation 0", "--neighbour-correlation would be ignored")]
    [InlineData("--method best", "one of auto, model1, model2")]
    [InlineData("--false-alarm-rate 0,01", "Give a number")]
    [InlineData("--false-alarm-rate 0.9", "false-alarm rate is 0.9")]
    [InlineData("--rank 2.5", "whole number")]
    [InlineData("--rank 2 --rank 3", "--rank")]
    [InlineData("--rank", "--rank")]
    [InlineData("--variable --json", "--variable needs a value")]
    [InlineData("--threads 0", "threads is 0")]
    [InlineData("--cut 24:16", "as in 20:28")]
    [InlineData("--cut 38:46", "has cells 0:40")]
    [InlineData("--method model2 --cut 4:12", "needs cells -12:28")]
    [InlineData("--slice :,:6 --axes channel,range", "6 cells, too few")]
    [InlineData("--axes look,channel,range", "3 names")]
    [InlineData("--neighbor-correlation 0", "Did you mean --neighbour-correlation?")]
    [InlineData("other.npy", "one argument too many")]
    public void A_wrong_call_exits_with_2_and_names_the_cause(string flags, string cause) => Run(["classify", Window, .. Split(flags)]).Refused(2, cause);

    [Fact]
    public void A_wrong_call_on_a_cube_is_reported_once() =>
        Run("classify", Sample("coast.npy"), "--axes", "look,channel,range", "--cut", "300:308").Refused(2, "has cells 0:256");

    private static RangeProfile WithNaN()
    {
        var samples = new Complex[9, 40];
        samples[3, 7] = double.NaN;
        return new(samples);
    }
}
