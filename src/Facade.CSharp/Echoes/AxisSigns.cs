using System.Numerics;

namespace RadarClutter;

/// <summary>Brings <see cref="Core.AxisSigns"/> to the file readers, which guess at an array's axes from them.</summary>
internal sealed record AxisSigns(double PowerContrast, double SpectralContrast, double Persistence, double NearCorrelation, double FarCorrelation)
{
    public static AxisSigns Measure(Complex[] lines, int length, bool isReal)
    {
        var signs = Core.AxisSignsModule.measure(isReal, length, lines);
        return new(signs.PowerContrast, signs.SpectralContrast, signs.Persistence, signs.NearCorrelation, signs.FarCorrelation);
    }
}
