namespace RadarClutter.Core

open System
open System.Collections.Generic

/// A run of cells with one kind of clutter. Its estimates leave out discretes and blanked cells. Immutable.
[<Sealed>]
type MapRegion internal (cells: CellRange, powerDb: float, noisePower: float, clutterEigenvalues: float[]) =
    /// Every cell from one edge to the next, discretes and blanked cells included.
    member _.Cells: CellRange = cells

    /// The mean power of one sample, in dB of the data's own units.
    member _.PowerDb: float = powerDb

    /// The noise power in one channel.
    member _.NoisePower: float = noisePower

    /// The power that the clutter adds to the noise along each of its directions, largest first.
    member _.ClutterEigenvalues: IReadOnlyList<float> = Array.AsReadOnly clutterEigenvalues

    /// The number of the clutter's directions; 0 for white noise.
    member _.Rank: int = clutterEigenvalues.Length

/// The place where one region ends and the next begins. Immutable.
[<Sealed>]
type MapEdge internal (cell: int, sizeDb: float, kind: Variation, strength: float) =
    /// The first cell of the later region.
    member _.Cell: int = cell

    /// The later region's power over the earlier one's, in dB; negative where power falls with range.
    member _.SizeDb: float = sizeDb

    /// How the two regions differ. Model 1 always says directional, and Model 2 arbitrary.
    member _.Kind: Variation = kind

    /// The evidence over its threshold, so at least 1. For the paper's models it is the share of the windows' votes over
    /// one half, so at most 2.
    member _.Strength: float = strength

/// What one position of the paper's sliding window said. Immutable.
[<Sealed>]
type MapWindow internal (cut: CellRange, hypothesis: Hypothesis, edges: int[], trainingCells: int[]) =
    /// The cells under test at this position.
    member _.Cut: CellRange = cut

    /// The hypothesis with the least score.
    member _.Hypothesis: Hypothesis = hypothesis

    /// The edges that this window voted for.
    member _.Edges: IReadOnlyList<int> = Array.AsReadOnly edges

    /// The window's training cells that share the CUT's covariance.
    member _.TrainingCells: IReadOnlyList<int> = Array.AsReadOnly trainingCells

/// One range profile, cut into homogeneous regions. It holds no samples. Immutable.
[<Sealed>]
type ClutterMap
    internal (channels: int, regions: MapRegion[], edges: MapEdge[], windows: MapWindow[], findings: Findings) =
    /// The length of each cell's vector in the profile that was mapped.
    member _.Channels: int = channels

    /// The cells that were mapped.
    member _.Cells: CellRange =
        {
            Start = regions[0].Cells.Start
            End = regions[regions.Length - 1].Cells.End
        }

    /// The regions in range order. Each cell lies in exactly one.
    member _.Regions: IReadOnlyList<MapRegion> = Array.AsReadOnly regions

    /// The edges in range order: edge i lies between regions i and i + 1.
    member _.Edges: IReadOnlyList<MapEdge> = Array.AsReadOnly edges

    /// Each position of the sliding window of the paper's models. Empty for Auto, which has no window.
    member _.Windows: IReadOnlyList<MapWindow> = Array.AsReadOnly windows

    /// Lone strong cells, such as targets, in range order. The paper's models look for none.
    member _.Discretes: IReadOnlyList<int> = Array.AsReadOnly findings.Discretes

    /// All-zero cells, in range order.
    member _.BlankedCells: IReadOnlyList<int> = Array.AsReadOnly findings.Blanked

    /// Whether Auto was told, or found, that power varies from cell to cell more than in Gaussian clutter.
    member _.Spiky: bool = findings.Spiky

    /// The correlation between neighbouring cells that Auto allowed for; 0 for none.
    member _.NeighbourCorrelation: float = findings.NeighbourCorrelation

    /// What a person should know before trusting the map.
    member _.Warnings: IReadOnlyList<string> = Array.AsReadOnly findings.Warnings

    member internal _.Findings: Findings = findings

    /// Whether a cell may be trained on.
    member internal _.IsOrdinary(cell: int) : bool =
        Array.BinarySearch(findings.Discretes, cell) < 0
        && Array.BinarySearch(findings.Blanked, cell) < 0

    member internal _.RegionHolding(cell: int) : MapRegion =
        let mutable low, high = 0, regions.Length - 1

        while low < high do
            let middle = (low + high) / 2

            if cell < regions[middle].Cells.End then
                high <- middle
            else
                low <- middle + 1

        regions[low]

module internal LeftOut =
    /// Whether a cell is neither a discrete nor blanked.
    let isOrdinary (findings: Findings) (cell: int) : bool =
        Array.BinarySearch(findings.Discretes, cell) < 0
        && Array.BinarySearch(findings.Blanked, cell) < 0

/// Looks things up in a map.
module ClutterMap =
    /// The region that holds a cell.
    let regionAt (map: ClutterMap) (cell: int) : Result<MapRegion, ClutterError> =
        if cell >= map.Cells.Start && cell < map.Cells.End then
            Ok(map.RegionHolding cell)
        else
            ClutterError.fail
                ErrorKind.DoesNotFit
                $"The map has cells {map.Cells.Start}:{map.Cells.End}, and cell {cell} is not among them. Choose one that is."

    /// Walks outwards from a cell, the nearer range first at each distance, until it has enough or runs out.
    let internal nearest (findings: Findings) (within: CellRange) (count: int) (guard: int) (cell: int) : int[] =
        let reach = max (cell - within.Start) (within.End - 1 - cell)
        let found = ResizeArray(min count within.Length)
        let mutable distance = min guard reach + 1

        let consider (candidate: int) =
            if
                found.Count < count
                && candidate >= within.Start
                && candidate < within.End
                && LeftOut.isOrdinary findings candidate
            then
                found.Add candidate

        while found.Count < count && distance <= reach do
            consider (cell - distance)
            consider (cell + distance)
            distance <- distance + 1

        found.Sort()
        found.ToArray()

    /// The `count` cells of the same region that are nearest to a cell, in range order, without the cell itself, its
    /// guard cells, discretes and blanked cells. A short region gives fewer. A tie goes to the lower cell.
    let trainingCells (map: ClutterMap) (count: int) (guardPerSide: int) (cell: int) : Result<int[], ClutterError> =
        if count < 1 || guardPerSide < 0 then
            ClutterError.fail
                ErrorKind.InvalidOption
                $"{count} training cells and {guardPerSide} guard cells a side were asked for. Ask for at least 1 and 0."
        else
            regionAt map cell
            |> Result.map (fun region -> nearest map.Findings region.Cells count guardPerSide cell)

    /// Checks what the other functions rely on, in a map that was put together from saved parts.
    let internal check (map: ClutterMap) : Result<ClutterMap, ClutterError> =
        let spans = [| for region in map.Regions -> region.Cells |]

        let fault (what: string) =
            ClutterError.fail ErrorKind.InvalidShape what

        let inOrder (cells: int[]) =
            cells
            |> Array.forall (fun cell -> cell >= map.Cells.Start && cell < map.Cells.End)
            && cells |> Array.pairwise |> Array.forall (fun (one, next) -> one < next)

        if map.Channels < 1 || spans.Length = 0 then
            fault "It needs at least one channel and one region."
        elif
            spans |> Array.exists (fun span -> span.Start < 0 || span.End <= span.Start)
            || spans
               |> Array.pairwise
               |> Array.exists (fun (one, next) -> one.End <> next.Start)
            || map.Cells.End > Int32.MaxValue / 2
        then
            fault "Each region must hold a cell, and start where the one before it ends."
        elif [| for edge in map.Edges -> edge.Cell |] <> Array.map _.Start spans[1..] then
            fault "The edges must lie where the regions meet."
        elif not (inOrder map.Findings.Discretes && inOrder map.Findings.Blanked) then
            fault "Discretes and blanked cells must lie inside the regions, in range order."
        else
            Ok map
