using OxyPlot;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>Gathers what <c>detect --plot</c> draws: one look's filter outputs, or a cube's powers with its strongest targets.</summary>
internal sealed class DetectionPicture(RadarData data, SteeringBank bank)
{
    private const int MostMarks = 1000;

    private readonly ScanRaster? raster = data.LookCount > 1 ? new(data.Cells, data.LookCount) : null;
    private readonly PriorityQueue<DataPoint, double> marks = new();
    private LookFindings? latest;
    private int index;

    public bool NeedsTests => raster is null;

    public void Add(LookFindings findings)
    {
        while (data.LookNumber(index) != findings.Look)
        {
            index++;
        }

        latest = findings;
        raster?.Add(index, findings.Map, findings.PowersDb!);
        foreach (var target in findings.Result.Targets)
        {
            marks.Enqueue(new(target.PeakCell, index), target.SinrDb);
            if (marks.Count > MostMarks)
            {
                marks.Dequeue();
            }
        }
    }

    public void Draw(Stream stream, string title, string subtitle)
    {
        var figure = new Figure(title, subtitle);
        if (latest is null)
        {
            throw new BadDataException("No look could be tested, so there is nothing to draw.");
        }

        if (raster is null)
        {
            BankPlot.Draw(figure, bank, data.Cells, latest.Tests!, latest.Map, latest.Result.Targets);
        }
        else
        {
            ScanPlot.Draw(figure, raster, data);
            BankPlot.Rings(figure, marks.UnorderedItems.Select(item => item.Element));
        }

        figure.Write(stream, raster is null ? 460 : 520);
    }
}
