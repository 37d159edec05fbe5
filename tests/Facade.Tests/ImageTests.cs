using System.Numerics;

namespace RadarClutter.Tests;

public class ImageTests
{
    private const int Rows = 200, Cells = 120;

    /// <summary>Unit power of any phase, and one strong pixel.</summary>
    private static readonly Complex[] Pixels =
        [.. Enumerable.Range(0, Rows * Cells).Select(k => Complex.FromPolarCoordinates(k == (70 * Cells) + 40 ? 30 : 1, (double)k * k))];

    [Fact]
    public void An_image_that_is_read_in_strips_gives_the_list_of_one_in_memory_and_reports_its_progress()
    {
        var (tallest, reports) = (0, new Reports());
        var read = new RadarImage(Rows, Cells, 1, (first, count, into) =>
        {
            tallest = Math.Max(tallest, count);
            Pixels.AsMemory(first * Cells, count * Cells).CopyTo(into);
        });

        var target = Assert.Single(new ImageDetector().Detect(read, progress: reports).Targets);

        Assert.Equal((70, 40, 1), (target.Look, target.PeakCell, target.Size));
        Assert.Equal(target.ToString(), Assert.Single(new ImageDetector().Detect(new(Pixels, Cells), threads: 3).Targets).ToString());
        Assert.Equal((32, Rows), (tallest, reports[^1]));
        Assert.Equal(reports.Order(), reports);
    }

    [Fact]
    public void The_overview_averages_power_and_shows_a_mask()
    {
        var powers = new RadarImage(Pixels, Cells).Without((row, _) => row >= 190).Overview(10, 10);

        Assert.Equal((20, 12, double.NegativeInfinity), (powers.GetLength(0), powers.GetLength(1), powers[19, 0]));
        Assert.Equal(10 * Math.Log10(9.99), powers[7, 4], 1e-9);
    }

    [Fact]
    public void Wrong_options_bad_samples_and_cancellation_throw_their_own_exceptions()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new ImageDetector(new() { Statistic = Statistic.Kelly }));
        Assert.Throws<ArgumentException>(() => new ImageDetector().Map(new(new Complex[100], 10)));
        Assert.Throws<OperationCanceledException>(() => new ImageDetector().Detect(new(Pixels, Cells), cancellationToken: new(true)));
    }

    private sealed class Reports : List<int>, IProgress<int>
    {
        public void Report(int value) => Add(value);
    }
}
