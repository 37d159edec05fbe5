/// Solves the groups of one window for Model 2.
module internal RadarClutter.Core.WindowSpectra

#nowarn "9"

let private allocate (frame: Frame) (snapshots: Snapshots) (rank: int) : Spectra =
    let size = Spectrum.Size rank
    let columns = snapshots.Side - rank + 1

    {
        Channels = snapshots.Channels
        Rank = rank
        Secondary = snapshots.Secondary
        Images = snapshots.Images
        Cells = snapshots.Images * snapshots.Count
        Primary = Spectrum(frame.Zeros size)
        Firsts = frame.Zeros(size * (snapshots.Secondary + 1))
        Lasts = frame.Zeros(size * (snapshots.Secondary + 1))
        Owns = frame.Zeros(size * columns * (columns + 1))
        StepBefore = size * columns
        StepAfter = size
        Skipped = rank - 1
    }

let inline private askFirst (solver: byref<GroupSolver>) (count: int) (spectrum: Spectrum) : unit =
    if not spectrum.IsKnown then
        GroupSolver.first &solver count spectrum

let inline private askLast (solver: byref<GroupSolver>) (count: int) (spectrum: Spectrum) : unit =
    if not spectrum.IsKnown then
        GroupSolver.last &solver count spectrum

let inline private askOwn (solver: byref<GroupSolver>) (before: int) (after: int) (spectrum: Spectrum) : unit =
    if not spectrum.IsKnown then
        GroupSolver.own &solver before after spectrum

/// Asks for the unknown groups of every hypothesis but that of two edges.
let private askFewEdges (solver: byref<GroupSolver>) (spectra: inref<Spectra>) : unit =
    let rank, side, secondary = spectra.Rank, spectra.Secondary / 2, spectra.Secondary

    for count in rank .. secondary - rank do
        askFirst &solver count (spectra.First count)
        askLast &solver count (spectra.Last count)

    askFirst &solver secondary (spectra.First secondary)
    askOwn &solver side side spectra.Primary
    askOwn &solver 0 0 (spectra.Own(0, 0))

    for count in rank..side do
        askOwn &solver count 0 (spectra.Own(count, 0))

        if count < side then
            askOwn &solver 0 count (spectra.Own(0, count))

let private askTwoEdges (solver: byref<GroupSolver>) (spectra: Spectra) : unit =
    let rank, side = spectra.Rank, spectra.Secondary / 2

    for before in rank..side do
        let mutable own = spectra.Own(before, rank)

        for after in rank .. side - 1 do
            askOwn &solver before after own
            own <- own.Moved spectra.StepAfter

/// Solves every group whose spectrum is not yet known.
let complete (frame: Frame) (snapshots: Snapshots) (spectra: Spectra) : unit =
    let mutable solver = GroupSolver.create frame snapshots spectra.Rank
    askFewEdges &solver &spectra
    askTwoEdges &solver spectra
    GroupSolver.flush &solver

/// Whether there are enough two-edge layouts, each much dearer to solve than to bound, and a gap under the clutter.
let private isWorthBounding (snapshots: Snapshots) (spectra: inref<Spectra>) : bool =
    let channels, rank, pooled = float spectra.Channels, spectra.Rank, spectra.Own(0, 0)

    let order =
        min channels (float (snapshots.Images * (snapshots.Side + snapshots.Primary)))

    snapshots.Side - rank >= 6
    && channels * float (rank * rank) < order * order * order
    && channels * float rank * float spectra.Cells < 4e6
    && pooled.Cells * pooled.Power(rank - 1) > 3.0 * pooled.Beyond

/// Solves the two-edge layouts whose ceilings reach a level.
let private solveReaching
    (solver: byref<GroupSolver>)
    (spectra: inref<Spectra>)
    (ceilings: nativeptr<float>)
    (level: float)
    : unit =
    let rank, side = spectra.Rank, spectra.Secondary / 2

    for before in rank..side do
        let row = ceilings +> Ceilings.rowLength &spectra * (before - rank)

        for column in 0 .. side - rank - 1 do
            // A ceiling that is not a number rules nothing out.
            let ruledOut = get row column < level

            if not ruledOut then
                askOwn &solver before (side - 1 - column) (spectra.Own(before, side - 1 - column))

    GroupSolver.flush &solver

/// Solves the layouts with the highest ceilings, and then any other that may still match the best of those.
let private solveContenders (frame: Frame) (solver: byref<GroupSolver>) (spectra: Spectra) : unit =
    let rank, side = spectra.Rank, spectra.Secondary / 2
    let ceilings = Ceilings.compute frame solver.Snapshots spectra
    let mutable highest = -infinity

    for before in rank..side do
        let row = ceilings +> Ceilings.rowLength &spectra * (before - rank)

        for column in 0 .. side - rank - 1 do
            if get row column > highest && get row column < infinity then
                highest <- get row column

    let level = highest - 1.5
    solveReaching &solver &spectra ceilings level
    let reached = (Model2Search.estimate spectra Paper.Model2.Hypothesis.TwoEdges).Value

    if reached < level then
        solveReaching &solver &spectra ceilings reached

/// The spectra of a window's groups, in the frame's memory. Two-edge layouts that are proved to lose are left out.
let solve (frame: Frame) (snapshots: Snapshots) (rank: int) : Spectra =
    let spectra = allocate frame snapshots rank
    let mutable solver = GroupSolver.create frame snapshots rank
    askFewEdges &solver &spectra
    GroupSolver.flush &solver

    if isWorthBounding snapshots &spectra then
        solveContenders frame &solver spectra
    else
        askTwoEdges &solver spectra
        GroupSolver.flush &solver

    spectra

/// Solves a layout's groups again from their cells, which keeps a noise floor exact however strong the clutter is.
let refine (snapshots: Snapshots) (spectra: Spectra) (layout: Layout) : unit =
    for place in 0..2 do
        let struct (first, count) = Snapshots.group &snapshots layout place

        let spectrum =
            match place with
            | 0 -> spectra.First layout.Before
            | 1 -> spectra.Holding layout
            | _ -> spectra.Last layout.After

        if count > 0 then
            SingularValues.solve snapshots.Channels spectra.Rank first count spectrum
