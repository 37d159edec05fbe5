/// Searches a window for its layout, once the discretes are out of the way.
module internal RadarClutter.Core.WindowSearch

open MathNet.Numerics.Distributions

/// The search of one set of usable cells.
[<Struct; NoEquality; NoComparison>]
type Outcome =
    {
        WhitenedCells: WhitenedCells
        Search: EndRegions
        /// The correlation between neighbours that the data shows, and the one that was allowed for.
        Measured: float
        Correlation: float
        /// One for each hypothesis.
        Candidates: Scratch<Layouts.Candidate>
        Winner: int
    }

let private search (frame: Frame) (options: AutoOptions) (window: Window) (features: WhitenedCells) : Outcome =
    let measured = WhitenedCells.correlation features
    let correlation = defaultArg options.NeighbourCorrelation measured

    let search =
        EndRegions.prepare frame options correlation features (LiveCells.positions features.Cells window.Cells.Cut)

    let candidates = Scratch.create frame Layouts.hypotheses.Length
    let mutable winner = 0

    for index in 0 .. candidates.Length - 1 do
        candidates[index] <- Layouts.estimate &search Layouts.hypotheses[index]

        if candidates[index].Evidence.Surplus > candidates[winner].Evidence.Surplus then
            winner <- index

    {
        WhitenedCells = features
        Search = search
        Measured = measured
        Correlation = correlation
        Candidates = candidates
        Winner = winner
    }

let private leavesCutApart (outcome: inref<Outcome>) : bool =
    let winner = outcome.Candidates[outcome.Winner]
    winner.Before + winner.After = outcome.Search.Secondary

/// The positions from the first to the last cell of the CUT's group.
let private ownRun (outcome: inref<Outcome>) : CellRange =
    let winner = outcome.Candidates[outcome.Winner]

    if leavesCutApart &outcome then
        outcome.Search.Cut
    else
        {
            Start = winner.Before
            End = outcome.Search.Count - winner.After
        }

/// The features of the cells that are not marked, if some are and enough are left.
let private without
    (frame: Frame)
    (rank: int option)
    (window: Window)
    (marks: Scratch<bool>)
    (features: WhitenedCells)
    : WhitenedCells voption =
    let cells = Discretes.without frame marks features.Cells

    if cells.Length < features.Count && LiveCells.areEnough window cells then
        ValueSome(WhitenedCells.ofBasis frame rank (Eigenbasis.ofCells frame window.Profile window.Scale cells))
    else
        ValueNone

/// Searches without the discretes. Each one that goes may uncover another, for a few rounds.
let private searchCleared
    (frame: Frame)
    (options: AutoOptions)
    (rank: int option)
    (window: Window)
    (start: WhitenedCells)
    : Outcome =
    let mutable features = start
    let mutable roundsLeft = Discretes.Rounds

    while roundsLeft > 0 do
        let marks = Scratch.create<bool> frame features.Count
        Discretes.mark options.Clutter features marks

        match without frame rank window marks features with
        | ValueSome fewer ->
            features <- fewer
            roundsLeft <- roundsLeft - 1
        | ValueNone -> roundsLeft <- 0

    search frame options window features

/// The chance that, in one power, some cell under test is suspected of holding a target that it lacks. Higher values cost
/// sensitivity to a partially homogeneous window, and lower ones let faint targets through: see the sensitivity study.
[<Literal>]
let private Suspicion: float = 0.02

/// Marks the cell under test that stands furthest above the others in any power, if one does. Two neighbours on each side
/// count among the others for a single cell, and for the floor, which clutter leaves alone.
///
/// The cube root of a gamma variable of shape m is near normal, with a relative variance of 1 / 9m.
let private markSuspect (features: WhitenedCells) (cut: CellRange) (marks: Scratch<bool>) : unit =
    let mutable suspect = -1

    let mutable furthest =
        -Normal.InvCDF(0.0, 1.0, Suspicion / float (max 1 cut.Length))

    for lane in 0 .. (if features.Tests.HasFloor then 2 else 1) do
        let reach = if cut.Length = 1 || lane = 2 then 2 else 0

        let first, last =
            max 0 (cut.Start - reach), min features.Count (cut.End + reach) - 1

        let others = float (last - first)
        let mutable sum = 0.0

        for k in first..last do
            sum <- sum + features.Powers[k][lane]

        for k in cut.Start .. cut.End - 1 do
            let power = features.Powers[k][lane]
            let excess = System.Math.Cbrt(power * others / (sum - power)) - 1.0
            let deviations = excess * sqrt (9.0 * features.Shapes[lane] / (1.0 + 1.0 / others))

            if deviations > furthest then
                suspect <- k
                furthest <- deviations

    if suspect >= 0 then
        marks[suspect] <- true

/// No training cell is given up for the sake of one strong cell under test, which may be a target too faint to be a discrete.
let private withoutFaintTarget
    (frame: Frame)
    (options: AutoOptions)
    (rank: int option)
    (window: Window)
    (outcome: Outcome)
    : Outcome =
    if leavesCutApart &outcome then
        let marks = Scratch.create<bool> frame outcome.WhitenedCells.Count
        markSuspect outcome.WhitenedCells outcome.Search.Cut marks

        match without frame rank window marks outcome.WhitenedCells with
        | ValueSome fewer ->
            let retried = search frame options window fewer
            if leavesCutApart &retried then outcome else retried
        | ValueNone -> outcome
    else
        outcome

/// Discretes are looked for before the search, which they would mislead, and again within the regions that it finds.
let settle (frame: Frame) (options: AutoOptions) (rank: int option) (window: Window) (basis: Eigenbasis) : Outcome =
    let outcome =
        searchCleared frame options rank window (WhitenedCells.ofBasis frame rank basis)

    let features, own = outcome.WhitenedCells, ownRun &outcome
    let marks = Scratch.create<bool> frame features.Count
    Discretes.markInRegions options.Clutter features own marks

    match without frame rank window marks features with
    | ValueSome fewer -> searchCleared frame options rank window fewer
    | ValueNone -> outcome
    |> withoutFaintTarget frame options rank window
