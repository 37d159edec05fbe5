using System.CommandLine;
using System.Globalization;

namespace RadarClutter.Cli;

/// <summary><c>clutter detect</c> on an image: its targets, less those that the filters leave out.</summary>
internal sealed class ImageDetection(Command command, InputFlags input, LookLoop looks)
{
    private readonly Flag area = new(command, "--area", "darkest|N", "Images: list only the targets in the darkest areas, such as the sea, or in the areas with these numbers, between commas");
    private readonly Flag size = new(command, "--size", "MIN[:MAX]", "Images: list only the targets of at least MIN pixels, and fewer than MAX");
    private readonly ImageFlags image = new(command, input, looks);

    public bool Applies(ParseResult call)
    {
        var isImage = image.Applies(call);
        area.RefuseUnless(call, isImage, ImageFlags.Owner);
        size.RefuseUnless(call, isImage, ImageFlags.Owner);
        return isImage;
    }

    public int Run(ParseResult call, Terminal terminal, Flag statistic, Flag rate, OutputFlag targets, OutputFlag plot)
    {
        var options = image.Options(call, statistic.Name, rate.Name, area.Name, size.Name, "--targets", "--plot");
        var detector = new ImageDetector(options with
        {
            Statistic = statistic.Choice(call, ["auto", "cfar"]) is 1 ? Statistic.Cfar : Statistic.Auto,
            FalseAlarmRate = rate.Number(call) ?? options.FalseAlarmRate,
        });
        var (numbers, sizes, tablePath) = (Numbers(call), Sizes(call), targets.Path(call, image.Inputs(call)));
        var plotPath = plot.Path(call, [.. image.Inputs(call), tablePath]);
        terminal.OutlivesPipe = (tablePath ?? plotPath) is not null;

        using var data = input.Open(call);
        var (whole, unmasked) = image.Read(call, data);
        var test = $"{(detector.Options.Statistic == Statistic.Auto ? "Auto" : "CFAR")} at a false-alarm rate of {detector.Options.FalseAlarmRate:g}";

        // Every file is opened before the work starts, so a wrong folder is reported at once.
        OutputFlag.Write(plotPath, drawing => OutputFlag.Write(tablePath, table =>
        {
            var result = image.Run(call, terminal, data, (threads, progress) => detector.Detect(unmasked, threads, progress, terminal.Cancellation));
            var wanted = Areas(call, numbers, result.Map);
            bool IsWanted(ImageTarget target) => wanted.Contains(target.Area) && sizes.Contains(target.Size);
            var list = new ImageList(data, result, [.. result.Targets.Where(IsWanted)], [.. result.Explained.Where(entry => wanted.Contains(entry.Area))]);
            foreach (var warning in result.Warnings)
            {
                terminal.Warn(warning);
            }

            list.WriteCsv(table);
            if (plotPath is not null)
            {
                var figure = new Figure(Path.GetFileName(input.Path(call)), $"{data.Description}; {test}");
                ImagePlot.Write(drawing, figure, data, whole, result.Map, list, terminal.Cancellation);
            }

            if (looks.Json(call))
            {
                terminal.Write(list.Json());
            }
            else
            {
                terminal.Write($"{input.Describe(call, data)}\n{test}\n\n{ImageAreas.Text(result.Map, data)}\n{list.Text(detector.Options.FalseAlarmRate)}");
            }
        }));
        return terminal.Outcome;
    }

    private static int Whole(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : -1;

    /// <summary>Null for all areas, and none for the darkest.</summary>
    private int[]? Numbers(ParseResult call) => area.Text(call)?.ToLowerInvariant() switch
    {
        null => null,
        "darkest" => [],
        var text when Array.ConvertAll(text.Split(','), Whole) is var numbers && !numbers.Contains(-1) => numbers,
        _ => throw area.Wrong(call, "darkest, or the numbers that 'clutter map' shows, as in 0,2"),
    };

    private HashSet<int> Areas(ParseResult call, int[]? numbers, ImageMap map) => numbers switch
    {
        null => [.. map.Areas.Select(found => found.Number)],
        [] => [.. map.DarkestAreas],
        _ when numbers.Max() < map.Areas.Count => [.. numbers],
        _ => throw area.Wrong(call, $"numbers below {map.Areas.Count}: the image has {Words.Count(map.Areas.Count, "area")}"),
    };

    private CellRange Sizes(ParseResult call) => size.Text(call)?.Split(':') switch
    {
        null => new(0, int.MaxValue),
        [var least] when Whole(least) >= 0 => new(Whole(least), int.MaxValue),
        [var least, var end] when Whole(least) >= 0 && Whole(end) > Whole(least) => new(Whole(least), Whole(end)),
        _ => throw size.Wrong(call, "the fewest pixels, as in 20, or those and one more than the most, as in 20:500"),
    };
}
