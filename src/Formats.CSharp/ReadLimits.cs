namespace RadarClutter.Formats;

/// <summary>What a file may ask of the reader. Each limit is checked before memory is taken; docs/files.md lists them.</summary>
internal static class ReadLimits
{
    public const int Axes = 32;
    public const int Nesting = 32;
    public const int Arrays = 100_000;
    public const int HeaderBytes = 1 << 20;
    public const int LookSamples = 1 << 25;
    public const int Pulses = 1024;
    public const int Antennas = 256;
    public const int FrameSamples = 1 << 26;
    public const int WholeBytes = 1 << 30;
    public const int TextBytes = 256 << 20;
    public const int TextValues = 1 << 25;

    /// <summary>Data larger than this may be at most <see cref="Inflation"/> times its size in the file.</summary>
    public const int FreelyInflatedBytes = 64 << 20;
    public const int Inflation = 100;

    /// <summary>Far beyond any file, yet small enough that no count of bytes overflows.</summary>
    private const long Elements = 1L << 56;

    public static readonly string NestedTooDeep = $"it is nested more than {Nesting} levels deep, which is the limit";

    /// <summary>The product of the sizes, or -1 if one is negative or the product is absurd.</summary>
    public static long Product(ReadOnlySpan<long> shape)
    {
        var (product, empty) = (1L, false);
        foreach (var size in shape)
        {
            if (size < 0 || size > Elements / product)
            {
                return -1;
            }

            product *= Math.Max(size, 1);
            empty |= size == 0;
        }

        return empty ? 0 : product;
    }

    /// <summary>The number of elements of a shape that a header claims.</summary>
    public static long CountElements(long[] shape)
    {
        CheckAxes(shape.Length);
        var count = Product(shape);
        return count >= 0 ? count : throw new RadarFileException($"The header is damaged: it claims the impossible shape {Wording.Shape(shape)}.");
    }

    public static void CheckAxes(long count)
    {
        if (count > Axes)
        {
            throw new RadarFileException($"The header claims {count} axes, and the limit is {Axes}.");
        }
    }

    public static void CheckArrays(int count)
    {
        if (count > Arrays)
        {
            throw new RadarFileException($"The file holds more than {Arrays} arrays, which is the limit. Save the wanted one in a file of its own.");
        }
    }

    public static bool InflatesTooMuch(long stored, long inflated) => inflated > FreelyInflatedBytes && inflated / Inflation > stored;

    public static void CheckInflation(long stored, long inflated)
    {
        if (InflatesTooMuch(stored, inflated))
        {
            throw new RadarFileException(
                $"{stored} bytes in the file would inflate to {inflated}. Above {FreelyInflatedBytes >> 20} MiB the limit is {Inflation} times, "
                + "which data with noise in it never reaches. If the data is genuine, save it without compression.");
        }
    }

    /// <summary>The size of something that has to be in memory all at once.</summary>
    public static int CheckWhole(long bytes) =>
        bytes <= WholeBytes
            ? (int)bytes
            : throw new RadarFileException(
                $"{bytes} bytes would have to be read whole, and the limit is {WholeBytes >> 30} GiB. Save the data as .npy or raw I/Q, which are streamed.");
}
