using System.Numerics;
using MathNet.Numerics.IntegralTransforms;
using RadarClutter.Formats;
using Xunit.Abstractions;

namespace RadarClutter.Cli.Tests;

/// <summary>Recorded images, whose ships and vehicles are model-labelled from pictures of the power. These print the figures of docs/images.md.</summary>
public class ImageRecordingTests(ITestOutputHelper output)
{
    private const string Stacked = "azimuth,azimuth,range";
    private const int Rows = 528, Cells = 700;

    [SkippableFact]
    public void English_Bay_gives_each_ship_once_and_the_filters_leave_little_else()
    {
        using var data = Open("english-bay.npy", Stacked);
        var result = new ImageDetector().Detect(data.AsImage());

        var large = result.Targets.Where(target => result.Map.DarkestAreas.Contains(target.Area) && target.Size >= 50).ToList();
        output.WriteLine($"{result}; {result.Targets.Count(target => result.Map.DarkestAreas.Contains(target.Area))} on water; large: {string.Join("; ", large)}");
        foreach (var (row, cell) in new[] { (23, 237), (166, 28), (200, 147) })
        {
            Assert.Contains(Assert.Single(result.Targets, target => Math.Abs(target.Look - row) < 40 && Math.Abs(target.PeakCell - cell) < 40), large);
        }

        Assert.InRange(large.Count, 3, 4);
    }

    [SkippableTheory]
    [InlineData("mstar-t72.npy")]
    [InlineData("mstar-bmp2.npy")]
    public void An_MSTAR_chip_gives_its_vehicle_once(string file)
    {
        using var data = Open(file, "azimuth,range");
        var targets = new ImageDetector().Detect(data.AsImage()).Targets;

        output.WriteLine($"{file}: {string.Join("; ", targets)}");
        Assert.InRange(Assert.Single(targets, target => target is { Look: >= 44 and < 84, PeakCell: >= 46 and < 84 }).Size, 100, 400);
        Assert.InRange(targets.Count, 1, 2);
    }

    [SkippableTheory]
    [InlineData("san-andreas.npy", Stacked, null)]
    [InlineData("uavsar-winnipeg.h5", "azimuth,range", "science/LSAR/SLC/swaths/frequencyA/HH")]
    public void Auto_holds_its_rate_on_land_and_the_CFAR_does_not(string file, string axes, string? variable)
    {
        using var data = Open(file, axes, variable);
        double OverAsked(Statistic statistic, double rate)
        {
            var result = new ImageDetector(new() { Statistic = statistic, FalseAlarmRate = rate }).Detect(data.AsImage());
            output.WriteLine($"{file}, {statistic} at {rate}: {result.Detections / rate / result.Tested:0.00} times the rate");
            return result.Detections / rate / result.Tested;
        }

        Assert.InRange(OverAsked(Statistic.Auto, 1e-2), 0.7, 1.4);
        Assert.InRange(OverAsked(Statistic.Auto, 1e-3), 0.7, 1.8);

        // Six pixels are expected, and up to 15 would be chance.
        Assert.InRange(OverAsked(Statistic.Auto, 1e-4), 0.3, 2.5);
        Assert.True(OverAsked(Statistic.Cfar, 1e-3) > 8);
    }

    /// <summary>Points of 15 dB with the sea's own spectrum, between pixels. At the same asked rate the CFAR has no fewer entries at sea.</summary>
    [SkippableFact]
    public void Auto_finds_planted_points_as_the_CFAR_does_at_sea_and_far_more_at_the_coast()
    {
        using var data = Open("english-bay.npy", Stacked);
        var pixels = new Complex[Rows * Cells];
        data.ReadRows(0, Rows, data.Cells, pixels);
        var map = new ImageDetector().Map(new(pixels, Cells));
        var (sea, random) = (map.Areas[map.AreaAt(400, 100)], new Random(1));
        var (down, across) = (Spectrum(pixels, Rows, Cells, 1, 250, 100), Spectrum(pixels, Cells, 1, Cells, 0, 300));
        int Coast(int row) => Enumerable.Range(300, 400).First(cell => map.AreaAt(row, cell) != sea.Number);
        var sums = new Dictionary<Statistic, Vector4>();
        const int Trials = 4;
        for (var trial = 0; trial < Trials; trial++)
        {
            int[] rows = [.. Enumerable.Range(0, 21).Select(k => 10 + (24 * k) + random.Next(8))];
            (int Row, int Cell)[] open = [.. rows.SelectMany(row => Enumerable.Range(0, 5).Select(k => (row, 70 + (70 * k) + random.Next(40))))];
            (int Row, int Cell)[] inshore = [.. rows.Select(row => (row, Coast(row) - random.Next(4, 21)))];
            Complex[] planted = [.. pixels];
            foreach (var (row, cell) in open.Concat(inshore))
            {
                Plant(planted, Response(down, row + random.NextDouble() - 0.5), Response(across, cell + random.NextDouble() - 0.5), double.Exp10((sea.PowerDb + 15) / 20));
            }

            foreach (var statistic in new[] { Statistic.Auto, Statistic.Cfar })
            {
                var targets = new ImageDetector(new() { Statistic = statistic }).Detect(new(planted, Cells)).Targets;
                static bool Holds(ImageTarget target, (int Row, int Cell) place) => Math.Abs(target.Look - place.Row) <= 2 && Math.Abs(target.PeakCell - place.Cell) <= 2;
                float Found((int, int)[] places) => 100f * places.Count(place => targets.Any(target => Holds(target, place))) / places.Length;
                var others = targets.Where(target => !open.Concat(inshore).Any(place => Holds(target, place))).ToList();
                var atSea = others.Count(target => map.AreaAt(target.Look, target.PeakCell) == sea.Number);
                sums[statistic] = sums.GetValueOrDefault(statistic) + (new Vector4(Found(open), Found(inshore), atSea, others.Count - atSea) / Trials);
            }
        }

        var (auto, cfar) = (sums[Statistic.Auto], sums[Statistic.Cfar]);
        output.WriteLine($"% in open sea, % at the coast, other entries at sea and on land: Auto {auto:0.0}, CFAR {cfar:0.0}");
        Assert.True(auto.X >= cfar.X && auto.Y > cfar.Y + 30 && auto.Z <= cfar.Z && auto.W <= cfar.W / 5);
    }

    /// <summary>The amplitude spectrum along one direction, of the sea in 100 lines from a first, from a first place on.</summary>
    private static double[] Spectrum(Complex[] pixels, int length, int step, int lineStep, int firstPlace, int firstLine)
    {
        var powers = new double[length];
        for (var line = firstLine; line < firstLine + 100; line++)
        {
            Complex[] values = [.. Enumerable.Range(0, length).Select(k => k >= firstPlace && k < firstPlace + 270 ? pixels[(line * lineStep) + (k * step)] : 0)];
            Fourier.Forward(values);
            powers = [.. powers.Zip(values, (sum, value) => sum + (value.Magnitude * value.Magnitude))];
        }

        return Array.ConvertAll(powers, Math.Sqrt);
    }

    /// <summary>A point of unit peak. The band runs from the spectrum's weakest bin round to it again.</summary>
    private static Complex[] Response(double[] spectrum, double place)
    {
        var (gap, sum) = (Array.IndexOf(spectrum, spectrum.Min()), spectrum.Sum());
        Complex[] values = [.. spectrum.Select((height, k) => Complex.FromPolarCoordinates(height / sum, -Math.Tau * place * (k < gap ? k : k - spectrum.Length) / spectrum.Length))];
        Fourier.Inverse(values, FourierOptions.NoScaling);
        return values;
    }

    /// <summary>Adds a point, with its sidelobes down to −40 dB.</summary>
    private static void Plant(Complex[] pixels, Complex[] down, Complex[] across, double amplitude)
    {
        int[] cells = [.. Enumerable.Range(0, Cells).Where(cell => across[cell].Magnitude > 0.01)];
        foreach (var row in Enumerable.Range(0, Rows).Where(row => down[row].Magnitude > 0.01))
        {
            foreach (var cell in cells)
            {
                pixels[(row * Cells) + cell] += amplitude * down[row] * across[cell];
            }
        }
    }

    private static RadarData Open(string file, string axes, string? variable = null)
    {
        var root = Environment.GetEnvironmentVariable("CLUTTER_TEST_DATA");
        Skip.If(string.IsNullOrEmpty(root), "CLUTTER_TEST_DATA is not set.");
        return RadarFile.Open(Path.Join(root, "measured", file), new() { Axes = axes, Variable = variable });
    }
}
