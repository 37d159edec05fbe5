namespace RadarClutter;

/// <summary>How an <see cref="ImageDetector"/> maps and searches.</summary>
public sealed record ImageOptions
{
    /// <summary><see cref="Statistic.Auto"/>, the default, or <see cref="Statistic.Cfar"/>.</summary>
    public Statistic Statistic { get; init; } = Statistic.Auto;

    /// <summary>The chance that a pixel of clutter is detected, from 1e-12 to 0.5; 1e-6 by default.</summary>
    public double FalseAlarmRate { get; init; } = Core.ImageMapModule.defaults.FalseAlarmRate;

    /// <summary>
    /// The most rows in an object, up to 1000; 60 by default. A bright patch that is larger in either direction is an area. It is
    /// also the size of the CFAR's guard.
    /// </summary>
    public int ObjectRows { get; init; } = Core.ImageMapModule.defaults.ObjectRows;

    /// <summary>The most cells in an object; 60 by default.</summary>
    public int ObjectCells { get; init; } = Core.ImageMapModule.defaults.ObjectCells;

    internal Core.ImageOptions ToCore() => new(new DetectorOptions { Statistic = Statistic }.ToCore().Statistic, FalseAlarmRate, ObjectRows, ObjectCells);
}

/// <summary>Cuts images into areas, and lists their ships and other targets. Immutable and thread-safe.</summary>
public sealed class ImageDetector
{
    /// <summary>Checks the options.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range, or the statistic needs a steering vector.</exception>
    public ImageDetector(ImageOptions? options = null)
    {
        Options = options ?? new();
        Core.ImageMapModule.check(Options.ToCore()).OrThrow();
    }

    /// <summary>The options that it was made from.</summary>
    public ImageOptions Options { get; }

    /// <summary>Maps an image, tests every pixel that holds data, and lists the targets.</summary>
    /// <param name="image">It is read about twice, in strips.</param>
    /// <param name="threads">From 1, the caller's own, to 1024. The result does not depend on it.</param>
    /// <param name="progress">Is told the work done, from 0 to the image's rows, on the caller's thread.</param>
    /// <param name="cancellationToken">Ends the call with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">The rate would detect millions of pixels, or the CFAR's guard covers the image.</exception>
    /// <exception cref="ArgumentException">A sample is NaN or infinite, or all are zero.</exception>
    public ImageResult Detect(RadarImage image, int threads = 1, IProgress<int>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(image);
        return new(Core.ImageDetector.detectWith(Shared(image, threads, progress, cancellationToken), cancellationToken, Options.ToCore(), image.Inner).OrThrow());
    }

    /// <summary>The areas alone, as <see cref="Detect"/> finds them.</summary>
    /// <inheritdoc cref="Detect" path="/param"/>
    /// <exception cref="ArgumentException">A sample is NaN or infinite, or all are zero.</exception>
    public ImageMap Map(RadarImage image, int threads = 1, IProgress<int>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(image);
        return new(Core.ImageMapModule.createWith(Shared(image, threads, progress, cancellationToken), cancellationToken, Options.ToCore(), image.Inner).OrThrow());
    }

    /// <summary>Its options, in a line.</summary>
    public override string ToString() => $"ImageDetector of {Options}";

    /// <summary>Runs each pass over the strips on the threads. A pass has a share of the whole work.</summary>
    private static Action<int, double, Action<int>> Shared(RadarImage image, int threads, IProgress<int>? progress, CancellationToken cancellationToken)
    {
        var done = 0.0;
        return (count, share, work) =>
        {
            double Step(int strip)
            {
                work(strip);
                return share / count;
            }

            foreach (var step in ParallelLooks.Run(count, Step, threads, null, cancellationToken))
            {
                done += step;
                progress?.Report((int)Math.Round(done * image.Rows));
            }
        };
    }
}
