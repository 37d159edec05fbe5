namespace RadarClutter.Core

/// The cells that share one model of the clutter: part of a region, and cells borrowed from other looks.
[<NoEquality; NoComparison>]
type internal Stretch =
    {
        /// By look, and in range order within each. Those of the look under test come first.
        Places: Scratch<LookCell>
        /// Whether each place may be trained on.
        Trains: Scratch<bool>
        /// The cells of the look under test.
        Cells: CellRange
    }

/// Cuts a look into stretches.
module internal Stretches =
    /// A region with fewer independent cells than this cannot tell a target from its own clutter.
    let fewestCells: float = 8.0

    /// The cells on each side of an edge that may belong to the other side: the map's error, and the range response.
    let margin (plan: TestPlan) : int = 2 + plan.Response.Guard

    /// The cells that a stretch should have. Fewer than 256 tell too little of the texture, and more follow a drift less.
    let private size (plan: TestPlan) : int =
        let independent =
            match plan.PerSide with
            | Some side -> 2 * side
            | None -> System.Math.Clamp(8 * plan.Data.Channels, 256, 1024)

        int (float independent * plan.Response.Inflation 1) + 2 * plan.Guard

    /// A boundary may slant, so cells are borrowed from this far beyond the ends of a stretch.
    let private slant: int = 16

    /// Cells of the same area from the nearest looks, while these are well short of a stretch.
    let private borrowed (plan: TestPlan) (cells: CellRange) : LookCell[] =
        let lent, area = ResizeArray<LookCell>(), plan.AreaAt cells.Start

        for look in 1 .. plan.Neighbours.Length do
            if area.IsSome && 3 * (cells.Length + lent.Count) < 2 * size plan then
                for cell in plan.Lend look ((=) area) (plan.Within(cells, slant)) do
                    lent.Add { Look = look; Cell = cell }

        lent.ToArray()

    /// The map's regions that are long enough to train themselves, or else the whole look. The others may be targets.
    let regions (plan: TestPlan) : CellRange[] =
        let all = ResizeArray [ plan.RegionHolding plan.Cells.Start ]

        while all[all.Count - 1].End < plan.Cells.End do
            all.Add(plan.RegionHolding all[all.Count - 1].End)

        let isShort (cells: CellRange) =
            let needed = fewestCells * plan.Response.Inflation 1
            let mutable own, cell = 0.0, cells.Start

            while own < needed && cell < cells.End do
                own <- own + (if plan.Trains cell then 1.0 else 0.0)
                cell <- cell + 1

            own < needed && own + float (borrowed plan cells).Length < 2.0 * needed

        all.RemoveAll isShort |> ignore
        if all.Count = 0 then [| plan.Cells |] else all.ToArray()

    /// A region in equal parts of about the size of a stretch.
    let parts (plan: TestPlan) (region: CellRange) : CellRange[] =
        let count = max 1 ((region.Length + size plan / 2) / size plan)

        let bound (part: int) =
            region.Start + int (int64 region.Length * int64 part / int64 count)

        Array.init count (fun part ->
            {
                Start = bound part
                End = bound (part + 1)
            })

    let private ofCells (frame: Frame) (cells: CellRange) (trains: int -> bool) (lent: LookCell[]) : Stretch =
        let count = cells.Length + lent.Length

        let places, marks =
            Scratch.create<LookCell> frame count, Scratch.create<bool> frame count

        marks.Span.Fill true
        System.ReadOnlySpan(lent).CopyTo(places.Span.Slice cells.Length)

        for k in 0 .. cells.Length - 1 do
            places[k] <- { Look = 0; Cell = cells.Start + k }
            marks[k] <- trains (cells.Start + k)

        {
            Places = places
            Trains = marks
            Cells = cells
        }

    /// The stretch that trains on a part of a region, and tests these cells.
    let ofPart (frame: Frame) (plan: TestPlan) (part: CellRange) (tested: CellRange) : Stretch =
        ofCells
            frame
            tested
            (fun cell -> cell >= part.Start && cell < part.End && plan.Trains cell)
            (borrowed plan part)

    /// The stretch of some cells of the look under test alone.
    let ofOwn (frame: Frame) (plan: TestPlan) (cells: CellRange) : Stretch = ofCells frame cells plan.Trains [||]

    /// The looks on each side whose edges count as near.
    let private nearLooks: int = 2

    /// Whether a cell may hold the clutter of two regions: by the range response if it is within reach of an edge, or since an adjacent look has another
    /// area there.
    let mayMix (plan: TestPlan) (reach: int) (cell: int) : bool =
        let guard, region =
            (if plan.Response.IsIndependent then 0 else reach), plan.RegionHolding cell

        (region.Start > plan.Cells.Start && cell < region.Start + guard)
        || (region.End < plan.Cells.End && cell >= region.End - guard)
        || plan.Neighbours
           |> Array.truncate nearLooks
           |> Array.exists (fun other -> other.Map.RegionHolding(cell).Area <> plan.AreaAt cell)

    /// Whether the edges near a cell are steps of power, and there is one.
    let differsInPowerAlone (plan: TestPlan) (cell: int) : bool =
        let near =
            plan.Map
            |> Option.fold
                (fun _ map ->
                    map.Edges
                    |> Seq.filter (fun edge -> abs (edge.Cell - cell) <= margin plan)
                    |> Seq.toList)
                []

        not near.IsEmpty && near |> List.forall _.Kind.IsPower

    /// The stretch that trains on all that lies around a cell, whatever its region.
    let around (frame: Frame) (plan: TestPlan) (cell: int) : Stretch =
        let reach =
            int (
                float (System.Math.Clamp(plan.Data.Channels, 24, 64))
                * plan.Response.Inflation 1
            )

        let cells = plan.Within({ Start = cell; End = cell + 1 }, reach)
        let isApart (other: int) = abs (other - cell) > plan.Guard

        [|
            for look in 1 .. min (2 * nearLooks) plan.Neighbours.Length do
                for other in plan.Lend look (fun _ -> true) cells do
                    if isApart other then
                        { Look = look; Cell = other }
        |]
        |> ofCells frame cells (fun other -> isApart other && plan.Trains other)
