namespace RadarClutter.Formats;

/// <summary>Applies <see cref="ReadOptions.Dwell"/> to the axes, so that a run of any length is read a dwell at a time.</summary>
internal static class Dwells
{
    /// <summary>Unless an axis is named pulse, the pulses lie on the only one that is longer than a dwell. A look axis goes in front of it.</summary>
    public static Axis[] Cut(Axis[] axes, int? dwell, List<string> warnings)
    {
        if (dwell is not { } pulses)
        {
            return axes;
        }

        var role = Array.Exists(axes, axis => axis.Role == AxisRole.Pulse) ? AxisRole.Pulse : AxisRole.Channel;
        var channels = Array.FindAll(axes, axis => axis.Role == role);
        var run = channels.MaxBy(axis => axis.Count);
        if (run is null || pulses < 1 || pulses > run.Count)
        {
            throw new ArgumentException($"--dwell is {pulses}, and the {(role == AxisRole.Pulse ? "pulse" : "channel")} axis has {Wording.Count(run?.Count ?? 1, "pulse")}. Give from 1 to {run?.Count ?? 1}, or check --axes.");
        }

        if (channels.Count(axis => axis.Count > pulses) > 1)
        {
            throw new ArgumentException(
                $"--dwell {pulses} could cut more than one of the channel axes, which are {Wording.Shape(Array.ConvertAll(channels, axis => axis.Count))}. "
                + "Split the pulses with --reshape instead, and name the slower part look.");
        }

        var (looks, over) = Math.DivRem(run.Count, pulses);
        if (over > 0)
        {
            warnings.Add($"{run.Count} pulses make {Wording.Count(looks, "dwell")} of {pulses}. The remainder of {over} is dropped.");
        }

        var at = Array.FindIndex(axes, axis => ReferenceEquals(axis, run));
        return [.. axes[..at], new(looks, pulses * run.Step * run.Stride) { Role = AxisRole.Look }, run with { Count = pulses }, .. axes[(at + 1)..]];
    }
}
