using System.Numerics;

namespace RadarClutter.Tests;

public class FrameDetectorTests
{
    private const int Pulses = 32, Antennas = 4, Samples = 128;

    /// <summary>Half a wavelength is 2 mm, so a cycle a pulse is 10 m/s. Two transmitters take turns.</summary>
    private static readonly FrameOptions Fmcw = new()
    {
        Compression = RangeCompression.Fft(),
        Radar = new()
        {
            CarrierHz = 299792458 / 4e-3,
            PulseIntervalSeconds = 2e-4,
            CellSizeMetres = 0.2,
            Antennas = [new(0), new(0.5), new(1, Delay: 0.5), new(1.5, Delay: 0.5)],
        },
    };

    /// <summary>A wall at 4 m, a slow mover at 8.06 m and a fast one at 18 m.</summary>
    private static readonly Complex[] Room = Frame((20, 0, 0, 100), (40.3, 0.125, 20, 20), (90, -0.3, -35, 10));

    private static readonly short[] Words = [.. Room.SelectMany(x => new[] { (short)x.Real, (short)x.Imaginary })];

    [Theory]
    [InlineData(null)]
    [InlineData(Statistic.Cfar)]
    public void Words_go_in_and_movers_come_out_in_metres_metres_a_second_and_degrees(Statistic? statistic)
    {
        var detector = Detector(Fmcw with { Moving = true, Detector = statistic is { } chosen ? new() { Statistic = chosen } : new() });

        var found = detector.Detect(Words);

        Assert.Equal(statistic ?? Statistic.Auto, detector.Options.Detector.Statistic);
        Assert.Equal(statistic is null, found.Map is not null);
        Assert.Equal([8.06, 18], found.Targets.Select(target => target.RangeMetres!.Value), Within(0.02));
        Assert.Equal([1.25, -3], found.Targets.Select(target => target.RangeRateMetresPerSecond!.Value), Within(0.02));
        Assert.Equal([20, -35], found.Targets.Select(target => target.AngleDegrees!.Value), Within(1));
        Assert.Equal(found.Targets.Select(target => target.SinrDb), detector.Detect(Room).Targets.Select(target => target.SinrDb), Within(0.01));
    }

    [Fact]
    public void Options_choose_which_targets_are_listed()
    {
        static int[] Peaks(FrameOptions options) => [.. Detector(options).Detect(Words).Targets.Select(target => target.PeakCell)];

        Assert.Equal([20, 40, 90], Peaks(Fmcw));
        Assert.Equal([90], Peaks(Fmcw with { LeastSpeedMetresPerSecond = 2 }));
        Assert.Equal([20, 40], Peaks(Fmcw with { Gate = new(20, 90) }));
        Assert.Equal([40], Peaks(Fmcw with { GateMetres = (8.05, 8.07) }));
        Assert.Equal(new(25, Samples), Detector(Fmcw with { GateMetres = (5, double.PositiveInfinity) }).Cells);
    }

    [Fact]
    public void The_powers_lie_by_bin_and_by_cell_of_the_gate()
    {
        var powers = Detector(Fmcw with { Moving = true, Gate = new(10, 60) }).PowersDb(Room);

        var peak = powers.Cast<double>().Index().MaxBy(item => item.Item).Index;
        Assert.Equal((Pulses, 50), (powers.GetLength(0), powers.GetLength(1)));
        Assert.Equal((4, 30), (peak / 50, peak % 50));
    }

    [Fact]
    public void The_clutter_profile_gives_the_map_that_the_result_carries()
    {
        var detector = Detector(Fmcw);

        var (own, carried) = (new ClutterMapper().Map(detector.ClutterProfile(Room)), detector.Detect(Room).Map!);

        Assert.Equal(carried.Regions.Select(region => (region.Cells, region.PowerDb)), own.Regions.Select(region => (region.Cells, region.PowerDb)));
    }

    [Fact]
    public void A_clipped_frame_is_warned_of() =>
        Assert.Contains(Detector(Fmcw).Detect([.. Words.Select(word => Math.Clamp(word, (short)-120, (short)120))]).Warnings, warning => warning.Contains("clips", StringComparison.Ordinal));

    [Fact]
    public void Wrong_options_and_frames_are_refused_with_their_cause()
    {
        static void Refused(FrameOptions options, string cause) =>
            Assert.Contains(cause, Assert.Throws<ArgumentOutOfRangeException>(() => Detector(options)).Message, StringComparison.Ordinal);

        Refused(Fmcw with { Detector = new() { Statistic = Statistic.Amf } }, "Auto or CFAR");
        Refused(Fmcw with { Radar = null, GateMetres = (1, 2) }, "cell size");
        Refused(Fmcw with { Radar = null, LeastSpeedMetresPerSecond = 1 }, "carrier");
        Refused(Fmcw with { GateMetres = (1, 2), Gate = new(1, 2) }, "one of them");
        Refused(Fmcw with { GateMetres = (30, 40) }, "from 0 to 25.4 m");
        Refused(Fmcw with { GateMetres = (double.NaN, 4) }, "nearer range first");
        Assert.Throws<ArgumentException>(() => Detector(Fmcw).Detect(Words.AsSpan(2)));
        Assert.Throws<ArgumentException>(() => Detector(Fmcw).Detect(new short[Words.Length]));
        Assert.Throws<OperationCanceledException>(() => Detector(Fmcw).Detect(Words, new(canceled: true)));
    }

    private static FrameDetector Detector(FrameOptions options) => new(Pulses, Antennas, Samples, options);

    private static Func<double, double, bool> Within(double tolerance) => (one, other) => Math.Abs(one - other) <= tolerance;

    /// <summary>Whole numbers, with noise of amplitude 16.</summary>
    private static Complex[] Frame(params (double Cell, double Frequency, double Degrees, double Amplitude)[] points)
    {
        var random = new Random(1);
        Complex Sample(int index)
        {
            var (pulse, antenna, time) = (index / Samples / Antennas, Fmcw.Radar!.Antennas[index / Samples % Antennas], (double)(index % Samples) / Samples);
            var sum = Complex.FromPolarCoordinates(16 * Math.Sqrt(-Math.Log(1 - random.NextDouble())), Math.Tau * random.NextDouble());
            foreach (var (cell, frequency, degrees, amplitude) in points)
            {
                sum += Complex.FromPolarCoordinates(amplitude, Math.Tau * ((cell * time) + (frequency * (pulse + antenna.Delay)) + (antenna.X * double.SinPi(degrees / 180))));
            }

            return new(Math.Round(sum.Real), Math.Round(sum.Imaginary));
        }

        return [.. Enumerable.Range(0, Pulses * Antennas * Samples).Select(Sample)];
    }
}
