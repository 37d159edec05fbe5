namespace RadarClutter.Cli;

/// <summary>A target with its looks in the file's numbering.</summary>
internal sealed record ListedTarget(Target Target, int Look, int FirstLook, int LastLook)
{
    public const string CsvHeading = "look,first_look,last_look,start,end,peak_cell,bin,frequency,angle_degrees,sinr_db\n";

    public string CsvRow() => FormattableString.Invariant(
        $"{Look},{FirstLook},{LastLook},{Target.Cells.Start},{Target.Cells.End},{Target.PeakCell},{Target.Bin},{Target.Frequency},{Target.AngleDegrees},{Target.SinrDb}\n");
}
