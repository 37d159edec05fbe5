using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>Reads a few lines of an array along any of its axes, however large it is.</summary>
internal sealed class SampleSurvey(StoredArray array, Axis[] axes)
{
    private const int LongestLine = 1024, MostSamples = 1 << 17;

    /// <summary>From lines in the middle of the axis, spread evenly over the other axes. <paramref name="iq"/> is the axis of I and Q, or -1.</summary>
    public AxisSigns Along(int along, int iq)
    {
        var length = (int)Math.Min(axes[along].Count, LongestLine);
        var others = Enumerable.Range(0, axes.Length).Where(axis => axis != along && axis != iq).OrderBy(axis => axes[axis].Count).ToList();
        var (taken, lines) = (new List<Axis>(), (double)MostSamples / length);
        foreach (var (index, axis) in others.Select(other => axes[other]).Index())
        {
            var count = Math.Clamp((long)Math.Pow(lines, 1.0 / (others.Count - index)), 1, axis.Count);
            taken.Add(axis with { Count = count, Step = axis.Step * (axis.Count / count), Role = AxisRole.Channel });
            lines /= count;
        }

        taken.Add(axes[along] with { First = axes[along].First + ((axes[along].Count - length) / 2 * axes[along].Step), Count = length, Role = AxisRole.Channel });
        taken.AddRange(iq < 0 ? [] : [axes[iq] with { Role = AxisRole.Iq }]);
        var reader = new LookReader(array, [.. taken]);
        var samples = new Complex[reader.Samples];
        reader.Read(0, samples);
        return AxisSigns.Measure(samples, length, !array.IsComplex && iq < 0);
    }
}
