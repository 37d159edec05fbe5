namespace RadarClutter.Formats;

/// <summary>Guesses whether samples are raw echoes, from the domain in which their power gathers. Narrowband interference looks the same.</summary>
internal static class RawSigns
{
    /// <summary>The power contrast of one look of speckle. That of n independent looks is about 1/n of it.</summary>
    private const double Speckle = 0.12;

    /// <summary>Speckle that is oversampled this many times has as much persistence by chance.</summary>
    private const double MostOversampling = 4;

    private static readonly string[] PulseNames = ["chirp", "replica", "ref", "pulse", "waveform", "tx"];

    /// <summary>Beats are narrow lines of the spectrum. The band of oversampled cells is uneven too, but it is wide.</summary>
    public static bool AreSweeps(AxisSigns signs) =>
        signs.SpectralContrast > (2 * signs.PowerContrast) + 0.02 && signs.Persistence > MostOversampling * (signs.PowerContrast + 0.01) / Speckle;

    /// <summary>Whether the power varies along range by more than speckle does, and by more than the spectrum.</summary>
    private static bool AreCells(AxisSigns signs) => signs.PowerContrast > Math.Max(Speckle, signs.SpectralContrast);

    /// <summary>Clutter without strong points gains nothing from a matched filter, so there the vector's name is the only sign.</summary>
    public static bool IsReplica(string name, AxisSigns before, AxisSigns after) =>
        after.PowerContrast > (1.5 * before.PowerContrast) + Speckle || (!AreCells(before) && Array.Exists(PulseNames, word => name.Contains(word, StringComparison.OrdinalIgnoreCase)));

    public static AxisSigns Of(RangeProfile look, bool isReal)
    {
        var samples = look.ToArray();
        var (length, channels) = (Math.Min(look.Cells.Length, 4096), Math.Min(look.Channels, 64));
        return AxisSigns.Measure([.. Enumerable.Range(0, channels * length).Select(i => samples[i / length * (look.Channels / channels), i % length])], length, isReal);
    }
}
