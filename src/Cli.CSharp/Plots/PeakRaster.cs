using OxyPlot;

namespace RadarClutter.Cli;

/// <summary>Columns of powers in dB, in a grid of bounded size. Those that share a bin leave their strongest, so that a point still shows.</summary>
internal sealed class PeakRaster
{
    private const int MostColumns = 768, MostRows = 384;

    /// <summary>Bins are repeated up to about this many pixels, because viewers blur an image that they enlarge.</summary>
    private const int Width = 1536, Height = 768;

    /// <summary>What lies this far under the strongest bin is blanked, and is no noise.</summary>
    private const double BlankDb = 200;

    private readonly int count;
    private readonly double[][] rows;

    /// <summary>For this many columns, of this length each.</summary>
    public PeakRaster(int count, int length)
    {
        this.count = count;
        rows = [.. Enumerable.Range(0, Math.Min(MostRows, length)).Select(_ => Enumerable.Repeat(double.NaN, Math.Min(MostColumns, count)).ToArray())];
    }

    /// <summary>Takes a column, from the bottom up.</summary>
    public void Add(int column, double[] powersDb)
    {
        for (var i = 0; i < powersDb.Length; i++)
        {
            ref var bin = ref rows[(long)i * rows.Length / powersDb.Length][(long)column * rows[0].Length / count];
            bin = double.MaxNumber(bin, powersDb[i]);
        }
    }

    /// <summary>From the lower part of the noise to the strongest bin.</summary>
    public (double Least, double Most) PowerRange(double leastSpan)
    {
        double[] powers = [.. rows.SelectMany(row => row).Where(double.IsFinite).DefaultIfEmpty().Order()];
        powers = Array.FindAll(powers, db => db > powers[^1] - BlankDb);
        var least = powers[powers.Length / 4];
        return (least, Math.Max(least + leastSpan, powers[^1]));
    }

    /// <summary>A PNG, which is grey where there is no data.</summary>
    public byte[] Paint(OxyPalette shades, double least, double most, bool mirrored)
    {
        var levels = shades.Colors.Count;
        byte Shade(double db) => (byte)(double.IsNaN(db) ? levels : Math.Clamp((db - least) / (most - least) * levels, 0, levels - 1));
        byte[] Line(double[] row) => [.. (mirrored ? Enumerable.Reverse(row) : row).SelectMany(db => Enumerable.Repeat(Shade(db), Width / row.Length))];
        return IndexedPng.Encode([.. Enumerable.Reverse(rows).SelectMany(row => Enumerable.Repeat(Line(row), Height / rows.Length))], [.. shades.Colors, OxyColors.Gray]);
    }
}
