using System.Text;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>The areas of a joined scan, for a person and as CSV. Looks have their numbers in the file.</summary>
internal static class AreaTable
{
    private const int MostRows = 12;

    public static string Text(ScanMap scan, RadarData data)
    {
        var table = new Table(">area", "looks", "cells", ">share", ">power, dB", ">Doppler", ">texture, dB");
        var all = scan.Areas.Sum(area => (double)area.Size);
        foreach (var area in scan.Areas.OrderByDescending(area => area.Size).Take(MostRows).OrderBy(area => area.Number))
        {
            table.Add($"{area.Number}", $"{Looks(area, data)}", $"{area.Cells}", $"{100 * area.Size / all:0.#}%", $"{area.PowerDb:0.0}", $"{area.Frequency:0.000}", $"{area.TextureDb:0.0}");
        }

        return table + (scan.Areas.Count > MostRows ? $"  and {scan.Areas.Count - MostRows} smaller areas, which 'clutter map --areas' gives.\n" : "");
    }

    public static void WriteCsv(Stream stream, ScanMap scan, RadarData data)
    {
        stream.Write("area,lookStart,lookEnd,start,end,size,powerDb,frequency,textureDb\n"u8);
        foreach (var area in scan.Areas)
        {
            var looks = Looks(area, data);
            stream.Write(Encoding.ASCII.GetBytes(FormattableString.Invariant(
                $"{area.Number},{looks.Start},{looks.End},{area.Cells.Start},{area.Cells.End},{area.Size},{area.PowerDb},{area.Frequency},{area.TextureDb}\n")));
        }
    }

    private static CellRange Looks(MapArea area, RadarData data) => new(data.LookNumber(area.Looks.Start), data.LookNumber(area.Looks.End - 1) + 1);
}
