using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Xml.Linq;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

/// <summary>In samples/room.npy one person leaves 1.5 m at 0.8 m/s and 20°, and one leaves 7.5 m at −1.2 m/s and −15°, among four still points.</summary>
public class FrameTests : ScratchFolder
{
    private static readonly string[] Raw = [Sample("room.npy"), .. Split("--axes look,pulse,antenna,range,iq --range-fft hann")];
    private static readonly string[] Room = [.. Raw, "--radar", Sample("room.json")];

    [Theory]
    [InlineData("auto")]
    [InlineData("cfar")]
    public void Each_frame_lists_its_movers_in_metres_metres_a_second_and_degrees(string detector)
    {
        var lines = Run(["detect", .. Room, .. Split($"--slice :8 --moving --json --detector {detector}"), "--targets", PathOf("t.csv")]).Succeeded().Lines;

        Assert.Equal(8, lines.Length);
        foreach (var (frame, line) in lines.Index())
        {
            // The middle of a frame is 6.2 ms after its start.
            var seconds = (0.2 * frame) + 0.0062;
            Assert.Equal([1.5 + (0.8 * seconds), 7.5 - (1.2 * seconds)], Values(line, "rangeMetres"), Within(0.02));
            Assert.Equal([0.8, -1.2], Values(line, "rangeRateMetresPerSecond"), Within(0.02));

            // Two antennas measure an angle to 1.2° rms at the weaker mover's 24 dB under CFAR's taper.
            Assert.Equal([20, -15], Values(line, "angleDegrees"), Within(3.6));
        }

        var rows = File.ReadAllLines(PathOf("t.csv"));
        Assert.EndsWith("sinr_db,range_metres,range_rate_metres_per_second,elevation_degrees", rows[0], StringComparison.Ordinal);
        Assert.EndsWith($",{Values(lines[0], "rangeMetres")[0]},{Values(lines[0], "rangeRateMetresPerSecond")[0]},", rows[1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", new double[] { 0, 10, 16, 27, 50, 55 })]
    [InlineData("--least-speed 1", new double[] { 50 })]
    [InlineData("--gate 12:50", new double[] { 16, 27 })]
    [InlineData("--gate 1m:4.5m --moving", new double[] { 10 })]
    public void Options_choose_which_targets_are_listed(string options, double[] cells) =>
        Assert.Equal(cells, Values(Run(["detect", .. Room, "--slice", ":1", "--json", .. Split(options)]).Succeeded().Lines[0], "peakCell"));

    [Theory]
    [InlineData("--slice :1 --frequency 0.128 --angle 20 --elements 2")]
    [InlineData("--slice :1,:,:1 --frequency 0.128")]
    public void With_steering_that_fits_a_frame_is_tested_as_a_dwell(string options)
    {
        var line = Run(["detect", .. Room, "--json", "--detector", "cfar", .. Split(options)]).Succeeded().Lines[0];

        Assert.Equal([1.5], Values(line, "rangeMetres"), Within(0.01));
        Assert.Equal([0.8], Values(line, "rangeRateMetresPerSecond"), Within(0.02));
    }

    [Fact]
    public void The_summary_of_a_recording_spans_it_and_no_output_depends_on_the_threads()
    {
        var output = Run(["detect", .. Room, "--moving", "--threads", "1"]).Succeeded().Output;

        Assert.Matches(@"frame +time, s +cells +peak +range, m +range rate, m/s +degrees +SINR, dB\n +[01] (.*\n)+ +2[23] .* -1\.20 ", output);
        Assert.Contains("the 2 strongest of one frame in every 2; --targets and --json give all 48.", output, StringComparison.Ordinal);
        Assert.Contains("a target in 24 of 24 frames", output, StringComparison.Ordinal);
        Assert.Equal(output, Run(["detect", .. Room, "--moving", "--threads", "3"]).Output);
    }

    [Theory]
    [InlineData(true, "--slice :6", "time, s|range, m|moving power, dB|0.4")]
    [InlineData(true, "--slice :1 --moving", "range rate, m/s|range, m|moving power, dB|-2")]
    [InlineData(false, "--slice 10:20:2", "frame|range cell|14")]
    [InlineData(false, "--slice :1", "Doppler, cycles per pulse|range cell|power, dB")]
    public void A_picture_has_units_where_they_are_known(bool described, string options, string labels)
    {
        Run(["detect", .. described ? Room : Raw, .. Split(options), "--plot", PathOf("p.svg")]).Succeeded();

        Assert.Superset(labels.Split('|').Append("target").ToHashSet(), XDocument.Load(PathOf("p.svg")).Descendants().Select(element => element.Value).ToHashSet());
    }

    [Fact]
    public void Frames_of_more_channels_than_a_dwell_may_have_are_searched_and_mapped_in_any_order_of_axes()
    {
        // 8 antennas x 256 pulses x 96 cells. Still clutter of 30 dB starts at cell 48, and a mover is in cell 20.
        var random = new Random(1);
        Complex Gaussian() => Complex.FromPolarCoordinates(Math.Sqrt(-Math.Log(1 - random.NextDouble())), Math.Tau * random.NextDouble());
        Complex[] still = [.. Enumerable.Range(0, 8 * 96).Select(index => index % 96 < 48 ? 0 : 30 * Gaussian())];
        Complex[] samples =
        [
            .. from antenna in Enumerable.Range(0, 8)
               from pulse in Enumerable.Range(0, 256)
               from cell in Enumerable.Range(0, 96)
               select Gaussian() + still[(antenna * 96) + cell] + Complex.FromPolarCoordinates(cell == 20 ? 0.5 : 0, Math.Tau * 0.2 * pulse),
        ];
        File.WriteAllBytes(PathOf("frame.bin"), MemoryMarshal.AsBytes(samples.AsSpan()));
        string[] frame = [PathOf("frame.bin"), .. Split("--dtype cf64_le --shape 8,256,96 --axes antenna,pulse,range --slice :,:,10: --json")];

        var line = Run(["detect", .. frame, "--moving"]).Succeeded().Lines[0];

        Assert.Equal([20], Values(line, "peakCell"));
        Assert.Equal([0.2], Values(line, "frequency"), Within(0.001));
        Assert.Equal([48], Run(["map", .. frame]).Succeeded().Lines[0].Integers("edges"));
    }

    [Fact]
    public void A_bad_frame_is_reported_in_its_place_and_the_advice_mends_it()
    {
        var random = new Random(1);
        float[] parts = [.. Enumerable.Range(0, 3 * 16 * 64 * 2).Select(_ => random.NextSingle() - 0.5f)];
        parts[parts.Length / 2] = float.NaN;
        File.WriteAllBytes(PathOf("frames.bin"), MemoryMarshal.AsBytes(parts.AsSpan()));
        string[] detect = ["detect", PathOf("frames.bin"), "--plot", PathOf("p.svg"), .. Split("--dtype cf32_le --shape 3,16,64 --axes look,pulse,range --json")];

        var outcome = Run(detect);

        Assert.Equal(1, outcome.Code);
        Assert.Equal([false, true, false], outcome.Lines.Select(line => line.TryGetProperty("error", out _)));
        Assert.Contains("--blank-invalid", outcome.Errors, StringComparison.Ordinal);
        Run([.. detect, "--blank-invalid"]).Succeeded();
    }

    [Theory]
    [InlineData("--detector amf", "Auto or CFAR")]
    [InlineData("--doppler-bins 32", "--elements 2")]
    [InlineData("--angle 20", "Leave them out")]
    [InlineData("--doppler-bins 16 --angle 20 --elements 4", "--elements 2")]
    [InlineData("--doppler-bins 32 --angle 20 --elements 2 --moving", "--moving would be ignored")]
    [InlineData("--doppler-bins 32 --angle 20 --elements 2 --join repeats", "--join is for looks of channels")]
    [InlineData("--join repeats", "--join would be ignored")]
    [InlineData("--method model2", "--method would be ignored")]
    [InlineData("--json --all-cells", "--all-cells would be ignored")]
    [InlineData("--gate 4m:1m", "1.5m:4m")]
    [InlineData("--gate 1.5:4", "1.5m:4m")]
    [InlineData("--gate 70:80", "cells 0:64")]
    [InlineData("--least-speed 4", "from 0 to 3.12")]
    public void A_wrong_call_is_refused(string options, string cause) => Run(["detect", .. Room, .. Split(options)]).Refused(2, cause);

    internal static double[] Values(JsonElement line, string name) => [.. line.GetProperty("targets").EnumerateArray().Select(target => target.GetProperty(name).GetDouble())];

    internal static Func<double, double, bool> Within(double tolerance) => (one, other) => Math.Abs(one - other) <= tolerance;
}
