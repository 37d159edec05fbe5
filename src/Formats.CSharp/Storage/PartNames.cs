namespace RadarClutter.Formats;

/// <summary>The names under which files keep the two parts of a complex number.</summary>
internal static class PartNames
{
    public static readonly (string Real, string Imaginary)[] Pairs =
        [("real", "imaginary"), ("real", "imag"), ("re", "im"), ("in-phase", "quadrature"), ("inphase", "quadrature"), ("r", "i"), ("i", "q")];

    /// <summary>The names that differ from this one, which is in lower case, by the second of a pair in place of its first.</summary>
    public static IEnumerable<string> Partners(string name, (string First, string Second)[] pairs)
    {
        foreach (var (first, second) in pairs)
        {
            for (var at = name.IndexOf(first, StringComparison.Ordinal); at >= 0; at = name.IndexOf(first, at + 1, StringComparison.Ordinal))
            {
                yield return name[..at] + second + name[(at + first.Length)..];
            }
        }
    }

    /// <summary>Which of two names is the real part, or null if they are no such pair.</summary>
    public static int? RealIndex(string first, string second)
    {
        var names = (first.ToLowerInvariant(), second.ToLowerInvariant());
        return Pairs.Contains(names) ? 0 : Pairs.Contains((names.Item2, names.Item1)) ? 1 : null;
    }
}
