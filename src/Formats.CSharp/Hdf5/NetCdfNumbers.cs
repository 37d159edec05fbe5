using PureHDF;

namespace RadarClutter.Formats;

/// <summary>Applies NetCDF's conventions: values that were never written become NaN, and packed values are scaled.</summary>
internal sealed class NetCdfNumbers(Numbers stored, double missing, double scale, double offset) : Numbers
{
    /// <summary>What NetCDF fills floats with unless told otherwise.</summary>
    private const double DefaultFill = 9.9692099683868690e+36;

    public static Numbers Over(Numbers stored, IH5Dataset variable) =>
        new NetCdfNumbers(stored, Attribute(variable, "_FillValue") ?? DefaultFill, Attribute(variable, "scale_factor") ?? 1, Attribute(variable, "add_offset") ?? 0);

    public override void Read(long first, Span<double> into)
    {
        stored.Read(first, into);
        foreach (ref var value in into)
        {
            value = value == missing ? double.NaN : (value * scale) + offset;
        }
    }

    private static double? Attribute(IH5Dataset variable, string name)
    {
        if (!variable.AttributeExists(name) || variable.Attribute(name) is not { Space.Dimensions: [] or [1] } attribute
            || Hdf5Element.Of(attribute.Type) is not { IsComplex: false, Repeats: null } element)
        {
            return null;
        }

        var bytes = element.Size switch
        {
            1 => attribute.Read<byte[]>(),
            2 => BitConverter.GetBytes(attribute.Read<short[]>()[0]),
            4 => BitConverter.GetBytes(attribute.Read<int[]>()[0]),
            _ => BitConverter.GetBytes(attribute.Read<long[]>()[0]),
        };
        var value = new double[1];
        element.Part.Decode(bytes, value);
        return value[0];
    }
}
