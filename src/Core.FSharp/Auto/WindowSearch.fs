/// Searches a window for its layout, once the discretes are out of the way.
module internal RadarClutter.Core.WindowSearch

/// The search of one set of usable cells.
[<Struct; NoEquality; NoComparison>]
type Outcome =
    {
        Features: Features
        Search: Search
        /// The correlation between neighbours that the data shows, and the one that was allowed for.
        Measured: float
        Correlation: float
        /// One for each hypothesis.
        Candidates: Scratch<Layouts.Candidate>
        Winner: int
    }

let private search (frame: Frame) (options: AutoOptions) (window: Window) (features: Features) : Outcome =
    let measured = Features.correlation features
    let correlation = defaultArg options.NeighbourCorrelation measured

    let search =
        Search.prepare frame options correlation features (Usable.positions features.Cells window.Cells.Cut)

    let candidates = Scratch.create frame Layouts.hypotheses.Length
    let mutable winner = 0

    for index in 0 .. candidates.Length - 1 do
        candidates[index] <- Layouts.estimate &search Layouts.hypotheses[index]

        if candidates[index].Evidence.Surplus > candidates[winner].Evidence.Surplus then
            winner <- index

    {
        Features = features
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

/// Discretes are looked for before the search, which they would mislead, and again within the regions that it finds.
let rec settle
    (frame: Frame)
    (options: AutoOptions)
    (rank: int option)
    (window: Window)
    (roundsLeft: int)
    (pool: Pool)
    : Outcome =
    let features = Features.ofPool frame rank pool
    let marks = Scratch.create<bool> frame features.Count

    let inline again () =
        let cells = Discretes.without frame marks features.Cells

        if roundsLeft > 0 && Usable.areEnough window cells then
            let pool = Pool.ofCells frame window.Profile window.Scale cells
            ValueSome(settle frame options rank window (roundsLeft - 1) pool)
        else
            ValueNone

    let all = { Start = 0; End = features.Count }

    match
        (if Discretes.mark options.Clutter 2 features all marks > 0 then
             again ()
         else
             ValueNone)
    with
    | ValueSome outcome -> outcome
    | ValueNone ->
        let outcome = search frame options window features
        let own = ownRun &outcome

        let hidden =
            Discretes.markInRegion options.Clutter 2 features { all with End = own.Start } marks
            + Discretes.markInRegion options.Clutter 2 features own marks
            + Discretes.markInRegion options.Clutter 2 features { all with Start = own.End } marks

        if hidden > 0 then
            ValueOption.defaultValue outcome (again ())
        else
            outcome
