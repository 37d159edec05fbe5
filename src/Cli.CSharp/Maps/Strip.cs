namespace RadarClutter.Cli;

/// <summary>A map in one line of text: the height shows each region's power over the weakest one's.</summary>
internal static class Strip
{
    public const string Legend = "| is an edge, * a discrete or an object, and the height is power";

    private const int Width = 64;
    private const double LeastStepDb = 3;

    // A Windows console shows UTF-8 bytes in its own code page.
    private static string Heights => OperatingSystem.IsWindows() ? "_.-=o%#@" : "▁▂▃▄▅▆▇█";

    public static string Of(ClutterMap map)
    {
        var (cells, heights) = (map.Cells, Heights);
        var line = new char[Math.Min(Width, cells.Length)];
        int Place(int cell) => (int)((long)(cell - cells.Start) * line.Length / cells.Length);

        var levels = map.Regions.SelectMany(Trend.Of).ToArray();
        var least = levels.Min(level => level.FromDb);
        var step = Math.Max(LeastStepDb, (levels.Max(level => level.FromDb) - least) / (heights.Length - 1));
        foreach (var level in levels)
        {
            line.AsSpan(Place(level.Cells.Start)..Place(level.Cells.End)).Fill(heights[(int)Math.Round((level.FromDb - least) / step)]);
        }

        foreach (var cell in map.Discretes.Concat(map.Objects.SelectMany(found => Enumerable.Range(found.Cells.Start, found.Cells.Length))))
        {
            line[Place(cell)] = '*';
        }

        foreach (var edge in map.Edges)
        {
            line[Place(edge.Cell)] = '|';
        }

        return new(line);
    }
}
