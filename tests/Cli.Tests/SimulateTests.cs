using System.Numerics;
using RadarClutter.Formats;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

public class SimulateTests : ScratchFolder
{
    [Theory]
    [InlineData("window.npy", "channel,range")]
    [InlineData("coast.npy", "look,channel,range")]
    public void A_shipped_sample_is_what_its_documented_command_makes(string name, string axes)
    {
        var documented = File.ReadLines(Sample("README.md")).Single(line => line.StartsWith($"clutter simulate --out samples/{name}", StringComparison.Ordinal));

        var made = Simulate(string.Join(' ', Split(documented)[4..]));

        // The last digit of a sine or a logarithm differs between platforms.
        Assert.Equal(new FileInfo(Sample(name)).Length, new FileInfo(made).Length);
        Assert.InRange(Samples(Sample(name), axes).Zip(Samples(made, axes), (a, b) => (a - b).Magnitude).Max(), 0, 1e-3);
    }

    [Fact]
    public void The_seed_decides_the_file()
    {
        byte[] Made(int seed) => File.ReadAllBytes(Simulate($"--looks 50 --seed {seed}"));

        Assert.Equal(Made(1), Made(1));
        Assert.NotEqual(Made(1), Made(2));
    }

    [Theory]
    [InlineData("--hypothesis one-edge --splits 25", "one-edge at 33")]
    [InlineData("--hypothesis one-edge --splits 16", "one-edge at 16")]
    [InlineData("--hypothesis two-edges --cut-cells 12 --training-per-side 20", "two-edges at 10 and 42")]
    [InlineData("--hypothesis heterogeneous-edge --splits 24", "heterogeneous-edge at 32")]
    [InlineData("--hypothesis heterogeneous", "heterogeneous")]
    public void The_suggested_command_finds_the_stated_truth(string options, string truth)
    {
        var said = Run(["simulate", "--out", PathOf("w.npy"), "--cpr-db", "40", .. Split(options)]).Succeeded().Output;
        var suggested = Split(said[(said.IndexOf("w.npy", said.IndexOf("Try:", StringComparison.Ordinal), StringComparison.Ordinal) + 6)..].Trim());

        var found = Run(["classify", PathOf("w.npy"), .. suggested, "--method", "model2", "--criterion", "bic", "--rank", "3", "--json"]).Succeeded().Lines[0];

        Assert.Contains($"Truth: {truth},", said, StringComparison.Ordinal);
        Assert.Equal(truth, found.GetProperty("hypothesis").GetString() + (found.Integers("edges") is [_, ..] edges ? $" at {string.Join(" and ", edges)}" : ""));
    }

    [Fact]
    public void A_profile_has_its_regions_and_discretes_where_they_were_asked()
    {
        var powers = Samples(Simulate("--scene profile --channels 1 --angles 0 --cells 2000 --edges 1000 --cnr-db 20,40 --discretes 1500"), "channel,range")
            .Select(sample => sample.Magnitude * sample.Magnitude).ToArray();

        Assert.InRange(10 * Math.Log10(powers[..1000].Average()), 19.5, 20.5);
        Assert.InRange(10 * Math.Log10(powers[1000..1500].Average()), 39.3, 40.7);
        Assert.Equal(1500, Array.IndexOf(powers, powers.Max()));
    }

    public static TheoryData<string, DopplerScene, int> PulseScenes => new()
    {
        { "--scene plain --looks 2", new(), 1 },
        { "--scene all --cells 200 --channels 4 --step-db 15 --looks 2", (DopplerScene.Named["all"] with { Cells = 200, Channels = 4 }).WithSteps(15), 1 },
        { "--scene decay --edges 10,30,70 --doppler-shift 0.05 --looks 2", DopplerScene.Named["decay"] with { Changes = [new(new(10, 30), 0, 0.05), new(new(70, 1000), 0, 0.05)] }, 0 },
        { "--scene long-texture --texture frozen --cells 300 --edges coast", new DopplerScene { Cells = 300, Texture = new(1, 10, Frozen: true) }.WithCoast(63, 15), 63 },
        {
            "--scene plain --cnr-db 30 --clutter-frequency -0.2 --spectral-width 0.02 --decay-cells 50 --texture-shape 2 --texture-cells 4 --range-window hann --oversampling 2 --looks 2",
            new() { ClutterToNoiseDb = 30, Frequency = -0.2, SpectralWidth = 0.02, DecayCells = 50, Texture = new(2, 4), HannWeighted = true, Oversampling = 2 },
            1
        },
        { "--scene plain --targets 5,40:50 --target-db 20 --looks 2", new() { Targets = [new(new(5, 6), 0.3, 20), new(new(40, 50), 0.3, 20)] }, 0 },
        { "--scene plain --targets 5 --target-sinr-db 13 --target-frequency 0.2 --looks 2", new() { Targets = [new(new(5, 6), 0.2, 13, IsSinr: true)] }, 0 },
    };

    [Theory]
    [MemberData(nameof(PulseScenes), DisableDiscoveryEnumeration = true)]
    public void A_scene_of_pulses_is_the_one_that_the_library_draws(string options, DopplerScene scene, int look)
    {
        using var data = RadarFile.Open(Simulate($"{options} --seed 3"), new() { Axes = "look,channel,range" });

        Assert.Equal(Simulator.Draw(scene, 3, look).ToArray(), data.ReadLook(look).ToArray());
    }

    [Theory]
    [InlineData("--edges 5", "--edges would be ignored")]
    [InlineData("--cpr-db 5", "--cpr-db would be ignored")]
    [InlineData("--scene coast --channels 4", "--channels would be ignored")]
    [InlineData("--hypothesis two-edges --splits 10", "do not suit")]
    [InlineData("--hypothesis one-edge --cpr-db 3,4", "one for each foreign region")]
    [InlineData("--scene profile --edges 500,400", "rising cells")]
    [InlineData("--scene profile --edges 500 --cnr-db 3", "one ratio for each region")]
    [InlineData("--step-db 5", "--step-db would be ignored")]
    [InlineData("--scene plain --angles 5", "--angles would be ignored")]
    [InlineData("--scene plain --texture frozen", "--texture would be ignored")]
    [InlineData("--scene plain --target-db 20", "--target-db would be ignored")]
    [InlineData("--scene plain --targets 5 --target-db 20 --target-sinr-db 10", "--target-db would be ignored")]
    [InlineData("--scene plain --targets 9:5", "single cells or ranges")]
    [InlineData("--scene plain --targets 1000", "first cell is 1000")]
    [InlineData("--scene all --edges 500,400", "rising cells")]
    [InlineData("--scene sea", "long-texture")]
    [InlineData("--looks 0", "1 or more")]
    [InlineData("--channels 0", "channels is 0")]
    public void A_wrong_call_writes_nothing(string options, string cause)
    {
        Run(["simulate", "--out", PathOf("w.npy"), .. Split(options)]).Refused(2, cause);

        Assert.Empty(Directory.GetFiles(Folder));
    }

    private static Complex[] Samples(string path, string axes)
    {
        using var data = RadarFile.Open(path, new() { Axes = axes });
        return [.. data.Looks.SelectMany(look => Enumerable.Range(0, look.Cells.Length).SelectMany(cell => look.Snapshot(cell).ToArray()))];
    }
}
