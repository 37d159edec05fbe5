using System.Numerics;

namespace RadarClutter;

/// <summary>The steering vectors that every cell is tested for, one for each of at most 4096 bins. Immutable.</summary>
public sealed class SteeringBank
{
    private SteeringBank(Core.SteeringBank inner) => Inner = inner;

    /// <summary>The length of each vector.</summary>
    public int Channels => Inner.Channels;

    /// <summary>The number of bins.</summary>
    public int Count => Inner.Count;

    internal Core.SteeringBank Inner { get; }

    /// <summary>Evenly spaced Doppler bins in the order of an FFT: bin m is at m / bins cycles per pulse, less 1 from one half on.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A number is out of range.</exception>
    public static SteeringBank FromDopplerBins(int pulses, int bins) => new(Core.SteeringBankModule.ofDopplerBins(pulses, bins).OrThrow());

    /// <summary>A bin for each Doppler shift, in cycles per pulse from −1 to 1.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A number is out of range, or there is no frequency.</exception>
    public static SteeringBank FromFrequencies(int pulses, IReadOnlyList<double> frequencies)
    {
        ArgumentNullException.ThrowIfNull(frequencies);
        return new(Core.SteeringBankModule.ofFrequencies(pulses, frequencies).OrThrow());
    }

    /// <summary>A bin for each direction, in degrees from broadside of a half-wavelength array.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A number is out of range, or there is no angle.</exception>
    public static SteeringBank FromAngles(int elements, IReadOnlyList<double> degrees)
    {
        ArgumentNullException.ThrowIfNull(degrees);
        return new(Core.SteeringBankModule.ofAngles(elements, degrees).OrThrow());
    }

    /// <summary>From your own vectors, which are copied, and whose lengths and phases do not matter.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no vector, one is zero or not finite, or their sizes differ.</exception>
    public static SteeringBank FromVectors(IReadOnlyList<Complex[]> vectors) =>
        new(Core.SteeringBankModule.ofVectors([.. Lists.ToCore(vectors, vector => vector)]).OrThrow());

    /// <summary>
    /// Every pair of a Doppler bin and an angle, for space-time data. The element varies fastest among the channels, and the angle
    /// among the bins.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The banks are not of frequencies and of angles, or their product is too large.</exception>
    public static SteeringBank SpaceTime(SteeringBank doppler, SteeringBank angles)
    {
        ArgumentNullException.ThrowIfNull(doppler);
        ArgumentNullException.ThrowIfNull(angles);
        return new(Core.SteeringBankModule.spaceTime(doppler.Inner, angles.Inner).OrThrow());
    }

    /// <summary>A bin's Doppler shift in cycles per pulse; null unless the bank was made from frequencies.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such bin.</exception>
    public double? Frequency(int bin) => Inner.Frequency(bin)?.Value;

    /// <summary>A bin's direction in degrees from broadside; null unless the bank was made from angles.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such bin.</exception>
    public double? AngleDegrees(int bin) => Inner.AngleDegrees(bin)?.Value;

    /// <summary>The bank's size.</summary>
    public override string ToString() => Inner.ToString();
}
