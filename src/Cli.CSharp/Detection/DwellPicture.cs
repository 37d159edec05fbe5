using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>One look's filter outputs, or a cube's powers.</summary>
internal sealed class DwellPicture : DetectionPicture
{
    private readonly RadarData data;
    private readonly SteeringBank bank;
    private readonly ScanRaster? raster;
    private LookFindings? latest;

    public DwellPicture(RadarData data, SteeringBank bank)
        : base(data) => (this.data, this.bank, raster) = (data, bank, data.LookCount > 1 ? new(data.Cells, data.LookCount) : null);

    public bool NeedsTests => raster is null;

    protected override void Add(int index, LookFindings findings)
    {
        latest = findings;
        raster?.Add(index, findings.Map, findings.PowersDb!);
    }

    protected override int Draw(Figure figure)
    {
        if (raster is null)
        {
            var height = BankPlot.Draw(figure, bank, data.Cells, latest!.Tests!, latest.Map);
            Mark(figure, (_, entry) => new(entry.Target.PeakCell, height(entry.Target)));
            return 460;
        }

        ScanPlot.Draw(figure, raster, data);
        Mark(figure, (index, entry) => new(entry.Target.PeakCell, index));
        return 520;
    }
}
