namespace RadarClutter.Formats;

/// <summary>Joins a radar's description to one array: the settings fill in the options, and the description follows the slice.</summary>
internal static class KnownRadar
{
    /// <summary>The array and the options with what the file, or the maker's settings for it, imply.</summary>
    public static (StoredArray Array, ReadOptions Options) Complete(string path, StoredArray array, ReadOptions options)
    {
        var asDeclared = options.Reshape is null && (options.Axes is null || (array.DeclaredAxes is { } declared && AxisNames.Parse(options.Axes).SequenceEqual(AxisNames.Parse(declared))));
        if (array.IsSweeps || (array.Radar is not null && asDeclared))
        {
            return (array, options with { Radar = options.Radar ?? array.Radar, Compression = options.Compression ?? (array.IsSweeps ? RangeCompression.Fft() : null) });
        }

        var completed = WithInfineon(path, array, options);
        return (ReferenceEquals(completed, options) || array.ElementType != "uint16" ? array : SampleOffset.Less(array, InfineonSettings.Zero), completed);
    }

    /// <summary>The description of the part that the axes take: its antennas, its pulse interval, and the cells of a shorter sweep.</summary>
    public static RadarDescription? OfPart(ReadOptions options, Axis[] axes, List<string> warnings)
    {
        if (options.Radar is not { } radar)
        {
            return null;
        }

        radar.ToCore();
        if (radar.Capture is Capture capture)
        {
            warnings.AddRange(capture.Warnings);
            var range = Array.Find(axes, axis => axis.Role == AxisRole.Range)!;
            radar = radar with { CellSizeMetres = radar.CellSizeMetres * (options.TakesRealSamples ? (double)capture.Samples / range.Count : 1), Capture = null };
        }

        var step = Array.FindLast(axes, axis => axis.Role == AxisRole.Pulse)?.Step ?? 1;
        var named = Array.Exists(axes, axis => axis.Role is AxisRole.Pulse or AxisRole.Antenna);
        return radar with
        {
            IsFmcw = radar.IsFmcw ?? options.TakesRealSamples,
            PulseIntervalSeconds = radar.PulseIntervalSeconds * step,
            FrameIntervalSeconds = options.Dwell is null ? radar.FrameIntervalSeconds
                : axes.Count(axis => axis.Role == AxisRole.Look && axis.Size > 1) <= 1 && Array.FindLast(axes, axis => axis.Role == AxisRole.Look)?.Size > 1 ? radar.PulseIntervalSeconds * step * options.Dwell
                : null,
            Antennas = named && radar.Antennas.Count > 0 ? [.. Taken(radar.Antennas, axes).Select(antenna => antenna with { Delay = antenna.Delay / step })] : radar.Antennas,
        };
    }

    /// <summary>A call that names axes, but no pulses, gets nothing unasked.</summary>
    private static ReadOptions WithInfineon(string path, StoredArray array, ReadOptions options)
    {
        if (!InfineonSettings.CouldDescribe(array) || options.Reshape is not null || AxisNames.NamesIq(options.Axes ?? array.DeclaredAxes)
            || (options.Radar is null && options.Axes is not null && !AxisNames.Parse(options.Axes).Contains(AxisRole.Pulse)))
        {
            return options;
        }

        var radar = options.Radar ?? SettingsFile.Find(Path.Join(Path.GetDirectoryName(path), InfineonSettings.FileName), InfineonSettings.Section);
        if (radar?.Capture is not (Capture capture and not TiCapture) || array.DeclaredAxes is not null)
        {
            return options;
        }

        long[] promised = [capture.Antennas, capture.Pulses, capture.Samples];
        return array.Shape.AsSpan(1).SequenceEqual(promised) ? options with { Radar = radar, Axes = options.Axes ?? InfineonSettings.Axes, Compression = options.Compression ?? RangeCompression.Fft() }
            : options.Axes is not null ? options
            : throw new RadarFileException(
                $"{array.Subject} is not frames of {Wording.Shape(promised)} antennas, chirps and samples, as {Wording.Quote(capture.Source)} says. "
                + "Give the recording's own settings with --radar, or name the axes with --axes.");
    }

    private static IEnumerable<Antenna> Taken(IReadOnlyList<Antenna> antennas, Axis[] all)
    {
        var axes = Array.FindAll(all, axis => axis.Role is AxisRole.Antenna or AxisRole.Channel);
        var (stored, taken) = (axes.Aggregate(1L, (count, axis) => count * axis.Size), axes.Aggregate(1L, (count, axis) => count * axis.Count));
        if (antennas.Count != stored)
        {
            return taken == 1 ? [] : antennas.Count == taken
                ? antennas
                : throw new ArgumentException($"The radar's description has {Wording.Count(antennas.Count, "antenna")}, and the data has {stored}. Describe each one, or check --axes.");
        }

        IEnumerable<long> first = [0];
        return axes
            .Aggregate(first, (places, axis) => places.SelectMany(place => Enumerable.Range(0, (int)axis.Count).Select(i => (place * axis.Size) + axis.First + (i * axis.Step))))
            .Select(place => antennas[(int)place]);
    }
}
