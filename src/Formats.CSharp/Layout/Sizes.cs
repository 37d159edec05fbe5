using System.Globalization;

namespace RadarClutter.Formats;

/// <summary>The notation of <see cref="ReadOptions.Shape"/> and <see cref="ReadOptions.Reshape"/>.</summary>
internal static class Sizes
{
    public static long[] Parse(string option, string text)
    {
        var parts = text.Trim('(', ')', '[', ']', ' ').TrimEnd(',').Split([',', 'x', 'X']);
        var sizes = new long[parts.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            if (!long.TryParse(parts[i], NumberStyles.Integer, CultureInfo.InvariantCulture, out sizes[i]) || sizes[i] is 0 or < -1)
            {
                throw new ArgumentException($"{option} has the size {Wording.Quote(parts[i])}. Give whole numbers above 0, as in 16,404,14; one of them may be -1.");
            }
        }

        if (sizes.AsSpan().Count(-1) > 1)
        {
            throw new ArgumentException($"{option} {Wording.Quote(text)} has several sizes of -1. Only one can be worked out.");
        }

        return sizes.Length <= ReadLimits.Axes && KnownProduct(sizes) > 0
            ? sizes
            : throw new ArgumentException($"{option} {Wording.Quote(text)} is larger than any file, or has more than {ReadLimits.Axes} axes.");
    }

    /// <summary>The product of the sizes other than -1.</summary>
    public static long KnownProduct(long[] sizes) => ReadLimits.Product(Array.ConvertAll(sizes, Math.Abs));

    /// <summary>The sizes with -1 worked out, or null if they cannot make that many elements.</summary>
    public static long[]? Fit(long[] sizes, long elements)
    {
        var fitted = (long[])sizes.Clone();
        fitted.AsSpan().Replace(-1, elements / KnownProduct(sizes));
        return elements > 0 && ReadLimits.Product(fitted) == elements ? fitted : null;
    }
}
