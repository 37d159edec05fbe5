using System.Numerics;
using RadarClutter;

namespace LiveRadar;

/// <summary>
/// Stands in for a 77 GHz FMCW sensor, with two transmitters that take turns and four receivers. It sees its own leakage, a few
/// still things, and two people: one walks away at 30°, and one runs closer at −20°.
/// </summary>
internal sealed class SimulatedDevice
{
    public const int Pulses = 128, Samples = 256;
    private const double Carrier = 77e9, Wavelength = 299792458 / Carrier, PulseInterval = 120e-6, FrameInterval = 0.1, CellSize = 0.1;

    /// <summary>In the converter's steps, as the amplitudes below.</summary>
    private const double Noise = 16;

    private static readonly (double Metres, double Rate, double Degrees, double Amplitude)[] Scene =
        [(0, 0, 0, 120), (3.14, 0, -40, 30), (7.52, 0, 10, 60), (14.87, 0, 25, 20), (5, 1, 30, 4), (12, -2, -20, 4)];

    private readonly Random random = new(1);
    private readonly Complex[] beats = new Complex[Samples];
    private readonly short[] iq = new short[2 * Pulses * Radar.Antennas.Count * Samples];
    private int frame;

    public static RadarDescription Radar { get; } = new()
    {
        CarrierHz = Carrier,
        PulseIntervalSeconds = PulseInterval,
        FrameIntervalSeconds = FrameInterval,
        CellSizeMetres = CellSize,
        Antennas = [.. Enumerable.Range(0, 8).Select(index => new Antenna(X: 0.5 * index, Y: 0, Delay: index < 4 ? 0 : 0.5))],
    };

    /// <summary>The next frame, by pulse, then antenna, then sample, with I and Q in turn. The next call overwrites it.</summary>
    public ReadOnlySpan<short> Read()
    {
        var next = 0;
        for (var pulse = 0; pulse < Pulses; pulse++)
        {
            foreach (var antenna in Radar.Antennas)
            {
                Sweep(antenna, seconds: (frame * FrameInterval) + ((pulse + antenna.Delay) * PulseInterval));
                foreach (var beat in beats)
                {
                    (iq[next++], iq[next++]) = (short.CreateSaturating(Math.Round(beat.Real)), short.CreateSaturating(Math.Round(beat.Imaginary)));
                }
            }
        }

        frame++;
        return iq;
    }

    private static Complex Turn(double cycles) => Complex.FromPolarCoordinates(1, Math.Tau * cycles);

    /// <summary>Each echo is a tone whose frequency is its range in cells, and whose phase at the middle of the sweep is its path in wavelengths.</summary>
    private void Sweep(Antenna antenna, double seconds)
    {
        for (var sample = 0; sample < Samples; sample++)
        {
            beats[sample] = Noise * Math.Sqrt(-Math.Log(1 - random.NextDouble())) * Turn(random.NextDouble());
        }

        foreach (var (metres, rate, degrees, amplitude) in Scene)
        {
            var range = metres + (rate * seconds);
            var path = (2 * range / Wavelength) + (antenna.X * Math.Sin(double.DegreesToRadians(degrees)));
            var (tone, step) = (amplitude * Turn(path - (range / CellSize / 2)), Turn(range / CellSize / Samples));
            for (var sample = 0; sample < Samples; sample++, tone *= step)
            {
                beats[sample] += tone;
            }
        }
    }
}
