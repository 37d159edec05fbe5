/// Searches a window for its layout, once the discretes are out of the way.
module internal RadarClutter.Core.WindowSearch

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

/// The positions from the first to the last cell of the CUT's group.
let private ownRun (outcome: inref<Outcome>) : CellRange =
    let winner = outcome.Candidates[outcome.Winner]

    if winner.Before + winner.After = outcome.Search.Secondary then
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
