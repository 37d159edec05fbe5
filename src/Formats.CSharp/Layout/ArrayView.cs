namespace RadarClutter.Formats;

/// <summary>Applies the options to an array's shape. No sample is touched: the result is a list of strided axes.</summary>
internal static class ArrayView
{
    /// <summary>The axes after reshaping and slicing, each with its role. Strides count elements.</summary>
    public static Axis[] Named(StoredArray array, ReadOptions options)
    {
        var roles = (options.Axes ?? (options.Reshape is null ? array.DeclaredAxes : null)) is { } names ? AxisNames.Parse(names) : null;
        var iq = roles is null ? -1 : Array.IndexOf(roles, AxisRole.Iq);
        var axes = Reshaped(array, options.Reshape);
        if (array.IsTable && options.Reshape is null && iq > 0 && roles?.Length == 3)
        {
            (axes, roles, iq) = array.IsComplex
                ? (axes, Array.FindAll(roles, role => role != AxisRole.Iq), -1)
                : (PairColumns(array, axes, iq), roles, iq);
        }

        if (iq >= 0 || !options.TakesRealSamples)
        {
            CheckIq(array, iq >= 0);
        }

        return array.IsStack && options.Reshape is null && axes.Length == (roles?.Length ?? 2) + 1
            ? [axes[0] with { Role = AxisRole.Channel }, .. WithRoles(array, axes[1..], roles, options)]
            : WithRoles(array, axes, roles, options);
    }

    /// <summary>The axes after reshaping and slicing, before they have roles.</summary>
    public static Axis[] Unnamed(StoredArray array, ReadOptions options)
    {
        var axes = Reshaped(array, options.Reshape);
        Slice(axes, options);
        return axes;
    }

    /// <summary>The axes of a vector: the only long one is named range.</summary>
    public static Axis[] Vector(StoredArray array, ReadOptions options)
    {
        var axes = Unnamed(array, options);
        var longAxes = Array.FindAll(axes, axis => axis.Count > 1);
        var iq = array.IsComplex || longAxes.Length != 2 ? null : Array.FindLast(longAxes, axis => axis.Count == 2);
        if (longAxes.Length > (iq is null ? 1 : 2))
        {
            throw new RadarFileException($"{array.Subject} is not a vector. Save one row or one column of complex numbers.");
        }

        return Array.ConvertAll(axes, axis => axis with { Role = ReferenceEquals(axis, iq) ? AxisRole.Iq : AxisRole.Channel });
    }

    private static Axis[] WithRoles(StoredArray array, Axis[] axes, AxisRole[]? roles, ReadOptions options)
    {
        if (roles is not null && roles.Length != axes.Length)
        {
            throw new ArgumentException(
                $"--axes gives {Wording.Count(roles.Length, "name")}, and the shape is {ShapeOf(axes)}. Give one name for each axis, or split an axis with --reshape.");
        }

        Slice(axes, options);
        roles ??= DefaultRoles(array, axes, options.Dwell is not null);
        for (var i = 0; i < axes.Length; i++)
        {
            axes[i] = axes[i] with { Role = roles[i] };
            CheckRole(axes[i], i);
        }

        return axes;
    }

    private static void Slice(Axis[] axes, ReadOptions options)
    {
        if (options.Slice is not null)
        {
            Slicing.Apply(options.Slice, axes);
        }
    }

    private static Axis[] Reshaped(StoredArray array, string? reshape)
    {
        var axes = new Axis[array.Shape.Length];
        var elements = array.Count;
        for (var i = 0; i < axes.Length; i++)
        {
            axes[i] = new(array.Shape[i], array.Strides[i]);
        }

        if (reshape is null)
        {
            return axes;
        }

        var sizes = Sizes.Fit(Sizes.Parse("--reshape", reshape), elements)
            ?? throw new ArgumentException($"{array.Subject} has {elements} elements, which do not fill --reshape {Wording.Quote(reshape)}.");
        return Split(axes, sizes);
    }

    private static Axis[] Split(Axis[] axes, long[] sizes)
    {
        var parts = new Axis[sizes.Length];
        var (next, left, stride) = (0, 1L, 1L);
        for (var i = 0; i < sizes.Length; i++)
        {
            for (; left == 1 && next < axes.Length; next++)
            {
                (left, stride) = (axes[next].Size, axes[next].Stride);
            }

            if (left % sizes[i] != 0)
            {
                throw new ArgumentException(
                    $"--reshape can only split axes, and {Wording.Shape(sizes)} is no split of {ShapeOf(axes)}. To join axes, give them the same name in --axes.");
            }

            left /= sizes[i];
            parts[i] = new(sizes[i], stride * left);
        }

        return parts;
    }

    private static Axis[] PairColumns(StoredArray table, Axis[] axes, int iq)
    {
        var (rows, columns) = (axes[0].Size, axes[1].Size);
        return columns % 2 == 0
            ? Split(axes, iq == 2 ? [rows, columns / 2, 2] : [rows, 2, columns / 2])
            : throw new RadarFileException(
                $"{table.Subject} has an odd number of columns, so they are not pairs of I and Q. Remove the column that holds no samples.");
    }

    private static void CheckIq(StoredArray array, bool named)
    {
        if (array.IsComplex && named)
        {
            throw new ArgumentException($"{array.Subject} is complex already. Leave iq out of --axes.");
        }

        if (!array.IsComplex && !named)
        {
            if (array.IsTable && SampleOffset.AreMagnitudes(array))
            {
                throw new RadarFileException($"{array.Subject} is real-valued and never changes sign, and magnitudes are not enough: the method needs complex I/Q. Export I and Q.");
            }

            var example = AxisNames.Suggest(array) ?? "range,channel,iq";
            throw RealValued($"{array.Subject} is real-valued", $"--axes {example}{(array.IsTable ? ", which pairs neighbouring columns" : "")}");
        }
    }

    public static RadarFileException RealValued(string finding, string example) =>
        new($"{finding}, and magnitudes are not enough: the method needs complex I/Q. If I and Q lie on an axis of length 2, name it iq, as in {example}. "
            + "If these are real beat signals, give --range-fft hann.");

    private static AxisRole[] DefaultRoles(StoredArray array, Axis[] axes, bool isRun)
    {
        if (axes.Length != 2)
        {
            throw new ArgumentException(
                axes.Length < 2
                    ? $"{array.Subject} has no separate axes for channels and range. Split it with --reshape, and name the axes with --axes."
                    : $"The shape is {ShapeOf(axes)}, so its axes need names. Give range, channel, look, pulse, antenna or azimuth for each, as in --axes {(axes.Length == array.Shape.Length ? AxisNames.Suggest(array) : null) ?? "look,channel,range"}.");
        }

        var (rows, columns) = (axes[0].Count, axes[1].Count);
        return rows <= columns || isRun || array is { IsStack: true, Shape.Length: 2 }
            ? [AxisRole.Channel, AxisRole.Range]
            : throw new ArgumentException(
                $"{array.Subject} would have more channels than cells. Give --axes range,channel for {Wording.Count(columns, "channel")} x {Wording.Count(rows, "cell")}, "
                + $"or --axes channel,range for {Wording.Count(rows, "channel")} x {Wording.Count(columns, "cell")}.");
    }

    private static void CheckRole(Axis axis, int index)
    {
        if (axis.Role == AxisRole.Iq && axis.Count != 2)
        {
            throw new ArgumentException($"--axes names axis {index} iq, but its length is {axis.Count}, not 2. Name another axis, or split this one with --reshape.");
        }

        if ((axis.Role == AxisRole.Azimuth && axis.Step != 1) || (axis.Role == AxisRole.Pulse && axis.Step < 0))
        {
            throw new ArgumentException($"--slice has a step of {axis.Step} along axis {index}. Take the rows of an image without a step, and pulses in their order.");
        }

        if (axis.Role == AxisRole.Range && axis.Step != 1)
        {
            throw new ArgumentException(
                $"--slice has a step of {axis.Step} along range. Cells keep the file's numbering, so take them without a step. "
                + "To thin and renumber them, split the axis with --reshape, and name its faster part look.");
        }
    }

    private static string ShapeOf(Axis[] axes) => Wording.Shape(Array.ConvertAll(axes, axis => axis.Size));
}
