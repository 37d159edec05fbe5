namespace RadarClutter.Formats;

/// <summary>The fixed words of the map file. Saved maps depend on them: add, but never rename.</summary>
internal static class MapNames
{
    public const string Format = "radarclutter-map";
    public const int Version = 1;

    /// <summary>In the order of <see cref="Variation"/>.</summary>
    public static readonly string[] Kinds = Array.ConvertAll(Enum.GetValues<Variation>(), Names.Of);

    /// <summary>In the order of <see cref="ClutterKind"/>.</summary>
    public static readonly string[] Clutters = ["auto", "gaussian", "spiky"];

    /// <summary>In the order of <see cref="Hypothesis"/>.</summary>
    public static readonly string[] Hypotheses = Array.ConvertAll(Enum.GetValues<Hypothesis>(), Names.Of);
}
