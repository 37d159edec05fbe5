namespace RadarClutter.Cli;

/// <summary>A target with its looks in the file's numbering, and with units also where a dwell's detector gives none.</summary>
internal sealed record ListedTarget(Target Target, int Look, int FirstLook, int LastLook, Units Units)
{
    public double? RangeMetres => Target.RangeMetres ?? Units.RangeMetres(Target.PeakCell);

    public double? RangeRate => Target.RangeRateMetresPerSecond ?? Units.RangeRate(Target.Frequency);

    public static string CsvHeading(bool withUnits) =>
        $"look,first_look,last_look,start,end,peak_cell,bin,frequency,angle_degrees,sinr_db{(withUnits ? ",range_metres,range_rate_metres_per_second,elevation_degrees" : "")}\n";

    public string CsvRow(bool withUnits) =>
        FormattableString.Invariant($"{Look},{FirstLook},{LastLook},{Target.Cells.Start},{Target.Cells.End},{Target.PeakCell},{Target.Bin},{Target.Frequency},{Target.AngleDegrees},{Target.SinrDb}")
        + (withUnits ? FormattableString.Invariant($",{RangeMetres},{RangeRate},{Target.ElevationDegrees}\n") : "\n");
}
