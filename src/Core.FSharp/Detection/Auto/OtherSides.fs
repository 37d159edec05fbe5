/// A map may misplace an edge by a cell or two. Where the clutter beyond it has another shape, such a cell looks like a
/// target, so a detection beside an edge is checked against that clutter too.
module internal RadarClutter.Core.OtherSides

open System.Numerics

/// The most cells between a cell and an edge for the check to be made, beside the guard cells.
let private nearness: int = 2

/// A cell with more than this many times the other side's level is not of it.
let private mostLevel: float = 6.0

/// The range around a cell that other sides' cells are taken from.
let private around (setup: TestSetup) (cell: int) : CellRange =
    let reach =
        int (float (max 32 (2 * setup.Channels.Count)) * setup.Response.Inflation 1)

    {
        Start = max setup.Cells.Start (cell - reach)
        End = min setup.Cells.End (cell + reach + 1)
    }

let private beyondGuard (setup: TestSetup) (cell: int) (look: int) (cells: int[]) : LookCell[] =
    [|
        for other in cells do
            if abs (other - cell) > setup.Guard then
                { Look = look; Cell = other }
    |]

/// The cells of the regions that border on a cell, in its own look and in the nearest two: for each, those nearest to it.
let private sides (setup: TestSetup) (cell: int) : LookCell[] list =
    let own, held, around, nearest =
        setup.RegionHolding cell, setup.Cells, around setup cell, beyondGuard setup cell

    let ofArea (area: int option) =
        [|
            for look in 1 .. min 6 setup.Neighbours.Length do
                yield! nearest look (setup.Kin(look, area, around))
        |]

    [
        for beyond in [ own.Start - 1; own.End ] do
            if
                abs (beyond - cell) <= nearness + setup.Response.Guard + 1
                && beyond >= held.Start
                && beyond < held.End
            then
                let region = setup.RegionHolding beyond

                let cells =
                    Array.filter setup.Trains [| max region.Start around.Start .. min region.End around.End - 1 |]

                Array.append (nearest 0 cells) (ofArea (setup.AreaAt beyond))

        for neighbour in Array.truncate 2 setup.Neighbours do
            let area = neighbour.Map.RegionHolding(cell).Area

            if area <> setup.AreaAt cell then
                ofArea area
    ]
    |> List.filter (fun cells -> cells.Length >= 6)

/// Minus the log-likelihood of a cell with this whitened energy, at its likeliest level.
let private misfit (values: Scratch<float>) (loading: float) (energy: float) : float =
    let mutable sum = float values.Length * log (max 1e-200 energy)

    for i in 0 .. values.Length - 1 do
        sum <- sum + log (values[i] + loading)

    sum

/// The loaded covariance of some cells: its eigensystem and its loading.
let private estimate (frame: Frame) (setup: TestSetup) (training: LookCell[]) : struct (Hermitian.Eigensystem * float) =
    let samples =
        Channels.gather frame setup.Channels (Scratch.ofSpan frame (System.ReadOnlySpan training))

    let scatter, ones =
        RowProducts.square frame samples.Count, (Rows.create frame 1 samples.Length)[0]

    let cells = max 3.0 (float training.Length / setup.Response.Inflation 1)
    (RowProducts.reals ones).Span.Fill 1.0
    RowProducts.addScatter scatter (1.0 / float training.Length) ones samples
    let system = Hermitian.decompose frame scatter
    let struct (_, floor) = Loading.noiseFloor system.Values cells
    struct (system, Loading.choose system.Values cells floor)

let private whiten (setup: TestSetup) (system: Hermitian.Eigensystem) (loading: float) (vector: Complex[]) : Complex[] =
    BetweenBins.whiten (Loading.whitening setup.Channels system loading) vector

/// A cell's misfit to the covariance of some cells, or infinity if it is too strong for them.
let private misfitTo (setup: TestSetup) (cell: int) (training: LookCell[]) : float =
    use frame = Frame.Open()
    let struct (system, loading) = estimate frame setup training
    let white = whiten setup system loading (setup.Snapshot cell)
    let energy = (BetweenBins.dot white white).Real

    if energy <= mostLevel * float white.Length then
        misfit system.Values loading energy
    else
        infinity

/// Whether the range response mixes clutter of two shapes in a cell.
let private isMixed (setup: TestSetup) (map: ClutterMap) (cell: int) : bool =
    let guard = setup.Response.Guard

    map.Edges
    |> Seq.exists (fun edge -> not edge.Kind.IsPower && cell >= edge.Cell - guard && cell < edge.Cell + guard)

/// Whether a target along a vector is lost in the clutter of both sides together.
let private isLostInBoth (setup: TestSetup) (cell: int) (vector: Complex[]) : bool =
    use frame = Frame.Open()
    let near = around setup cell

    let training =
        [| near.Start .. near.End - 1 |]
        |> Array.filter setup.Trains
        |> beyondGuard setup cell 0

    training.Length >= 6
    && (let struct (system, loading) = estimate frame setup training
        let white = whiten setup system loading (setup.Snapshot cell)
        let matched = BetweenBins.along (whiten setup system loading vector) white
        let level = ((BetweenBins.dot white white).Real - matched) / float white.Length
        matched < -log setup.Rate * max 1.0 level)

/// Whether the clutter beyond some edge explains a member of a fold about as well as its own clutter and a target do.
/// `best` fits that target.
let explain (setup: TestSetup) (fold: Fold) (index: int) (cell: int) (best: unit -> BetweenBins.Fit) : bool =
    match if setup.Map.IsSome then sides setup cell else [] with
    | [] -> false
    | others ->
        let target, channels = best (), float setup.Channels.Count
        // The target takes one direction's share with it, and its amplitude and Doppler have to be paid for.
        let rest = max 1e-200 (fold.Energies[index] - target.Energy) + min target.Energy 1.0

        let own =
            misfit fold.System.Values fold.Loading rest
            + log (1.0 + target.Energy * channels / rest)
            + 3.0

        others |> List.exists (fun training -> misfitTo setup cell training < own)
        || (isMixed setup setup.Map.Value cell
            && isLostInBoth setup cell (BetweenBins.vector setup.Bank target))
