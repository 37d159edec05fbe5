using System.IO.Compression;
using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using RadarClutter.Formats;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

/// <summary>Raw echoes, runs of pulses and invalid samples, through the commands.</summary>
public class EchoTests : ScratchFolder
{
    private const int Channels = 8, Cells = 120;

    /// <summary>Clutter that rises by 25 dB at cell 90, and a point in cell 30.</summary>
    private static readonly RangeProfile Truth = Simulator.Draw(new Scene([new(90, 20), new(30, 45)]) { Channels = Channels, Scatterers = [new(30, -35, 65)] }, 1);

    [Theory]
    [InlineData("classify --cut 84:88")]
    [InlineData("map")]
    [InlineData("detect --angle -35")]
    public void Sweeps_give_what_their_profile_gives(string command)
    {
        string[] BelowHeading(params string[] input) => Run([.. Split(command), .. input]).Succeeded().Output.Split('\n')[1..];

        Assert.Equal(BelowHeading(Saved("profile.npy", Truth.ToArray())), BelowHeading(Sweeps(), "--range-fft", "none"));
    }

    [Fact]
    public void Info_suggests_the_range_FFT_for_sweeps_and_not_for_their_profile()
    {
        Assert.Contains("after a range FFT", Suggested(Sweeps()).Succeeded().Output, StringComparison.Ordinal);
        Assert.DoesNotContain("--range-fft", Run("info", Saved("profile.npy", Truth.ToArray())).Succeeded().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Info_suggests_the_range_FFT_for_real_beat_signals()
    {
        var sweeps = Sweep();
        File.WriteAllLines(PathOf("beats.csv"), Enumerable.Range(0, Cells).Select(sample => string.Join(',', Enumerable.Range(0, Channels).Select(channel => sweeps[channel, sample].Real))));

        Assert.Contains("8 channels x 61 cells, 1 look, after a range FFT of real samples", Run("info", PathOf("beats.csv")).Succeeded().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_matched_filter_puts_the_echo_where_it_starts_and_info_finds_the_replica()
    {
        var chirp = new Complex[1, 32];
        var (cells, echoes) = (Truth.ToArray(), new Complex[Channels, Cells + 31]);
        for (var lag = 0; lag < 32; lag++)
        {
            chirp[0, lag] = Complex.FromPolarCoordinates(1, Math.PI * lag * lag / 32);
            for (var i = 0; i < Channels * Cells; i++)
            {
                echoes[i / Cells, (i % Cells) + lag] += cells[i / Cells, i % Cells] * chirp[0, lag];
            }
        }

        using (var archive = ZipFile.Open(PathOf("both.npz"), ZipArchiveMode.Create))
        {
            archive.CreateEntryFromFile(Saved("echoes.npy", echoes), "echoes.npy");
            archive.CreateEntryFromFile(Saved("chirp.npy", chirp), "chirp.npy");
        }

        Assert.Contains("120 cells, 1 look, after a matched filter of 32 samples", Suggested(PathOf("both.npz")).Succeeded().Output, StringComparison.Ordinal);
        Assert.Contains(30, Run("map", PathOf("echoes.npy"), "--matched-filter", PathOf("chirp.npy"), "--json").Succeeded().Lines[0].Integers("discretes"));
        Run("map", PathOf("echoes.npy"), "--matched-filter", $"{PathOf("both.npz")}:other").Refused(2, "--matched-filter FILE:NAME", "'chirp'");
        Run("map", PathOf("echoes.npy"), "--matched-filter", PathOf("chirp.npy"), "--range-fft", "hann").Refused(2, "one of them");
    }

    [Fact]
    public void Sweeps_that_clip_get_a_warning()
    {
        var sweeps = Sweep();
        var limit = 0.5 * sweeps.Cast<Complex>().Max(sample => sample.Real);
        for (var i = 0; i < Channels * Cells; i++)
        {
            ref var sample = ref sweeps[i / Cells, i % Cells];
            sample = new(Math.Min(sample.Real, limit), Math.Min(sample.Imaginary, limit));
        }

        Assert.Contains("The converter clips", Run("map", Saved("clipped.npy", sweeps), "--range-fft", "hann").Succeeded().Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("clips", Run("map", Sweeps(), "--range-fft", "hann").Succeeded().Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Dwells_become_looks_and_the_remainder_is_noted()
    {
        var outcome = Run("map", Saved("profile.npy", Truth.ToArray()), "--dwell", "3", "--json").Succeeded();

        Assert.Equal(2, outcome.Lines.Length);
        Assert.Contains("remainder of 2", outcome.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(double.NaN, "")]
    [InlineData(1e20, "")]
    [InlineData(1e20, "--range-fft none")]
    public void An_invalid_sample_is_named_and_the_advice_works(double value, string flags)
    {
        var samples = flags.Length > 0 ? Sweep() : Truth.ToArray();
        samples[5, 17] = value;
        NpyFile.Write(PathOf("cube.npy"), [Truth, new(samples)], 2);
        string[] call = ["map", PathOf("cube.npy"), "--axes", "look,channel,range", "--json", .. Split(flags)];

        Assert.Matches("look 1: The sample at cell 17, channel 5 .*--blank-invalid", Run(call).Errors);
        Assert.DoesNotContain("cell 17,", Run([.. call, "--blank-invalid"]).Succeeded().Errors, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void The_raw_mmWave_capture_gives_the_map_of_its_compressed_twin()
    {
        var root = Environment.GetEnvironmentVariable("CLUTTER_TEST_DATA");
        Skip.If(string.IsNullOrEmpty(root), "CLUTTER_TEST_DATA is not set.");
        IEnumerable<string> Edges(string file, string flags) =>
            Run(["map", Path.Join(root, "measured", file), "--dwell", "16", "--json", .. Split(flags)]).Succeeded().Lines.Select(line => line.GetProperty("edges").GetRawText());

        Assert.Equal(Edges("mmwave-range.npy", "--axes channel,look,range"), Edges("mmwave-raw.npy", "--axes channel,look,range,iq --range-fft hann"));
    }

    private static Complex[,] Sweep()
    {
        var samples = Truth.ToArray();
        for (var channel = 0; channel < Channels; channel++)
        {
            var line = Enumerable.Range(0, Cells).Select(cell => samples[channel, cell]).ToArray();
            Fourier.Inverse(line, FourierOptions.Matlab);
            for (var i = 0; i < Cells; i++)
            {
                samples[channel, i] = line[i];
            }
        }

        return samples;
    }

    private string Sweeps() => Saved("sweeps.npy", Sweep());

    private string Saved(string name, Complex[,] samples)
    {
        NpyFile.Write(PathOf(name), new RangeProfile(samples));
        return PathOf(name);
    }
}
