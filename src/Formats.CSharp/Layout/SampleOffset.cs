namespace RadarClutter.Formats;

/// <summary>
/// I and Q swing about zero. Numbers that keep to one side of it are a converter's offset binary, whose zero is taken off, or else
/// they are no I and Q at all. The start of the array decides, so every slice is read alike.
/// </summary>
internal static class SampleOffset
{
    /// <summary>Fewer numbers than this may keep their sign by chance. Most files are settled by the first this many.</summary>
    private const int Fewest = 64;
    private const int MostSeen = 1 << 15;

    /// <summary>The zero of a converter of 8 bits.</summary>
    private const double LeastZero = 128;

    /// <summary>Noise alone takes a converter through this many levels.</summary>
    private const int FewestLevels = 4;

    /// <summary>How far a receiver's own bias may move the mean, as a share of the zero.</summary>
    private const double Bias = 1.0 / 16;

    /// <summary>Magnitudes of noise spread by 0.52 of their mean. Only an unsigned type is trusted to be offset binary beyond this.</summary>
    private const double Spread = 0.4;

    /// <summary>A full-scale tone in offset binary has two thirds of its values in the outer half of the range, and wrapped numbers at least this share.</summary>
    private const double AtTheEnds = 0.85;

    /// <summary>The array, opened, and without the offset if it has one. A maker's settings may have settled that already.</summary>
    public static StoredArray Removed(StoredArray array, Axis[] axes, List<string> warnings, bool isSettled)
    {
        var (numbers, unsigned) = (array.Open(), array.ElementType.Contains("uint", StringComparison.Ordinal));
        if (!isSettled && OneSided(array, numbers) is { } values)
        {
            if (unsigned && Modulus(values) is { } modulus)
            {
                warnings.Add($"The samples lie near 0 and near {modulus}, so they are read as signed numbers that were saved in an unsigned type.");
                numbers = new Shifted(numbers, modulus, from: modulus / 2);
            }
            else if (Zero(values, unsigned) is { } zero)
            {
                warnings.Add($"The samples are whole numbers around {zero}, so they are read as offset binary: the offset of {zero} is taken off.");
                numbers = new Shifted(numbers, zero);
            }
            else
            {
                warnings.Add(
                    (LookReader.IsReal(array, axes)
                        ? $"The samples do not change sign: they lie around {values.Average():g5}, which fills the first cells as an echo would. "
                        : $"The samples do not change sign as I and Q do: they lie around {values.Average():g5}. If they are magnitudes, the result means nothing. ")
                    + $"If that is an offset, {(values[0] < 0 && unsigned ? "give --dtype the signed type" : "take it off before saving")}.");
            }
        }

        return array with { Open = () => numbers };
    }

    /// <summary>The array less a known offset.</summary>
    public static StoredArray Less(StoredArray array, double zero) => array with { Open = () => new Shifted(array.Open(), zero) };

    /// <summary>Whether the numbers are never negative, and no offset binary either.</summary>
    public static bool AreMagnitudes(StoredArray array) =>
        OneSided(array, array.Open()) is { } values && Zero(values, unsigned: false) is null;

    /// <summary>The first numbers that are not blank, if there are enough of them and all have one sign.</summary>
    private static double[]? OneSided(StoredArray array, Numbers numbers)
    {
        try
        {
            return KeepsItsSign(Start(array, numbers, Fewest)) && Start(array, numbers, MostSeen) is var seen && KeepsItsSign(seen)
                && Array.FindAll(seen, value => value != 0 && double.IsFinite(value)) is { Length: >= Fewest } values ? values : null;
        }
        catch (RadarFileException)
        {
            // Damage at the start is reported with the look that it belongs to, and the others may still be read.
            return null;
        }
    }

    private static double[] Start(StoredArray array, Numbers numbers, int most)
    {
        var count = (int)Math.Min(array.Count, most);
        var values = new double[array.IsComplex ? 2 * count : count];
        var plane = array.IsComplex ? numbers.PlaneLength : null;
        numbers.Read(0, values.AsSpan(0, plane is null ? values.Length : count));
        if (plane is { } distance)
        {
            numbers.Read(distance, values.AsSpan(count));
        }

        return values;
    }

    private static bool KeepsItsSign(double[] values)
    {
        var (positive, negative) = (false, false);
        foreach (var value in values)
        {
            (positive, negative) = (positive || value > 0, negative || value < 0);
        }

        return !(positive && negative);
    }

    /// <summary>The power of two that wraps the negative numbers, if nearly all lie near one end of it or the other. Clipping would put them at the very ends.</summary>
    private static double? Modulus(double[] values)
    {
        var modulus = Math.Pow(2, Math.Ceiling(Math.Log2(values.Max() + 1)));
        var (low, high) = (Array.FindAll(values, value => value < modulus / 4), Array.FindAll(values, value => value > 3 * modulus / 4));
        bool IsEnd(double[] end) => 4 * end.Length > values.Length && end.Distinct().Skip(FewestLevels - 1).Any();
        return modulus >= 2 * LeastZero && values[0] > 0 && low.Length + high.Length >= AtTheEnds * values.Length && IsEnd(low) && IsEnd(high)
            && 2 * values.Count(value => value == modulus - 1) < high.Length
                ? modulus
                : null;
    }

    private static double? Zero(double[] values, bool unsigned)
    {
        var mean = values.Average();
        var zero = Math.Pow(2, Math.Round(Math.Log2(mean)));
        return zero >= LeastZero && Math.Abs(mean - zero) <= Bias * zero && values.Distinct().Skip(FewestLevels - 1).Any()
            && Array.TrueForAll(values, value => double.IsInteger(value) && value < 2 * zero)
            && (unsigned || Math.Sqrt(values.Average(value => (value - mean) * (value - mean))) < Spread * zero)
                ? zero
                : null;
    }

    private sealed class Shifted(Numbers stored, double zero, double from = double.NegativeInfinity) : Numbers
    {
        public override long? PlaneLength => stored.PlaneLength;

        public override void Read(long first, Span<double> into)
        {
            stored.Read(first, into);
            foreach (ref var value in into)
            {
                value -= value >= from ? zero : 0;
            }
        }
    }
}
