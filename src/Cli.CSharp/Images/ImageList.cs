using System.Text;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>An image's entries that passed the filters, for a person, as CSV and as JSON. Scripts depend on the fields: add, but never rename.</summary>
internal sealed record ImageList(RadarData Data, ImageResult Result, ImageTarget[] Targets, ImageTarget[] Explained)
{
    private const int MostRows = 30;

    private int Filtered => Result.Targets.Count - Targets.Length;

    public string Text(double rate)
    {
        var inMetres = Data.Radar is { RowSpacingMetres: not null } or { CellSizeMetres: not null };
        var table = new Table(">row", ">cell", "box: rows", "cells", ">pixels", ">power, dB", ">SINR, dB", ">area", inMetres ? "azimuth x range, m" : "");
        foreach (var target in Targets.OrderByDescending(target => target.SinrDb).Take(MostRows))
        {
            var (place, metres) = (Place(target), Metres(target));
            table.Add(
                $"{place.Look}", $"{place.Peak}", $"{place.Rows}", $"{place.Cells}", $"{target.Size}", $"{target.PowerDb:0.0}", $"{target.SinrDb:0.0}", $"{target.Area}",
                inMetres ? $"{metres.Azimuth?.ToString("0.#", null) ?? "?"} x {metres.Range?.ToString("0.#", null) ?? "?"}" : "");
        }

        var rest = Targets.Length > MostRows ? $"  and {Targets.Length - MostRows} weaker, which --targets and --json give.\n" : "";
        return (Targets.Length > 0 ? $"{table}{rest}\n" : "")
            + $"{Words.Count(Targets.Length, "target")}{(Filtered > 0 ? $", and {Filtered} more that the filters left out," : "")} from {Words.Count(Result.Detections, "detection")} "
            + $"in {Words.Count(Result.Tested, "tested pixel")}; clutter alone would give {Math.Round(Result.Tested * rate, Result.Tested * rate < 10 ? 3 : 0)} on average.\n"
            + (Explained.Length > 0 ? $"Put down to clutter: {Words.Count(Explained.Length, "strong return")}, which --json gives as explained.\n" : "");
    }

    /// <summary>The columns of any table of targets, of which an image has no bin, frequency or angle, and then its own.</summary>
    public void WriteCsv(Stream stream)
    {
        stream.Write("look,first_look,last_look,start,end,peak_cell,bin,frequency,angle_degrees,sinr_db,size,power_db,area,range_metres,azimuth_extent_metres,range_extent_metres\n"u8);
        foreach (var target in Targets)
        {
            var ((look, peak, rows, cells), (azimuth, range)) = (Place(target), Metres(target));
            stream.Write(Encoding.ASCII.GetBytes(FormattableString.Invariant(
                $"{look},{rows.Start},{rows.End - 1},{cells.Start},{cells.End},{peak},0,,,{target.SinrDb},{target.Size},{target.PowerDb},{target.Area},{Data.Radar?.RangeMetres(peak)},{azimuth},{range}\n")));
        }
    }

    public byte[] Json() => ImageAreas.AddTo(JsonLine.Begin(), Result.Map, Data)
        .Add("targets", Targets, Entry)
        .Add("explained", Explained, Entry)
        .Add("filtered", Filtered)
        .Add("detected", Result.Detections)
        .Add("tested", Result.Tested)
        .Add("warnings", Result.Warnings)
        .Finish();

    private (int Look, int Peak, CellRange Rows, CellRange Cells) Place(ImageTarget target) =>
        (Data.LookNumber(target.Look), Data.Cells.Start + target.PeakCell, ImageAreas.Rows(Data, target.Looks), ImageAreas.Cells(Data, target.Cells));

    private (double? Azimuth, double? Range) Metres(ImageTarget target) =>
        (target.Looks.Length * Data.Radar?.RowSpacingMetres, target.Cells.Length * Data.Radar?.CellSizeMetres);

    private void Entry(JsonLine line, ImageTarget target)
    {
        var ((look, peak, rows, cells), (azimuth, range)) = (Place(target), Metres(target));
        line.Add("look", look)
            .Add("firstLook", rows.Start)
            .Add("lastLook", rows.End - 1)
            .Add("cells", cells)
            .Add("peakCell", peak)
            .Add("sinrDb", target.SinrDb)
            .Add("size", target.Size)
            .Add("powerDb", target.PowerDb)
            .Add("area", target.Area)
            .Add("rangeMetres", Data.Radar?.RangeMetres(peak) ?? double.NaN)
            .Add("azimuthExtentMetres", azimuth ?? double.NaN)
            .Add("rangeExtentMetres", range ?? double.NaN);
        if (target.Reason is { } reason)
        {
            line.Add("reason", reason);
        }
    }
}
