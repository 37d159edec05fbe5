namespace RadarClutter.Cli;

/// <summary>A straight piece of a region's power against range.</summary>
internal readonly record struct Trend(CellRange Cells, double FromDb, double ToDb)
{
    /// <summary>A level region is one piece.</summary>
    public static IEnumerable<Trend> Of(MapRegion region)
    {
        var (cells, places) = (region.Cells, region.TrendDb.Count > 1 ? region.TrendDb : [region.PowerDb, region.PowerDb]);
        int Cell(int place) => cells.Start + (int)((long)cells.Length * place / (places.Count - 1));
        return Enumerable.Range(1, places.Count - 1).Select(i => new Trend(new(Cell(i - 1), Cell(i)), places[i - 1], places[i]));
    }
}
