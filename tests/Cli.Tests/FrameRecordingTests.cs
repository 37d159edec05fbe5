using System.Numerics;
using System.Text.Json;
using MathNet.Numerics;
using RadarClutter.Formats;
using Xunit.Abstractions;
using static RadarClutter.Cli.Tests.Clutter;
using static RadarClutter.Cli.Tests.DetectRecordingTests;
using static RadarClutter.Cli.Tests.FrameTests;

namespace RadarClutter.Cli.Tests;

/// <summary>Frames of real sensors, whose people are model-labelled from the moving power, and simulated captures with known faults.</summary>
public class FrameRecordingTests(ITestOutputHelper output) : ScratchFolder
{
    [SkippableFact]
    public void The_walker_is_listed_in_nearly_every_frame_with_a_range_rate_that_is_the_slope_of_the_range()
    {
        var path = Recording("infineon-walk/radar.npy");
        var (lines, truth) = (Detect(path, "--moving"), StrongestMovers(path));

        Entry[][] near = [.. lines.Select((line, frame) => Entries(line).Where(entry => Math.Abs(entry.Metres - truth[frame]) <= 0.5).ToArray())];

        var (listed, few) = (near.Count(entries => entries.Length > 0), near.Count(entries => entries.Length is 1 or 2));
        output.WriteLine($"The walker is within 0.5 m in {listed} of {lines.Length} frames, and in {few} as at most 2 entries");
        Assert.InRange(listed, 0.98 * 232, 232);
        Assert.InRange(few, 0.93 * 232, 232);
        foreach (var (first, end) in new[] { (128, 142), (182, 210) })
        {
            Entry[] track = [.. near[first..end].Where(entries => entries.Length > 0).Select(entries => entries.MaxBy(entry => entry.SinrDb)!)];
            var (slope, rate) = (Fit.Line([.. track.Select(entry => 0.1 * entry.Frame)], [.. track.Select(entry => entry.Metres)]).B, track.Average(entry => entry.Rate));
            output.WriteLine($"Frames {first}:{end}: the range changes by {slope:0.00} m/s, and the mean range rate is {rate:0.00} m/s");
            Assert.InRange(rate / slope, 0.75, 1.25);
        }
    }

    [SkippableFact]
    public void The_person_who_stands_still_is_found()
    {
        var found = Detect(Recording("infineon-still/radar.npy"), "--moving").Count(line => Values(line, "peakCell").Any(cell => cell is >= 2 and <= 4));

        output.WriteLine($"The still person is in {found} of 31 frames");
        Assert.InRange(found, 28, 31);
    }

    [SkippableFact]
    public void The_strongest_mover_of_a_raw_mmWave_frame_is_its_known_one()
    {
        var line = Assert.Single(Detect(Recording("mmwave-raw.npy"), "--axes pulse,antenna,range,iq --range-fft hann --moving"));

        var strongest = line.GetProperty("targets").EnumerateArray().MaxBy(target => target.GetProperty("sinrDb").GetDouble());
        Assert.Equal(60, strongest.GetProperty("peakCell").GetInt32());
        Assert.Equal(0.055, strongest.GetProperty("frequency").GetDouble(), 0.005);
    }

    /// <summary>Faulty samples make entries of their own, so they must give the warning and the true mover. Sound ones give their targets alone.</summary>
    [SkippableTheory]
    [InlineData("two-targets", new double[] { 60, 66 }, 0.2, null)]
    [InlineData("weak-beside-strong", new double[] { 60, 64 }, 0.2, null)]
    [InlineData("leakage", new double[] { 0, 5 }, 0.2, null)]
    [InlineData("range-walk", new double[] { 60 }, 0.2, null)]
    [InlineData("misaligned", new double[] { 90 }, 0.2, "100 samples late")]
    [InlineData("zero-packet", new double[] { 90 }, 0.2, "364 samples are zeros")]
    [InlineData("clipping", new double[] { 20, 90 }, 0.2, "The converter clips")]
    [InlineData("iq-image", new double[] { 10 }, 0.1, "an image near cell 246")]
    public void A_simulated_capture_gives_its_targets_as_frames_and_as_dwells(string name, double[] cells, double lastFrequency, string? warning)
    {
        var path = Recording($"{name}.npy", "cases");

        foreach (var line in Detect(path, "--axes look,pulse,range --range-fft hann").Concat(Detect(path, "--axes look,channel,range --range-fft hann --doppler-bins 32")))
        {
            var peaks = Values(line, "peakCell");
            Assert.Equal(cells, warning is null ? peaks : peaks.Intersect(cells));
            Assert.Equal(lastFrequency, Values(line, "frequency")[Array.IndexOf(peaks, cells[^1])], 0.015);
            Assert.Contains(warning ?? "[]", line.GetProperty("warnings").ToString(), StringComparison.Ordinal);
        }
    }

    [SkippableFact]
    public void Transmitters_that_take_turns_give_the_true_angle_and_no_ghost()
    {
        File.WriteAllText(PathOf("radar.json"), JsonSerializer.Serialize(new { antennas = Enumerable.Range(0, 8).Select(k => new { x = 0.5 * k, delay = k < 4 ? 0 : 0.5 }) }));

        var line = Run(["detect", Recording("tdm.npy", "cases"), "--radar", PathOf("radar.json"), .. Split("--axes look,pulse,antenna,range --range-fft hann --json")]).Succeeded().Lines[0];

        Assert.Equal([60], Values(line, "peakCell"));
        Assert.Equal([20], Values(line, "angleDegrees"), Within(1));
    }

    private static JsonElement[] Detect(string path, string options) => Run(["detect", path, "--json", .. Split(options)]).Succeeded().Lines;

    private static IEnumerable<Entry> Entries(JsonElement line) => line.GetProperty("targets").EnumerateArray().Select(target => new Entry(
        target.GetProperty("look").GetInt32(), target.GetProperty("rangeMetres").GetDouble(), target.GetProperty("rangeRateMetresPerSecond").GetDouble(), target.GetProperty("sinrDb").GetDouble()));

    /// <summary>The range of the strongest bin of each frame's moving power, beyond the converter's offset.</summary>
    private static double[] StrongestMovers(string path)
    {
        using var data = RadarFile.Open(path);
        var detector = new FrameDetector(data.Pulses, data.Antennas, data.SamplesPerPulse, new() { Compression = data.Compression, Moving = true, Gate = new(2, data.Cells.End) });
        var frame = new Complex[data.Channels * data.SamplesPerPulse];
        return [.. Enumerable.Range(0, data.LookCount).Select(index =>
        {
            data.ReadFrame(index, frame);
            var peak = detector.PowersDb(frame).Cast<double>().Index().MaxBy(item => item.Item).Index;
            return data.Radar!.RangeMetres(detector.Cells.Start + (peak % detector.Cells.Length))!.Value;
        })];
    }

    private sealed record Entry(int Frame, double Metres, double Rate, double SinrDb);
}
