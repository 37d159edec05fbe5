using System.Numerics;

namespace RadarClutter;

/// <summary>Prepares a receiver's samples, before or after <see cref="RangeCompression"/>.</summary>
public static class Echoes
{
    /// <summary>Cuts a long run of pulses, which are the channels, into looks of <paramref name="pulses"/> each. A remainder is dropped.</summary>
    /// <exception cref="ArgumentException">The run is null or shorter than one dwell, or the number is below 1.</exception>
    public static RangeProfile[] Dwells(RangeProfile run, int pulses)
    {
        ArgumentNullException.ThrowIfNull(run);
        return Array.ConvertAll(Core.Echoes.dwells(pulses, run.Inner).OrThrow(), dwell => new RangeProfile(dwell));
    }

    /// <summary>Refuses a profile with a sample that is NaN, infinite, or corrupt: over 140 dB above all but a few cells.</summary>
    /// <exception cref="ArgumentException">There is such a sample, and the message gives its cell and channel; or the profile is null.</exception>
    public static void Check(RangeProfile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        Core.Echoes.check(profile.Inner).OrThrow();
    }

    /// <summary>
    /// Sets to zero, which every method takes for blanked, each cell with a sample that <see cref="Check"/> refuses. A channel
    /// with no valid sample at all is set to zero instead.
    /// </summary>
    /// <exception cref="ArgumentNullException">The profile is null.</exception>
    public static RangeProfile BlankInvalid(RangeProfile profile)
    {
        ArgumentNullException.ThrowIfNull(profile);
        return new(Core.Echoes.blankInvalid(profile.Inner));
    }

    /// <summary>A profile that takes over the array, which nothing may change afterwards.</summary>
    internal static RangeProfile Adopt(Complex[] samples, int channels, int firstCell) => new(Core.ProfileModule.adopt(channels, firstCell, samples).OrThrow());
}
