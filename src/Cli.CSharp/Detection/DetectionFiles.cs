using System.Text;

namespace RadarClutter.Cli;

/// <summary>The table and the plot that <c>detect</c> writes, each null unless asked for, and the file that they are about.</summary>
internal sealed record DetectionFiles(string Source, string? Table, string? Plot)
{
    /// <summary>Opens every file before <paramref name="work"/> starts, so that a wrong folder is reported at once.</summary>
    public void Write(Func<IEnumerable<LookFindings>> work, DetectionSummary summary, DetectionPicture? picture, string subtitle, bool withUnits) =>
        OutputFlag.Write(Plot, drawing => OutputFlag.Write(Table, table =>
        {
            table.Write(Encoding.UTF8.GetBytes(ListedTarget.CsvHeading(withUnits)));
            foreach (var findings in work())
            {
                summary.Add(findings);
                picture?.Add(findings);
                table.Write(Table is null ? [] : Encoding.UTF8.GetBytes(string.Concat(findings.Targets.Select(target => target.CsvRow(withUnits)))));
            }

            picture?.Write(drawing, Path.GetFileName(Path.TrimEndingDirectorySeparator(Source)), subtitle);
        }));
}
