using System.Numerics;

namespace RadarClutter;

/// <summary>Steering vectors of unit length: what a target adds to a cell, up to a complex factor.</summary>
public static class Steering
{
    /// <summary>Channel n has the phase 2π n f, for f in cycles per channel from −1 to 1: a Doppler shift over the pulse rate.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The frequency or the number of channels is out of range.</exception>
    public static Complex[] FromFrequency(int channels, double frequency) => Core.Steering.ofFrequency(channels, frequency).OrThrow();

    /// <summary>A plane wave on a half-wavelength array, in degrees from broadside: the frequency is sin θ / 2.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The angle or the number of channels is out of range.</exception>
    public static Complex[] FromAngle(int channels, double degrees) => Core.Steering.ofAngle(channels, degrees).OrThrow();
}
