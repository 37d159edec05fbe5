namespace RadarClutter.Formats;

/// <summary>The fixed words of the map file. Saved maps depend on them: add, but never rename.</summary>
internal static class MapNames
{
    public const string Format = "radarclutter-map";
    public const int Version = 1;

    /// <summary>In the order of <see cref="Variation"/>.</summary>
    public static readonly string[] Kinds = ["power", "directional", "arbitrary"];

    /// <summary>In the order of <see cref="Hypothesis"/>.</summary>
    public static readonly string[] Hypotheses =
        ["homogeneous", "partially-homogeneous", "heterogeneous", "one-edge", "two-edges", "heterogeneous-edge"];
}
