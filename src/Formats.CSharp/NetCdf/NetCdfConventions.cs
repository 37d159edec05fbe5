namespace RadarClutter.Formats;

/// <summary>The attribute conventions of the NetCDF User's Guide: missing and invalid values become NaN, and packed values are scaled.</summary>
/// <param name="Attribute">The numbers of the variable's attribute of some name, or null.</param>
/// <param name="HoldsFloats">Whether that attribute is of a floating type.</param>
/// <param name="Unsigned">The text of its <c>_Unsigned</c>.</param>
/// <param name="FillsByDefault">Whether values that were never written hold NetCDF's default for their type.</param>
internal sealed record NetCdfConventions(Func<string, double[]?> Attribute, Func<string, bool> HoldsFloats, string? Unsigned, bool FillsByDefault)
{
    private const double FloatFill = 9.9692099683868690e+36;

    public StoredArray Apply(StoredArray array, Element element)
    {
        var type = element.Part;
        var modulus = type is { Kind: NumberKind.Signed, Size: var size } && "true".Equals(Unsigned?.Trim(), StringComparison.OrdinalIgnoreCase) ? Math.ScaleB(1, 8 * size) : 0;
        return array with { ElementType = (modulus > 0 ? "u" : "") + array.ElementType, Open = () => Unpack(array.Open(), type, modulus) };
    }

    /// <summary>Every value of a byte is likely to be data, so bytes have no default.</summary>
    public static double? DefaultFill(NumberType? type) => type switch
    {
        { Size: 1 } => null,
        { Kind: NumberKind.Signed, Size: var size } => 1 - Math.ScaleB(1, (8 * size) - 1),
        { Kind: NumberKind.Unsigned, Size: var size } => Math.ScaleB(1, 8 * size) - 1,
        _ => FloatFill,
    };

    private Unpacked Unpack(Numbers stored, NumberType? type, double modulus)
    {
        // An attribute is often written as a double beside a variable of floats.
        double[] Stored(double[]? values) =>
            Array.ConvertAll(values ?? [], value => type is { Kind: NumberKind.Float, Size: 4 } ? (float)value : value < 0 ? value + modulus : value);
        double? First(double[]? values) => values is [var first, ..] ? first : null;

        var fill = Attribute("_FillValue") ?? (FillsByDefault && modulus == 0 && DefaultFill(type) is { } standard ? [standard] : []);
        var (scale, offset) = (First(Attribute("scale_factor")) ?? 1, First(Attribute("add_offset")) ?? 0);

        // Limits belong to the packed integers. Floats that only suit the unpacked values are passed over, as netCDF4 passes over fractions.
        double[] Limits(string name) =>
            type is { Kind: not NumberKind.Float, Size: var size } && Attribute(name) is { } limits && HoldsFloats(name)
            && (!Array.TrueForAll(limits, double.IsInteger) || (scale != 1 && Array.TrueForAll(limits, limit => Math.Abs(limit - offset) <= Math.Abs(Math.ScaleB(scale, 8 * size)))))
                ? []
                : Stored(Attribute(name));
        var (least, most) = Limits("valid_range") is [var low, var high]
            ? (low, high)
            : (First(Limits("valid_min")) ?? double.NegativeInfinity, First(Limits("valid_max")) ?? double.PositiveInfinity);
        return new(stored, modulus, Stored([.. fill, .. Attribute("missing_value") ?? []]), least, most, scale, offset);
    }

    private sealed class Unpacked(Numbers stored, double modulus, double[] missing, double least, double most, double scale, double offset) : Numbers
    {
        public override long? PlaneLength => stored.PlaneLength;

        public override void Read(long first, Span<double> into)
        {
            stored.Read(first, into);
            foreach (ref var value in into)
            {
                value += value < 0 ? modulus : 0;
                value = value < least || value > most || Array.IndexOf(missing, value) >= 0 ? double.NaN : (value * scale) + offset;
            }
        }
    }
}
