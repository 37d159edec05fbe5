using System.CommandLine;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary><c>clutter map</c> on an image: its areas.</summary>
internal sealed class ImageMapping(Command command, InputFlags input, LookLoop looks)
{
    private readonly ImageFlags image = new(command, input, looks);

    public bool Applies(ParseResult call) => image.Applies(call);

    public int Run(ParseResult call, Terminal terminal, OutputFlag labels, OutputFlag areas, OutputFlag plot)
    {
        var detector = new ImageDetector(image.Options(call, "--labels", "--areas", "--plot"));
        var labelsPath = labels.Path(call, image.Inputs(call));
        var areasPath = areas.Path(call, [.. image.Inputs(call), labelsPath]);
        var plotPath = plot.Path(call, [.. image.Inputs(call), labelsPath, areasPath]);
        terminal.OutlivesPipe = (labelsPath ?? areasPath ?? plotPath) is not null;

        using var data = input.Open(call);
        var (whole, unmasked) = image.Read(call, data);

        // Every file is opened before the work starts, so a wrong folder is reported at once.
        OutputFlag.Write(plotPath, drawing => OutputFlag.Write(areasPath, table => OutputFlag.Write(labelsPath, array =>
        {
            var map = image.Run(call, terminal, data, (threads, progress) => detector.Map(unmasked, threads, progress, terminal.Cancellation));
            ImageAreas.WriteCsv(table, map, data);
            if (labelsPath is not null)
            {
                ImageFile.WriteLabels(array, map);
            }

            if (plotPath is not null)
            {
                ImagePlot.Write(drawing, new(Path.GetFileName(input.Path(call)), data.Description), data, whole, map, null, terminal.Cancellation);
            }

            if (looks.Json(call))
            {
                terminal.Write(ImageAreas.AddTo(JsonLine.Begin(), map, data).Finish());
            }
            else
            {
                terminal.Write($"{input.Describe(call, data)}\n\n{ImageAreas.Text(map, data)}");
            }
        })));
        return terminal.Outcome;
    }
}
