using System.Text;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>The areas of an image for a person, as CSV and as JSON. Rows and cells have their numbers in the file.</summary>
internal static class ImageAreas
{
    private const int MostRows = 12;

    public static CellRange Rows(RadarData data, CellRange rows) => new(data.LookNumber(rows.Start), data.LookNumber(rows.End - 1) + 1);

    public static CellRange Cells(RadarData data, CellRange cells) => new(data.Cells.Start + cells.Start, data.Cells.Start + cells.End);

    public static string Text(ImageMap map, RadarData data)
    {
        var table = new Table(">area", "rows", "cells", ">share", ">power, dB", ">texture, dB", "");
        foreach (var area in map.Areas.OrderByDescending(area => area.Size).Take(MostRows).OrderBy(area => area.Number))
        {
            table.Add(
                $"{area.Number}", $"{Rows(data, area.Looks)}", $"{Cells(data, area.Cells)}", $"{100.0 * area.Size / map.Rows / map.Cells:0.#}%",
                $"{area.PowerDb:0.0}", $"{area.TextureDb:0.0}", map.Areas.Count > 1 && map.DarkestAreas.Contains(area.Number) ? "darkest" : "");
        }

        return table + (map.Areas.Count > MostRows ? $"  and {map.Areas.Count - MostRows} smaller areas, which --json gives.\n" : "");
    }

    public static void WriteCsv(Stream stream, ImageMap map, RadarData data)
    {
        var darkest = map.DarkestAreas.ToHashSet();
        stream.Write("area,lookStart,lookEnd,start,end,size,powerDb,textureDb,darkest\n"u8);
        foreach (var area in map.Areas)
        {
            var (rows, cells) = (Rows(data, area.Looks), Cells(data, area.Cells));
            stream.Write(Encoding.ASCII.GetBytes(FormattableString.Invariant(
                $"{area.Number},{rows.Start},{rows.End},{cells.Start},{cells.End},{area.Size},{area.PowerDb},{area.TextureDb},{(darkest.Contains(area.Number) ? 1 : 0)}\n")));
        }
    }

    public static JsonLine AddTo(JsonLine line, ImageMap map, RadarData data) => line
        .Add("looks", Rows(data, new(0, map.Rows)))
        .Add("cells", data.Cells)
        .Add("areas", map.Areas, (fields, area) => fields
            .Add("area", area.Number)
            .Add("looks", Rows(data, area.Looks))
            .Add("cells", Cells(data, area.Cells))
            .Add("size", area.Size)
            .Add("powerDb", area.PowerDb)
            .Add("textureDb", area.TextureDb))
        .Add("darkestAreas", map.DarkestAreas);
}
