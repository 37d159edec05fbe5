namespace RadarClutter.Formats;

internal enum AxisRole
{
    Range,
    Channel,
    Look,
    Iq,
    Pulse,
    Antenna,
    Azimuth,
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

    /// <summary>The product of what is taken from the axes of one role.</summary>
    public static long Extent(Axis[] axes, AxisRole role)
    {
        long product = 1;
        foreach (var axis in axes)
        {
            product *= axis.Role == role ? axis.Count : 1;
        }

        return product;
    }
}
