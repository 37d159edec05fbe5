using System.Numerics;
using System.Text.Json;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using RadarClutter.Formats;
using Xunit.Abstractions;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

/// <summary>Detection on recordings, whose ships and movers are model-labelled from pictures of the power. Each test prints its figure.</summary>
public class DetectRecordingTests(ITestOutputHelper output)
{
    private static readonly (int Look, CellRange Cells)[] Ships = [(2, new(228, 246)), (20, new(17, 40)), (24, new(135, 160))];

    [SkippableTheory]
    [InlineData("amf")]
    [InlineData("auto")]
    public void The_three_ships_of_English_Bay_are_found_and_little_else_at_sea(string detector)
    {
        var atSea = Targets(Detect("english-bay.npy", $"--axes look,channel,range --frequency 0.42 --detector {detector}")).Where(target => target.Cell < 480).ToList();

        var others = atSea.Count(target => !Ships.Any(ship => Math.Abs(ship.Look - target.Look) <= 2 && ship.Cells.Contains(target.Cell)));
        output.WriteLine($"{detector}: {atSea.Count} entries at sea, {others} of them not on a ship");
        Assert.All(Ships, ship => Assert.Contains(atSea, target => target.Look == ship.Look && ship.Cells.Contains(target.Cell)));
        Assert.InRange(others, 0, 8);
    }

    [SkippableTheory]
    [InlineData("amf")]
    [InlineData("auto")]
    public void The_mover_is_found_in_nearly_every_mmWave_dwell(string detector)
    {
        var lines = Detect("mmwave-range.npy", $"--reshape 16,8,8,128 --axes look,channel,look,range --frequency 0.055 --false-alarm-rate 1e-3 --detector {detector}");

        var found = lines.Count(line => line.GetProperty("detections").EnumerateArray().Any(test => test.GetProperty("cell").GetInt32() is >= 59 and <= 61));
        output.WriteLine($"{detector}: the mover in {found} of 128 dwells");
        Assert.InRange(found, 120, 128);
    }

    [SkippableFact]
    public void On_textured_land_Auto_stays_near_its_rate_and_AMF_does_not()
    {
        double OverAsked(string detector)
        {
            var lines = Detect("san-andreas.npy", $"--axes look,channel,range --doppler-bins 6 --false-alarm-rate 1e-3 --detector {detector}");
            return lines.Sum(line => line.GetProperty("detections").GetArrayLength()) / (6e-3 * lines.Sum(line => line.GetProperty("tested").GetInt32()));
        }

        var (auto, amf) = (OverAsked("auto"), OverAsked("amf"));
        output.WriteLine($"San Andreas: Auto {auto:0.00} and AMF {amf:0.0} times the rate");
        Assert.InRange(auto, 0.3, 3);
        Assert.True(amf > 3 * auto);
    }

    /// <summary>A target's SINR is its power over that of the 9 nearest cells, after a loaded filter that is trained on the cells beyond them.</summary>
    [SkippableTheory]
    [InlineData("english-bay.npy", null, null, "look,channel,range", null, 40)]
    [InlineData("san-andreas.npy", null, null, "look,channel,range", null, 40)]
    [InlineData("mmwave-range.npy", null, "16,8,8,128", "look,channel,look,range", null, 40)]
    [InlineData("phase-one.mat", "Zhh_test", null, "channel,range", null, 40)]
    [InlineData("uavsar-winnipeg.h5", "science/LSAR/SLC/swaths/frequencyA/HH", "25,10,250", "look,channel,range", ":,:,1:", 40)]
    [InlineData("mountain-top-stap3001.mat", "cpi1", "16,404,14", "channel,range,channel", null, 3)]
    [InlineData("mountain-top-stap3001.mat", "cpi2", "16,404,14", "channel,range,channel", ":,200:350", 3)]
    public void Auto_lists_planted_targets(string file, string? variable, string? reshape, string axes, string? slice, int trials)
    {
        using var data = RadarFile.Open(Recording(file), new() { Variable = variable, Reshape = reshape, Axes = axes, Slice = slice });
        var (bank, steering) = data.Channels == 224
            ? (SteeringBank.SpaceTime(SteeringBank.FromDopplerBins(16, 16), SteeringBank.FromAngles(14, [-20, 0, 20])), [.. Steering.FromFrequency(16, 0.27).SelectMany(pulse => Steering.FromAngle(14, 20).Select(x => pulse * x))])
            : (SteeringBank.FromDopplerBins(data.Channels, data.Channels), Steering.FromFrequency(data.Channels, 0.27));
        var detector = new TargetDetector(bank);

        int Found(double sinrDb) => Enumerable.Range(0, trials).Count(trial =>
        {
            var cell = data.Cells.Start + ((2 * trial + 1) * data.Cells.Length / (2 * trials));
            var result = detector.FindTargets(Planted(data.ReadLook(trial % data.LookCount), cell, steering, sinrDb));
            return result.Targets.Any(target => target.Cells.Contains(cell) && Math.Abs(target.Frequency!.Value - 0.27) < 0.05);
        });

        var (weak, strong) = (Found(20), Found(30));

        output.WriteLine($"{file} {slice}: {weak} at 20 dB and {strong} at 30 dB of {trials} planted targets, with {data.Channels} channels");
        Assert.InRange(weak, 0.5 * trials, trials);
        Assert.InRange(strong, 0.85 * trials, trials);
    }

    private static RangeProfile Planted(RangeProfile profile, int cell, Complex[] steering, double sinrDb)
    {
        int[] around = [.. Enumerable.Range(profile.Cells.Start, profile.Cells.Length).OrderBy(other => Math.Abs(other - cell)).Take(9 + Math.Max(32, 2 * profile.Channels))];
        var vector = CreateVector.Dense(steering);
        var filter = CreateMatrix.DenseOfArray(Covariance.Loaded(profile, around[9..])).Solve(vector);
        double Output(Complex[] snapshot) => filter.ConjugateDotProduct(CreateVector.Dense(snapshot)).MagnitudeSquared();
        var gain = Output(steering) / around[..9].Average(other => Output(profile.Snapshot(other).ToArray()));
        var samples = profile.ToArray();
        for (var channel = 0; channel < steering.Length; channel++)
        {
            samples[channel, cell - profile.Cells.Start] += steering[channel] * Math.Sqrt(double.Exp10(sinrDb / 10) / gain);
        }

        return new(samples, profile.Cells.Start);
    }

    internal static string Recording(string file, string folder = "measured")
    {
        var root = Environment.GetEnvironmentVariable("CLUTTER_TEST_DATA");
        Skip.If(string.IsNullOrEmpty(root), "CLUTTER_TEST_DATA is not set.");
        return Path.Join(root, folder, file);
    }

    private static JsonElement[] Detect(string file, string options) => [.. Run(["detect", Recording(file), "--json", .. Split(options)]).Succeeded().Lines];

    private static IEnumerable<(int Look, int Cell)> Targets(JsonElement[] lines) => lines
        .SelectMany(line => line.GetProperty("targets").EnumerateArray())
        .Select(target => (target.GetProperty("look").GetInt32(), target.GetProperty("peakCell").GetInt32()));
}
