using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>One range profile, cut into regions that each hold one kind of clutter. It holds no samples. Immutable and thread-safe.</summary>
public sealed class ClutterMap
{
    internal ClutterMap(Core.ClutterMap inner) => Inner = inner;

    /// <summary>The length of each cell's vector in the profile that was mapped.</summary>
    public int Channels => Inner.Channels;

    /// <summary>The cells that were mapped.</summary>
    public CellRange Cells => CellRange.From(Inner.Cells);

    /// <summary>The regions in range order. Each cell lies in exactly one.</summary>
    public IReadOnlyList<MapRegion> Regions => field ??= Lists.Wrap(Inner.Regions, region => new MapRegion(region));

    /// <summary>The edges in range order: edge i lies between regions i and i + 1.</summary>
    public IReadOnlyList<MapEdge> Edges => field ??= Lists.Wrap(Inner.Edges, edge => new MapEdge(edge));

    /// <summary>Each position of the sliding window of the paper's models. Empty for Auto, which has no window.</summary>
    public IReadOnlyList<MapWindow> Windows => field ??= Lists.Wrap(Inner.Windows, window => new MapWindow(window));

    /// <summary>Short strong runs of cells, in range order. The paper's models look for none.</summary>
    public IReadOnlyList<MapObject> Objects => field ??= Lists.Wrap(Inner.Objects, found => new MapObject(found));

    /// <summary>What Auto measured of the clutter. Null for the paper's models, and in a map that release 1.0.0 saved.</summary>
    public ClutterMeasures? Clutter => Inner.Clutter is { } measures ? new(measures.Value) : null;

    /// <summary>Lone strong cells, such as targets, in range order. The paper's models look for none.</summary>
    public IReadOnlyList<int> Discretes => Inner.Discretes;

    /// <summary>All-zero cells, in range order.</summary>
    public IReadOnlyList<int> BlankedCells => Inner.BlankedCells;

    /// <summary>Whether Auto was told, or found, that power varies from cell to cell more than in Gaussian clutter.</summary>
    public bool Spiky => Inner.Spiky;

    /// <summary>The correlation between neighbouring cells that Auto allowed for; 0 for none.</summary>
    public double NeighbourCorrelation => Inner.NeighbourCorrelation;

    /// <summary>What a person should know before trusting the map.</summary>
    public IReadOnlyList<string> Warnings => Inner.Warnings;

    internal Core.ClutterMap Inner { get; }

    /// <summary>The region that holds a cell.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The map does not hold that cell.</exception>
    public MapRegion RegionAt(int cell) => new(Core.ClutterMapModule.regionAt(Inner, cell).OrThrow());

    /// <summary>
    /// The <paramref name="count"/> cells of the same region that are nearest to a cell, in range order, without the cell itself,
    /// its guard cells, objects, discretes and blanked cells. A short region gives fewer. <see cref="Covariance"/> estimates from them.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The map does not hold that cell, or a count is out of range.</exception>
    public IReadOnlyList<int> TrainingCells(int cell, int count, int guardPerSide = 0) =>
        Array.AsReadOnly(Core.ClutterMapModule.trainingCells(Inner, count, guardPerSide, cell).OrThrow());

    /// <summary>The map, in a line.</summary>
    public override string ToString() => Inner.ToString();

    /// <summary>Puts a saved map together again.</summary>
    /// <exception cref="ArgumentException">The parts contradict each other.</exception>
    internal static ClutterMap Restore(
        int channels,
        IEnumerable<MapRegion> regions,
        IEnumerable<MapEdge> edges,
        IEnumerable<MapWindow> windows,
        IEnumerable<MapObject> objects,
        ClutterMeasures? clutter,
        (int[] Discretes, int[] Blanked, bool Spiky, double Correlation, string[] Warnings) found) =>
        new(Core.ClutterMapModule.check(new(
            channels,
            [.. regions.Select(region => region.Inner)],
            [.. edges.Select(edge => edge.Inner)],
            [.. windows.Select(window => window.Inner)],
            new(found.Discretes, found.Blanked, found.Spiky, found.Correlation, found.Warnings),
            [.. objects.Select(item => item.Inner)],
            clutter is null ? null : FSharpOption<Core.ClutterMeasures>.Some(clutter.Inner))).OrThrow());
}
