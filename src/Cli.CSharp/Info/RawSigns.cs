namespace RadarClutter.Cli;

internal enum RawSign
{
    None,
    Possible,
    Likely,
}

/// <summary>Guesses whether a look is raw echoes, from how compression gathers its power into few cells. Narrowband interference looks the same.</summary>
internal static class RawSigns
{
    /// <summary>The <see cref="Peakiness"/> of one channel of noise. A sweep has every scatterer in every sample, so it swings no more.</summary>
    private const double Speckle = 2;

    /// <summary>Compressed data that is oversampled twice gains about 2 from its narrow spectrum alone.</summary>
    private const double LikelyGain = 3, PossibleGain = 1.5;

    private static readonly string[] PulseNames = ["chirp", "replica", "ref", "pulse", "waveform", "tx"];

    public static RawSign OfSweeps(RangeProfile look)
    {
        var (before, after) = (Peakiness(look.PowersDb()), SpectralPeakiness(RangeCompression.Fft().Compress(look)));
        return after > LikelyGain * before && before < Speckle ? RawSign.Likely
            : after > PossibleGain * before && before < PossibleGain * Speckle ? RawSign.Possible
            : RawSign.None;
    }

    public static RawSign OfRealSweeps(RangeProfile? cells) => (cells is null ? 0 : SpectralPeakiness(cells)) switch
    {
        > LikelyGain * Speckle => RawSign.Likely,
        > Speckle => RawSign.Possible,
        _ => RawSign.None,
    };

    /// <summary>Clutter without strong points gains nothing from a matched filter, so there the vector's name is the only sign.</summary>
    public static RawSign OfPulses(RangeProfile look, RangeProfile cells, string replica) =>
        Peakiness(cells.PowersDb()) > LikelyGain * Peakiness(look.PowersDb()) ? RawSign.Likely
        : Array.Exists(PulseNames, word => replica.Contains(word, StringComparison.OrdinalIgnoreCase)) ? RawSign.Possible
        : RawSign.None;

    /// <summary>A receiver's bias gathers in the cells at both ends of an FFT whatever the data is, so they do not count.</summary>
    private static double SpectralPeakiness(RangeProfile cells) => cells.Cells.Length > 4 ? Peakiness(cells.PowersDb()[2..^1]) : 0;

    /// <summary>The mean square of the cells' powers over the square of their mean: 1 if they are equal, and n if one of n has it all.</summary>
    private static double Peakiness(double[] powersDb)
    {
        var peak = powersDb.Max();
        var powers = Array.ConvertAll(powersDb, power => Math.Pow(10, (power - peak) / 10));
        return powers.Length * powers.Sum(power => power * power) / Math.Pow(powers.Sum(), 2);
    }
}
