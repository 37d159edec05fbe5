using RadarClutter;

namespace LiveRadar;

/// <summary>
/// Stands in for a pulse-Doppler radar that stares along one bearing. It sees sea, and beyond <see cref="Coast"/> land that is
/// 15 dB stronger. One target comes in over the sea, and one moves away over the land.
/// </summary>
internal sealed class SimulatedDevice
{
    public const int Pulses = 16;
    public const int Cells = 1000;
    private const int Coast = 600;

    /// <summary>The converter's steps in the noise's amplitude.</summary>
    private const double Gain = 16;

    private readonly short[] iq = new short[2 * Pulses * Cells];
    private int dwell;

    /// <summary>The next dwell, a pulse at a time, with I and Q in turn. The next call overwrites it.</summary>
    public ReadOnlySpan<short> Read()
    {
        var scene = new DopplerScene
        {
            Channels = Pulses,
            Cells = Cells,
            Texture = new GammaTexture(Shape: 3, CorrelationCells: 10, Frozen: true),
            Changes = [new ClutterChange(new CellRange(Coast, Cells), StepDb: 15)],
            Targets = [TargetAt(590 - (2 * dwell), frequency: 0.35), TargetAt(750 + dwell, frequency: -0.2)],
        };
        var echoes = Simulator.Draw(scene, seed: 1, look: dwell++);
        for (var cell = 0; cell < Cells; cell++)
        {
            var snapshot = echoes.Snapshot(cell);
            for (var pulse = 0; pulse < Pulses; pulse++)
            {
                var place = 2 * ((pulse * Cells) + cell);
                (iq[place], iq[place + 1]) = (Digitise(snapshot[pulse].Real), Digitise(snapshot[pulse].Imaginary));
            }
        }

        return iq;
    }

    private static DopplerTarget TargetAt(int cell, double frequency) => new(new CellRange(cell, cell + 1), frequency, StrengthDb: 22, IsSinr: true);

    private static short Digitise(double value) => short.CreateSaturating(Math.Round(Gain * value));
}
