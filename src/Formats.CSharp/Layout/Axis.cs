namespace RadarClutter.Formats;

internal enum AxisRole
{
    Range,
    Channel,
    Look,
    Iq,
}

/// <summary>One axis of a stored array, and the indices that are taken from it.</summary>
/// <param name="Size">Its length in the file.</param>
/// <param name="Stride">The stored numbers between one index and the next.</param>
internal sealed record Axis(long Size, long Stride)
{
    public long First { get; init; }

    public long Step { get; init; } = 1;

    public long Count { get; init; } = Size;

    public AxisRole Role { get; init; }
}
