using System.CommandLine;
using System.Text;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary><c>clutter map</c>: the regions, edges and discretes of each look of a file.</summary>
internal sealed class MapCommand : Subcommand
{
    private readonly InputFlags input;
    private readonly OutputFlag saved, labels, regions, areas, plot;
    private readonly JoinFlags join;
    private readonly MethodFlags method;
    private readonly Flag cutCells;
    private readonly LookLoop looks;
    private readonly ImageMapping image;

    public MapCommand()
        : base("map", "Cut each range profile into regions, find its objects, and save or draw the map")
    {
        input = new(Command);
        saved = new(Command, "--out", ".json", "Save the map, for 'clutter detect --map' or the library");
        labels = new(Command, "--labels", ".npy", "Save each cell's region number, or its area if looks are joined; -1 is a discrete, -2 a blanked cell, -3 a failed look, -4 an object");
        regions = new(Command, "--regions", ".csv", "Save a table with a row for each region");
        areas = new(Command, "--areas", ".csv", "An image, or --join adjacent: save a table with a row for each area");
        plot = new(Command, "--plot", ".svg", "Draw power against range, or for a cube an image, with the edges on it");
        join = new(Command);
        method = new(Command, maps: true);
        cutCells = new(Command, "--cut-cells", "N", "Models 1 and 2: the cells under test in the sliding window [default: 8]");
        looks = new(Command);
        image = new(Command, input, looks);
    }

    protected override int Run(ParseResult call, Terminal terminal)
    {
        if (image.Applies(call))
        {
            return image.Run(call, terminal, labels, areas, plot);
        }

        var mapper = Mapper(call);
        var source = input.Path(call);
        var mapPath = saved.Path(call, source);
        var labelsPath = labels.Path(call, source, mapPath);
        var regionsPath = regions.Path(call, source, mapPath, labelsPath);
        var areasPath = areas.Path(call, source, mapPath, labelsPath, regionsPath);
        var plotPath = plot.Path(call, source, mapPath, labelsPath, regionsPath, areasPath);
        terminal.OutlivesPipe = (mapPath ?? labelsPath ?? regionsPath ?? areasPath ?? plotPath) is not null;
        join.Check(call, mapper);
        if (areasPath is not null && !join.IsAdjacent(call))
        {
            throw new ArgumentException("--areas would be ignored: it is for --join adjacent. Leave it out, or choose that.");
        }

        using var data = input.Open(call);
        var picture = plotPath is null ? null : new MapPicture(data);

        // Every file is opened before the work starts, so a wrong folder is reported at once.
        OutputFlag.Write(plotPath, drawing => OutputFlag.Write(areasPath, table =>
        {
            var maps = new Lazy<LookMaps>(() => join.Open(call, terminal, data, mapper, looks.Threads(call, data, data.Cells)));
            MapFile.Save(mapPath, Map(call, terminal, data, maps, picture), labelsPath, regionsPath);
            if (maps.Value.Scan is { } scan)
            {
                AreaTable.WriteCsv(table, scan, data);
            }

            picture?.Draw(drawing, System.IO.Path.GetFileName(source), $"{data.Description}; {maps.Value.Description}");
        }));
        return terminal.Outcome;
    }

    private ClutterMapper Mapper(ParseResult call)
    {
        var options = method.Options(call);
        foreach (var flag in new[] { method.TrainingPerSide, method.GuardPerSide, cutCells })
        {
            flag.RefuseUnless(call, options.Method != Method.Auto, "--method model1 or model2, which slide a window");
        }

        return new(options, cutCells.Integer(call));
    }

    /// <summary>Prints each look as it is done, and gives every look, those that failed too.</summary>
    private IEnumerable<LookMap> Map(ParseResult call, Terminal terminal, RadarData data, Lazy<LookMaps> opened, MapPicture? picture)
    {
        var (json, cube, maps) = (looks.Json(call), data.LookCount > 1, opened.Value);
        LookAnswer<(int Look, ClutterMap Map, double[]? PowersDb)> Answer(int look, RangeProfile profile)
        {
            var map = maps.Of(look, profile);
            var output = json ? new LookMap(look, map).ToJson() + "\n" : cube ? MapSummary.Line(look, map) : MapSummary.Text(maps.Description, map);
            return new((look, map, picture is null ? null : profile.PowersDb()), Encoding.UTF8.GetBytes(output), map.Warnings);
        }

        var heading = json ? "" : $"{input.Describe(call, data)}\n{(cube ? MapSummary.Heading(maps.Description, data.Cells) : "")}";
        var (index, totals) = (0, new MapSummary());
        var answers = data.Pulses > 0 && FrameFile.Detector(data, new()) is var frames
            ? looks.RunFrames(call, terminal, data, (look, frame) => Answer(look, frames.ClutterProfile(frame)), heading)
            : looks.Run(call, terminal, data, Answer, heading);
        foreach (var (look, map, powersDb) in answers)
        {
            for (; data.LookNumber(index) != look; index++)
            {
                yield return new(data.LookNumber(index), null);
            }

            picture?.Add(index, map, powersDb!);
            totals.Count(map);
            index++;
            yield return new(look, map);
        }

        if (index == 0)
        {
            throw new BadDataException("No look could be mapped.");
        }

        for (; index < data.LookCount; index++)
        {
            yield return new(data.LookNumber(index), null);
        }

        terminal.Write(cube && !json ? totals.Totals(data.LookCount) + (maps.Scan is { } scan ? $"\n{AreaTable.Text(scan, data)}" : "") : "");
    }
}
