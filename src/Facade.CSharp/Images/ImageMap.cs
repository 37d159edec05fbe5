namespace RadarClutter;

/// <summary>The areas of an image, such as the sea, the land and a lake. It holds no samples. Immutable.</summary>
public sealed class ImageMap
{
    private readonly Core.ImageMap inner;

    internal ImageMap(Core.ImageMap inner) => (this.inner, Areas) = (inner, Lists.Wrap(inner.Areas, area => new MapArea(area)));

    /// <summary>The image's rows.</summary>
    public int Rows => inner.Rows;

    /// <summary>The image's cells.</summary>
    public int Cells => inner.Cells;

    /// <summary>The areas, by their numbers. Their looks are rows, their sizes are in pixels, and their frequency is 0.</summary>
    public IReadOnlyList<MapArea> Areas { get; }

    /// <summary>
    /// The numbers of the darkest areas, which at a coast are the water. Without its darkest and its brightest 5%, the image's areas
    /// span some powers. An area is dark up to 40% of the way up that span, and at least 3 dB up.
    /// </summary>
    public IReadOnlyList<int> DarkestAreas => inner.DarkestAreas;

    /// <summary>The number of a pixel's area, or −1 where there is no data or the pixel is outside the image.</summary>
    public int AreaAt(int row, int cell) => inner.AreaAt(row, cell);

    /// <summary>The map, in a line.</summary>
    public override string ToString() => inner.ToString();
}
