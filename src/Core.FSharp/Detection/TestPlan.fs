namespace RadarClutter.Core

/// Which cells may be trained on.
module internal Training =
    /// Whether a cell with this scaled energy is neither blank nor beyond arithmetic.
    let isLive (energy: float) : bool = energy >= 1e-100 && energy < 1e100

    /// Whether a map lets a cell be trained on. That of an earlier scan does not know which cells are blanked now.
    let allows (map: ClutterMap) (cell: int) : bool =
        map.IsOrdinary cell
        || System.Array.BinarySearch(map.Findings.Blanked, cell) >= 0

/// A look beside the one under test, whose cells of the same area may be trained on.
[<NoEquality; NoComparison>]
type internal Neighbour =
    {
        Map: ClutterMap
        /// Is read only if cells are borrowed. `None` if it cannot be read.
        Profile: Lazy<Profile option>
    }

/// All that the tests of one look share. It lives as long as the frame that it was made in.
[<NoEquality; NoComparison>]
type internal TestPlan =
    {
        Data: Observation
        Cells: CellRange
        Rate: float
        /// The training cells a side, if the user chose them.
        PerSide: int option
        Map: ClutterMap option
        Response: RangeResponse
        /// The user's guard cells, or those that the response needs if they are more.
        Guard: int
        /// Whether each cell holds data.
        Live: Scratch<bool>
        /// Whether the data spans anything of each bin's vector.
        Testable: Scratch<bool>
        /// Nearest first. The first is look 1 of a `LookCell`.
        Neighbours: Neighbour[]
        /// The cells of a neighbouring look, within some range, that may be trained on and whose area is wanted.
        Lend: int -> (int option -> bool) -> CellRange -> int[]
        Tally: Tally
    }

    /// −ln of the rate.
    member this.Threshold: float = -log this.Rate

    /// Whether a cell holds data, and the map lets it be trained on.
    member this.Trains(cell: int) : bool =
        this.Live[cell - this.Cells.Start]
        && (this.Map.IsNone || Training.allows this.Map.Value cell)

    /// The part of a cell's region that the look holds, or all of it without a map.
    member this.RegionHolding(cell: int) : CellRange =
        match this.Map with
        | None -> this.Cells
        | Some map -> this.Within(map.RegionHolding(cell).Cells, 0)

    /// The area of a cell, if the map is of a joined scan.
    member this.AreaAt(cell: int) : int option =
        this.Map |> Option.bind (fun map -> map.RegionHolding(cell).Area)

    /// Some cells with a margin on each side, as far as the look holds them.
    member this.Within(cells: CellRange, margin: int) : CellRange =
        {
            Start = max this.Cells.Start (cells.Start - margin)
            End = min this.Cells.End (cells.End + margin)
        }
