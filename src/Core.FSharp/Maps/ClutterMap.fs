namespace RadarClutter.Core

open System
open System.Collections.Generic

/// One range profile, cut into regions that each hold one kind of clutter. It holds no samples. Immutable.
[<Sealed>]
type ClutterMap
    internal
    (
        channels: int,
        regions: MapRegion[],
        edges: MapEdge[],
        windows: MapWindow[],
        findings: Findings,
        objects: MapObject[],
        clutter: ClutterMeasures option
    ) =
    let objectStarts: int[] = objects |> Array.map _.Cells.Start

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

    /// Short strong runs of cells, in range order. The paper's models look for none.
    member _.Objects: IReadOnlyList<MapObject> = Array.AsReadOnly objects

    /// What Auto measured of the clutter. `None` for the paper's models, and in a map that release 1.0.0 saved.
    member _.Clutter: ClutterMeasures option = clutter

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

    /// The map, in a line.
    override this.ToString() : string =
        FormattableString.Invariant
            $"map of cells {this.Cells.Start}:{this.Cells.End}: regions {regions.Length}, objects {objects.Length}, discretes {findings.Discretes.Length}"

    member internal _.Findings: Findings = findings

    /// The range response that was allowed for.
    member internal _.Response: RangeResponse option = clutter |> Option.map _.Response

    /// Whether a cell may be trained on.
    member internal _.IsOrdinary(cell: int) : bool =
        Array.BinarySearch(findings.Discretes, cell) < 0
        && Array.BinarySearch(findings.Blanked, cell) < 0
        && (let index = Array.BinarySearch(objectStarts, cell)
            index < 0 && (index = -1 || cell >= objects[~~~index - 1].Cells.End))

    member internal _.RegionHolding(cell: int) : MapRegion =
        let mutable low, high = 0, regions.Length - 1

        while low < high do
            let middle = (low + high) / 2

            if cell < regions[middle].Cells.End then
                high <- middle
            else
                low <- middle + 1

        regions[low]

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
    let internal nearest (isOrdinary: int -> bool) (within: CellRange) (count: int) (guard: int) (cell: int) : int[] =
        let reach = max (cell - within.Start) (within.End - 1 - cell)
        let found = ResizeArray(min count within.Length)
        let mutable distance = min guard reach + 1

        let consider (candidate: int) =
            if
                found.Count < count
                && candidate >= within.Start
                && candidate < within.End
                && isOrdinary candidate
            then
                found.Add candidate

        while found.Count < count && distance <= reach do
            consider (cell - distance)
            consider (cell + distance)
            distance <- distance + 1

        found.Sort()
        found.ToArray()

    /// The `count` cells of the same region that are nearest to a cell, in range order, without the cell itself, its
    /// guard cells, objects, discretes and blanked cells. A short region gives fewer. A tie goes to the lower cell.
    let trainingCells (map: ClutterMap) (count: int) (guardPerSide: int) (cell: int) : Result<int[], ClutterError> =
        if count < 1 || guardPerSide < 0 then
            ClutterError.fail
                ErrorKind.InvalidOption
                $"{count} training cells and {guardPerSide} guard cells a side were asked for. Ask for at least 1 and 0."
        else
            regionAt map cell
            |> Result.map (fun region -> nearest map.IsOrdinary region.Cells count guardPerSide cell)

    /// Checks what the other functions rely on, in a map that was put together from saved parts.
    let internal check (map: ClutterMap) : Result<ClutterMap, ClutterError> =
        let spans = [| for region in map.Regions -> region.Cells |]

        let fault (what: string) =
            ClutterError.failPlain ErrorKind.InvalidShape what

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
        elif
            not (
                inOrder
                    [|
                        for found in map.Objects do
                            yield! [ found.Cells.Start; found.Cells.End - 1 ]
                    |]
            )
        then
            fault "Objects must lie inside the regions, in range order, and hold two cells or more."
        elif
            map.Response
            |> Option.exists (fun response ->
                response.Correlations.Length > 100
                || response.Correlations |> Array.exists (fun value -> value < 0.0 || value >= 1.0))
        then
            fault "The range response must be at most 100 correlations, each from 0 to below 1."
        else
            Ok map
