namespace RadarClutter;

/// <summary>Adjacent looks that were mapped as a whole. It holds no samples. Immutable and thread-safe.</summary>
public sealed class ScanMap
{
    internal ScanMap(Core.ScanMap inner) => Inner = inner;

    /// <summary>The map of each look, whose regions carry their area. Null for a look that was left out, which <see cref="Warnings"/> explains.</summary>
    public IReadOnlyList<ClutterMap?> Looks => field ??= Lists.Wrap(Inner.Looks, look => look.IsOk ? new ClutterMap(look.ResultValue) : null);

    /// <summary>The areas, by their numbers.</summary>
    public IReadOnlyList<MapArea> Areas => field ??= Lists.Wrap(Inner.Areas, area => new MapArea(area));

    /// <summary>Whether the last look was joined to the first.</summary>
    public bool Wraps => Inner.Wraps;

    /// <summary>A line for each look that was left out, with the cause.</summary>
    public IReadOnlyList<string> Warnings =>
        field ??= [.. Inner.Looks.Index().Where(look => look.Item.IsError).Select(look => $"Look {look.Index} was left out. {look.Item.ErrorValue.Message}")];

    internal Core.ScanMap Inner { get; }

    /// <summary>The map, in a line.</summary>
    public override string ToString() => Inner.ToString();
}
