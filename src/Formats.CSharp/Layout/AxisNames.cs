namespace RadarClutter.Formats;

/// <summary>The notation of <see cref="ReadOptions.Axes"/>.</summary>
internal static class AxisNames
{
    public static AxisRole[] Parse(string text)
    {
        var names = text.Split(',', StringSplitOptions.TrimEntries);
        var roles = new AxisRole[names.Length];
        for (var i = 0; i < names.Length; i++)
        {
            roles[i] = names[i].ToLowerInvariant() switch
            {
                "range" => AxisRole.Range,
                "channel" => AxisRole.Channel,
                "look" => AxisRole.Look,
                "iq" => AxisRole.Iq,
                "pulse" => AxisRole.Pulse,
                "antenna" => AxisRole.Antenna,
                "azimuth" => AxisRole.Azimuth,
                _ => throw new ArgumentException(
                    $"--axes has the unknown name {Wording.Quote(names[i])}. Give range, channel, look, pulse, antenna, azimuth or iq for each axis, as in look,channel,range. "
                    + "Frames are looks, chirps are pulses, and the samples of a chirp lie along range."),
            };
        }

        if (Count(roles, AxisRole.Pulse) > 0 && Count(roles, AxisRole.Azimuth) > 0)
        {
            throw new ArgumentException($"--axes {Wording.Quote(text)} names both pulse and azimuth. Pulses make frames, and azimuth makes a focused image: name the beams of a scan look.");
        }

        return Count(roles, AxisRole.Range) == 1 && Count(roles, AxisRole.Iq) <= 1
            ? roles
            : throw new ArgumentException($"--axes {Wording.Quote(text)} must name range exactly once, and iq at most once.");
    }

    public static bool NamesIq(string? text) => text is not null && Count(Parse(text), AxisRole.Iq) > 0;

    /// <summary>Takes the longest axis for range, the shortest for channels, and the others for looks. Where real samples will do, a table's columns are not paired.</summary>
    public static string? Suggest(StoredArray array, bool realSamples = false)
    {
        if (array.Problem is not null || array.DeclaredAxes is not null)
        {
            return array.DeclaredAxes;
        }

        var shape = array.Shape;
        if (array is { IsTable: true, IsComplex: false } && SampleOffset.AreMagnitudes(array))
        {
            return null;
        }

        if (!realSamples && array is { IsTable: true, IsComplex: false, Shape: [> 1 and var rows, > 2 and var columns] } && columns % 2 == 0)
        {
            return rows >= columns / 2 ? "range,channel,iq" : "channel,range,iq";
        }

        var names = Array.ConvertAll(shape, _ => "look");
        var iq = array.IsComplex || (realSamples && shape.Length == 2) ? -1 : Array.LastIndexOf(shape, 2L);
        if (iq >= 0 && iq < shape.Length - 1 && shape.Length > 3 && array.ElementType.StartsWith("uint", StringComparison.Ordinal))
        {
            // Converters without a Q write unsigned numbers, and an inner axis of 2 is then their antennas.
            iq = -1;
        }

        var free = Enumerable.Range(0, shape.Length).Where(axis => axis != iq && shape[axis] > 1).OrderBy(axis => shape[axis]).ToList();
        if (free.Count < 2 || (!array.IsComplex && iq < 0 && !realSamples))
        {
            return null;
        }

        if (array.IsStack && array.Name.Contains('+') && free.Count > 2 && free.Remove(0))
        {
            // Arrays that are stacked by name are polarisations or receivers.
            names[0] = "channel";
        }

        if (free.Count > 2)
        {
            // A cube usually has its looks on the slowest axis.
            free.Remove(free.MaxBy(axis => array.Strides[axis]));
        }

        if (array.IsStack && free is [_, 0])
        {
            free.Reverse();
        }

        (names[free[0]], names[free[^1]]) = ("channel", "range");
        if (iq >= 0)
        {
            names[iq] = "iq";
        }

        return string.Join(',', names);
    }

    private static int Count(AxisRole[] roles, AxisRole role)
    {
        var count = 0;
        foreach (var other in roles)
        {
            count += other == role ? 1 : 0;
        }

        return count;
    }
}
