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

    [Theory]
    [InlineData("--edges 5", "--edges would be ignored")]
    [InlineData("--cpr-db 5", "--cpr-db would be ignored")]
    [InlineData("--scene coast --channels 4", "--channels would be ignored")]
    [InlineData("--hypothesis two-edges --splits 10", "do not suit")]
    [InlineData("--hypothesis one-edge --cpr-db 3,4", "one for each foreign region")]
    [InlineData("--scene profile --edges 500,400", "rising cells")]
    [InlineData("--scene profile --edges 500 --cnr-db 3", "one ratio for each region")]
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
