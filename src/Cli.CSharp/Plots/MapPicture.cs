using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>Gathers what <c>map --plot</c> draws, look by look: the whole of one profile, or a raster of bounded size for a cube.</summary>
internal sealed class MapPicture(RadarData data)
{
    private readonly ScanRaster? raster = data.LookCount > 1 ? new(data.Cells, data.LookCount) : null;
    private (ClutterMap Map, double[] PowersDb) only;

    public void Add(int index, ClutterMap map, double[] powersDb)
    {
        only = (map, powersDb);
        raster?.Add(index, map, powersDb);
    }

    public void Draw(Stream stream, string title, string subtitle)
    {
        var figure = new Figure(title, subtitle);
        if (raster is null)
        {
            ProfilePlot.Draw(figure, only.Map, only.PowersDb);
        }
        else
        {
            ScanPlot.Draw(figure, raster, data);
        }

        figure.Write(stream, raster is null ? 420 : 520);
    }
}
