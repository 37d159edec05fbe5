using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>Deals with an array that a recorder made large beforehand, and then filled only in part.</summary>
internal static class Unwritten
{
    /// <summary>The samples that are searched for the true end, which is more than a chunk usually holds.</summary>
    private const int MostSearched = 1 << 23;

    /// <summary>Unless a slice chooses, the looks end where the written ones do, and so does a run of pulses that is cut into dwells.</summary>
    public static Axis[] LeaveOut(StoredArray array, Axis[] axes, ReadOptions options, List<string> warnings)
    {
        if (array.Written?.Invoke() is not { } part)
        {
            return axes;
        }

        if (part.Share == 0)
        {
            throw new RadarFileException($"{array.Subject} cannot be read: nothing was ever written to it.");
        }

        long[] extent = [.. part.Extent, .. array.Shape[part.Extent.Length..]];
        if (options is { Slice: null, Reshape: null } && axes.Length == extent.Length)
        {
            bool Ends(Axis axis) => axis.Role is AxisRole.Look or AxisRole.Azimuth || (axis.Role is AxisRole.Channel or AxisRole.Pulse && options.Dwell is not null);
            axes = [.. axes.Select((axis, i) => Ends(axis) ? axis with { Count = extent[i] } : axis)];
            if (Array.FindIndex(axes, axis => axis.Count < axis.Size) is >= 0 and var cut)
            {
                var end = LastFilled(array, axes, cut) + 1;
                (part, extent[cut], axes[cut]) = (part with { Share = part.Share * end / extent[cut] }, end, axes[cut] with { Count = end });
            }
        }

        var (taken, written) = (axes.Aggregate(1.0, (product, axis) => product * axis.Count), part.Share * array.Count);
        var within = $"--slice {string.Join(',', extent.Select(size => $":{size}"))}";
        if (ReadLimits.InflatesTooMuch((long)(written * sizeof(double)), (long)(taken * sizeof(double))))
        {
            throw new RadarFileException($"{array.Subject} was written only in a small part, somewhere within {within}. Take fewer looks with --slice.");
        }

        var reachesPast = options.Reshape is null && axes.Length == extent.Length
            && axes.Where((axis, i) => Math.Max(axis.First, axis.First + ((axis.Count - 1) * axis.Step)) >= extent[i]).Any();
        if (taken > Math.Round(written) || reachesPast)
        {
            warnings.Add($"Some of the array was never written, and reads as its fill value. What was written lies within {within}.");
        }
        else if (options.Slice is null && taken < array.Count)
        {
            warnings.Add($"Only {Wording.Shape(extent)} of {Wording.Shape(array.Shape)} elements were ever written. The rest is left out.");
        }

        return axes;
    }

    /// <summary>A chunk counts as written once any of it is, so the last one may end in looks of nothing but the fill value.</summary>
    private static long LastFilled(StoredArray array, Axis[] axes, int cut)
    {
        var slab = axes.Select((axis, i) => axis with { Role = i == cut ? AxisRole.Look : axis.Role == AxisRole.Iq ? AxisRole.Iq : AxisRole.Channel }).ToArray();
        var (last, size) = (axes[cut].Count - 1, Axis.Extent(slab, AxisRole.Channel));
        if (size is < 2 or > MostSearched || axes[cut].Size > int.MaxValue)
        {
            return last;
        }

        var (reader, samples) = (new LookReader(array, slab), new Complex[size]);
        for (var left = MostSearched / size; last > 0 && left > 0; last--, left--)
        {
            reader.ReadRun((int)last, samples);
            if (samples.AsSpan().ContainsAnyExcept(samples[0]))
            {
                break;
            }
        }

        return last;
    }
}
