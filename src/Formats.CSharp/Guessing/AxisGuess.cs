namespace RadarClutter.Formats;

/// <summary>Guesses what an array's axes are from their lengths, their order in storage, and how the samples behave along each.</summary>
internal sealed class AxisGuess
{
    /// <summary>Fewer pulses than this make no frame. Compressed data needs twice as many, since short dwells are mapped as channels.</summary>
    private const int FewestPulses = 16;

    private const int FewestRows = 64, MostPolarisations = 4;

    /// <summary>Pulses stay more alike than this over three steps, and the rows of an image less.</summary>
    private const double Persistent = 0.4;

    /// <summary>I and Q are less alike than this, and so are antennas whose frames could be told apart.</summary>
    private const double Unlike = 0.3;

    private readonly StoredArray array;
    private readonly Axis[] axes;
    private readonly SampleSurvey survey;
    private readonly AxisSigns?[] signs;
    private readonly int iq;

    /// <summary>With <paramref name="pairs"/>, an axis of length 2 in a real array may hold I and Q.</summary>
    public AxisGuess(StoredArray array, Axis[] axes, bool pairs)
    {
        (this.array, this.axes, survey, signs) = (array, axes, new(array, axes), new AxisSigns?[axes.Length]);
        iq = array.IsComplex || !pairs ? -1 : Array.FindLastIndex(axes, axis => axis.Count == 2);
        iq = iq < 0 || HoldsIq(iq) ? iq : -1;
    }

    public bool IsReal => !array.IsComplex && iq < 0;

    /// <summary>The axes that are longer than 1, from the slowest in storage, without that of I and Q.</summary>
    private List<int> Free => [.. Enumerable.Range(0, axes.Length).Where(axis => axis != iq && axes[axis].Count > 1).OrderByDescending(axis => axes[axis].Stride)];

    /// <summary>The names of the axes and the signs along range, or null if fewer than two axes are long.</summary>
    public (string Axes, AxisSigns Range)? Guess(bool? isRaw)
    {
        var (free, names) = (Free, Array.ConvertAll(axes, _ => "look"));
        if (free.Count < 2)
        {
            return null;
        }

        var range = free.MaxBy(axis => AsRange(axis, free));
        var (rest, raw) = (free.FindAll(axis => axis != range), isRaw ?? (IsReal || RawSigns.AreSweeps(Signs(range))));
        var pulse = PulseAxis(rest, raw);
        if (pulse < 0 && !raw && free.FindAll(axis => axes[axis].Count >= FewestRows) is [var one, var other] && (free.Count == 2 || (free is [var first, _, _] && axes[first].Count <= MostPolarisations)))
        {
            names[free[0]] = "channel";
            (names[Math.Min(one, other)], range) = ("azimuth", Math.Max(one, other));
        }
        else if (pulse >= 0)
        {
            rest.ForEach(axis => names[axis] = axis == pulse ? "pulse" : IsAntenna(axis, rest) ? "antenna" : "look");
        }
        else
        {
            // A cube usually has its looks on the slowest axis, but arrays that are stacked by name are polarisations or receivers.
            var byName = array.IsStack && array.Name.Contains('+') && rest.Count > 1 && rest.Remove(0);
            (names[0], names[rest.Skip(rest.Count > 1 ? 1 : 0).MinBy(axis => axes[axis].Count)]) = (byName ? "channel" : names[0], "channel");
        }

        names[range] = "range";
        return (string.Join(',', names.Select((name, axis) => axis == iq ? "iq" : name)), Signs(range));
    }

    private AxisSigns Signs(int axis) => signs[axis] ??= survey.Along(axis, iq);

    /// <summary>The last axis is taken on trust. Elsewhere two real antennas are as likely, and converters without a Q write unsigned numbers.</summary>
    private bool HoldsIq(int axis) =>
        axes.Count(other => other.Count > 1) > 2
        && (axes.Skip(axis + 1).All(other => other.Count == 1)
            || (!(axes.Length > 3 && array.ElementType.StartsWith("uint", StringComparison.Ordinal)) && survey.Along(axis, -1).NearCorrelation < Unlike));

    /// <summary>Range is long, is seldom the slowest of several axes and often the fastest, varies in power, and changes from one cell to the next.</summary>
    private double AsRange(int axis, List<int> free) =>
        Math.Log(Math.Min(axes[axis].Count, 256))
        + (axis == free[^1] && axes[axis].Count >= 2 * FewestPulses ? 1 : 0)
        - (axis == free[0] && (free.Count > 2 || array.IsStack) ? 1 : 0)
        + (axes[axis].Count < FewestPulses ? 0 : 2 * Math.Min(Signs(axis).PowerContrast, 1))
        + (0.3 * Math.Log(Math.Max(1 - Signs(axis).NearCorrelation, 0.02)));

    /// <summary>Of the axes that could hold pulses, the one along which the samples change least; or -1. With three to choose from, the slowest holds frames.</summary>
    private int PulseAxis(List<int> rest, bool raw) =>
        rest.Skip(rest.Count > 2 ? 1 : 0)
            .Where(axis => axes[axis].Count >= FewestPulses && (raw || rest.Count > 2 || (axes[axis].Count >= 2 * FewestPulses && Signs(axis).FarCorrelation > Persistent)))
            .OrderBy(axis => Math.Max(Signs(axis).NearCorrelation, Unlike)).ThenBy(axis => axis == rest[0] ? 0 : axes[axis].Count).LastOrDefault(-1);

    /// <summary>The slowest axis holds frames, unless it is as long as a usual array and its parts differ as antennas do.</summary>
    private bool IsAntenna(int axis, List<int> rest) =>
        axis != rest[0] ? axes[axis].Count <= ReadLimits.Antennas : rest.Count == 2 && axes[axis].Count is 4 or 8 or 12 && Signs(axis).NearCorrelation < 1 - Unlike;
}
