using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>The map of each look of a file: made alone, taken from the joined scan, or learnt from the looks so far.</summary>
internal sealed class LookMaps(RadarData data, ClutterMapper mapper, ScanMap? scan, RunningMap? running, CancellationToken cancellation)
{
    /// <summary>The running map's results that no thread has asked for yet, by look number. Threads run only a little apart.</summary>
    private readonly Dictionary<int, ClutterMap> ahead = [];

    private readonly Dictionary<int, ClutterMap?> joined = scan?.Looks.Index().ToDictionary(look => data.LookNumber(look.Index), look => look.Item) ?? [];
    private int added;

    /// <summary>Null unless adjacent looks were joined.</summary>
    public ScanMap? Scan => scan;

    /// <summary>How the maps are made, in words.</summary>
    public string Description => MethodFlags.Describe(mapper.Options)
        + (scan is not null ? ", adjacent looks joined" : running is null ? "" : $", repeats joined{(running.Memory is { } looks ? $" over {looks} looks" : "")}");

    public static ScanMap JoinAdjacent(RadarData data, ClutterMapper mapper, bool wraps, int threads, CancellationToken cancellation) =>
        mapper.Join(data.LookCount, index => Read(data, index), wraps, threads, cancellation);

    /// <summary>May be called on any thread, once for each look. A look that could not be joined is mapped alone, which gives its error.</summary>
    public ClutterMap Of(int look, RangeProfile profile) =>
        (running is null ? joined.GetValueOrDefault(look) : Learnt(look, profile, running)) ?? mapper.Map(profile, cancellation);

    /// <summary>Null for a look that cannot be read, which the command reports when it comes to that look.</summary>
    public static RangeProfile? Readable(Func<RangeProfile> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (BadDataException.IsCause(error))
        {
            return null;
        }
    }

    /// <summary>What is joined of a look: itself, or of a frame the few Doppler bins that hold its clutter.</summary>
    private static RangeProfile? Read(RadarData data, int index) =>
        Readable(() => data.Pulses > 0 ? FrameFile.With(data, index, FrameFile.Detector(data, new()).ClutterProfile) : data.ReadLook(index));

    private ClutterMap? Learnt(int look, RangeProfile profile, RunningMap map)
    {
        lock (ahead)
        {
            for (; added < data.LookCount && data.LookNumber(added) <= look; added++)
            {
                try
                {
                    if ((data.LookNumber(added) == look ? profile : Read(data, added)) is { } next)
                    {
                        ahead[data.LookNumber(added)] = map.Add(next, cancellation);
                    }
                }
                catch (ArgumentException)
                {
                    // Mapping that look alone meets the same fault.
                }
            }

            return ahead.Remove(look, out var found) ? found : null;
        }
    }
}
