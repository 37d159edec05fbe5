namespace RadarClutter.Formats;

/// <summary>Notices raw samples that are read in the wrong byte order.</summary>
internal static class ByteOrder
{
    private const int Fewest = 64, MostSeen = 2048;

    /// <summary>The floats of a recording span a few tens of octaves, and swapped ones nearly all that the type has.</summary>
    private const double MostOctaves = 100;

    /// <summary>Swapped integers fill their type's range, so they are at least this much larger than those that leave it room.</summary>
    private const double LeastGrowth = 8;

    /// <summary>Whether the first numbers make sense only with their bytes in reverse.</summary>
    public static bool LooksSwapped(Bytes file, long offset, NumberType type)
    {
        var length = Math.Min((file.Length - offset) / type.Size, MostSeen) * type.Size;
        double[] Sizes(NumberType order) => Array.FindAll(order.Decode(file.Read(offset, length)), value => value != 0);
        if (type.Size == 1 || type.Kind == NumberKind.OffsetBinary || Sizes(type) is not { Length: >= Fewest } given || Sizes(type with { BigEndian = !type.BigEndian }) is not { Length: >= Fewest } other)
        {
            return false;
        }

        return type.Kind == NumberKind.Float
            ? !(Octaves(given) < MostOctaves) && Octaves(other) < MostOctaves / 2
            : other.Min() < 0 && given.Average(Math.Abs) > LeastGrowth * other.Average(Math.Abs);
    }

    /// <summary>The span of the middle eight tenths.</summary>
    private static double Octaves(double[] values)
    {
        var sizes = Array.ConvertAll(values, Math.Abs);
        Array.Sort(sizes);
        return Math.Log2(sizes[9 * sizes.Length / 10]) - Math.Log2(sizes[sizes.Length / 10]);
    }
}
