using System.Numerics;

namespace RadarClutter;

/// <summary>
/// A focused complex image: rows along azimuth x cells along range x channels, such as polarisations. Rows and cells count from 0.
/// Its samples are fetched a strip at a time, so they need never be all in memory.
/// </summary>
public sealed class RadarImage
{
    /// <summary>From samples in which the channel varies fastest, and then the cell. They are not copied, so leave them unchanged.</summary>
    /// <exception cref="ArgumentException">The samples are no whole number of rows, or the image is under 8 x 8 or too large.</exception>
    public RadarImage(ReadOnlyMemory<Complex> samples, int cells, int channels = 1)
        : this(Core.ImageModule.ofSamples(cells, channels, samples).OrThrow())
    {
    }

    /// <summary>For an image that is read when it is needed.</summary>
    /// <param name="rows">The pixels along azimuth.</param>
    /// <param name="cells">The pixels along range.</param>
    /// <param name="channels">The samples of one pixel, at most 16.</param>
    /// <param name="read">Is given a first row and a count, and fills the buffer with those rows. It is called a few times for each, on any thread.</param>
    /// <exception cref="ArgumentException">The image is under 8 x 8, or too large.</exception>
    public RadarImage(int rows, int cells, int channels, Action<int, int, Memory<Complex>> read)
        : this(Core.ImageModule.ofReader(rows, cells, channels, read).OrThrow())
    {
    }

    private RadarImage(Core.Image inner) => Inner = inner;

    /// <summary>The pixels along azimuth.</summary>
    public int Rows => Inner.Rows;

    /// <summary>The pixels along range.</summary>
    public int Cells => Inner.Cells;

    /// <summary>The samples of one pixel.</summary>
    public int Channels => Inner.Channels;

    internal Core.Image Inner { get; }

    /// <summary>The image without the pixels, by row and cell, that a mask names. They are not tested, and no test is trained on them.</summary>
    public RadarImage Without(Func<int, int, bool> isMasked) => new(Core.ImageModule.without(isMasked, Inner));

    /// <summary>For a picture: the mean power in dB of each rectangle of so many rows and cells, or −∞ where all are zero.</summary>
    public double[,] Overview(int rowsInOne, int cellsInOne, CancellationToken cancellationToken = default) =>
        Core.ImageModule.overview(cancellationToken, rowsInOne, cellsInOne, Inner);

    /// <summary>The sizes, in a line.</summary>
    public override string ToString() => Inner.ToString();
}
