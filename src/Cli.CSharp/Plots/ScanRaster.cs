namespace RadarClutter.Cli;

/// <summary>A cube's powers, edges and discretes in a grid of bins whose size is bounded, however large the cube is.</summary>
internal sealed class ScanRaster
{
    private const int MostColumns = 768;
    private const int MostRows = 384;

    private readonly CellRange cells;
    private readonly int looks;
    private readonly int[] looksInRow;
    private readonly Bin[] bins;
    private readonly Dictionary<int, (double Cell, int Look, long Depth)> areaPlaces = [];
    private readonly (int? Area, int Looks, long Depth)[] previous;

    public ScanRaster(CellRange cells, int looks)
    {
        (this.cells, this.looks) = (cells, looks);
        (Columns, Rows) = (Math.Min(MostColumns, cells.Length), Math.Min(MostRows, looks));
        (looksInRow, bins, previous) = (new int[Rows], new Bin[Rows * Columns], new (int?, int, long)[Columns]);
    }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>For each area of a joined scan, a place well inside it.</summary>
    public IEnumerable<(int Area, double Cell, int Look)> AreaPlaces => areaPlaces.Select(place => (place.Key, place.Value.Cell, place.Value.Look));

    public void Add(int index, ClutterMap? map, double[] powersDb)
    {
        var row = (int)((long)index * Rows / looks);
        ref Bin Holding(int cell) => ref bins[(row * Columns) + (int)((long)(cell - cells.Start) * Columns / cells.Length)];

        looksInRow[row]++;
        for (var i = 0; i < powersDb.Length; i++)
        {
            if (double.IsFinite(powersDb[i]))
            {
                ref var bin = ref Holding(cells.Start + i);
                (bin.SumDb, bin.Cells) = (bin.SumDb + powersDb[i], bin.Cells + 1);
            }
        }

        foreach (var edge in map?.Edges ?? [])
        {
            Holding(edge.Cell).Edges++;
        }

        foreach (var cell in map?.Discretes.Concat(map.Objects.SelectMany(found => Enumerable.Range(found.Cells.Start, found.Cells.Length))) ?? [])
        {
            Holding(cell).Discretes++;
        }

        if (map?.Regions[0].Area is not null)
        {
            Outline(index, row, map);
        }
    }

    /// <summary>Whether an area begins at the bin's first look.</summary>
    public bool IsOutline(int row, int column) => bins[(row * Columns) + column].IsOutline;

    /// <summary>A bin's mean power in dB, or NaN if it has no data, and the edges and discretes that it has for each of its looks.</summary>
    public (double PowerDb, double Edges, double Discretes) At(int row, int column)
    {
        var (bin, count) = (bins[(row * Columns) + column], (double)Math.Max(1, looksInRow[row]));
        return (bin.SumDb / bin.Cells, bin.Edges / count, bin.Discretes / count);
    }

    private void Outline(int index, int row, ClutterMap map)
    {
        for (var column = 0; column < Columns; column++)
        {
            var cell = cells.Start + (int)((long)column * cells.Length / Columns);
            var (region, (earlier, looksIn, depth)) = (map.RegionAt(cell), previous[column]);
            bins[(row * Columns) + column].IsOutline |= earlier is not null && earlier != region.Area;
            (looksIn, depth) = earlier == region.Area ? (looksIn, depth) : (0, 0);
            depth += Math.Min(cell - region.Cells.Start + 1, region.Cells.End - cell);
            previous[column] = (region.Area, looksIn + 1, depth);
            if (region.Area is { } area && depth > areaPlaces.GetValueOrDefault(area).Depth)
            {
                areaPlaces[area] = (cell, index - (previous[column].Looks / 2), depth);
            }
        }
    }

    private struct Bin
    {
        public bool IsOutline;
        public double SumDb;
        public long Cells;
        public int Edges;
        public int Discretes;
    }
}
