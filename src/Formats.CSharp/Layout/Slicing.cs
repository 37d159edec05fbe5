using System.Globalization;

namespace RadarClutter.Formats;

/// <summary>The notation of <see cref="ReadOptions.Slice"/>: NumPy's, except that an integer keeps its axis.</summary>
internal static class Slicing
{
    public static void Apply(string text, Axis[] axes)
    {
        var parts = text.Trim('[', ']', ' ').TrimEnd(',').Split(',', StringSplitOptions.TrimEntries);
        var ellipsis = Array.IndexOf(parts, "...");
        var given = parts.Length - (ellipsis < 0 ? 0 : 1);
        if (given > axes.Length)
        {
            throw new ArgumentException($"--slice {Wording.Quote(text)} has {given} parts, and the array has only {axes.Length} axes.");
        }

        for (var i = 0; i < parts.Length; i++)
        {
            if (i != ellipsis)
            {
                var axis = ellipsis >= 0 && i > ellipsis ? axes.Length - parts.Length + i : i;
                axes[axis] = Take(axes[axis], axis, parts[i]);
            }
        }
    }

    private static Axis Take(Axis axis, int index, string part)
    {
        var fields = part.Split(':');
        long? Field(int i) =>
            i >= fields.Length || (fields.Length > 1 && string.IsNullOrWhiteSpace(fields[i])) ? null
            : long.TryParse(fields[i], NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) ? value
            : throw Malformed(part);

        var step = Math.Clamp(Field(2) ?? 1, -axis.Size, axis.Size);
        if (fields.Length > 3 || step == 0)
        {
            throw Malformed(part);
        }

        long? FromEnd(long? value) => value < 0 ? value + axis.Size : value;
        var (low, high) = step > 0 ? (0, axis.Size) : (-1, axis.Size - 1);
        var start = FromEnd(Field(0)) ?? (step > 0 ? low : high);
        long count;
        if (fields.Length == 1)
        {
            count = start >= 0 && start < axis.Size ? 1 : 0;
        }
        else
        {
            start = Math.Clamp(start, low, high);
            var stop = Math.Clamp(FromEnd(Field(1)) ?? (step > 0 ? high : low), low, high);
            count = (stop - start + step - Math.Sign(step)) / step;
        }

        return count > 0
            ? axis with { First = start, Step = count == 1 ? 1 : step, Count = count }
            : throw new ArgumentException(
                $"--slice {Wording.Quote(part)} takes nothing from axis {index}, whose indices are 0:{axis.Size}. Indices count from 0, and the end is left out.");
    }

    private static ArgumentException Malformed(string part) =>
        new($"--slice has the part {Wording.Quote(part)}. Give an index, start:end or start:end:step for each axis, as in 200:209,1: or :,3.");
}
