/// Auto's five hypotheses, and the search for the best layout of each.
module internal RadarClutter.Core.Layouts

open System

/// What the reference window may look like. Each foreign region differs by whichever variation suits it best.
[<RequireQualifiedAccess; Struct>]
type Hypothesis =
    | Homogeneous
    | PartiallyHomogeneous
    | OneEdge
    | TwoEdges
    | HeterogeneousEdge

let hypotheses: Hypothesis[] =
    [|
        Hypothesis.Homogeneous
        Hypothesis.PartiallyHomogeneous
        Hypothesis.OneEdge
        Hypothesis.TwoEdges
        Hypothesis.HeterogeneousEdge
    |]

/// The usable cells of a window, ready to be searched. Positions count them in range order.
[<Struct; NoEquality; NoComparison>]
type Search =
    {
        Sums: RunningSums
        Scales: Scales
        /// The positions of the cells under test.
        Cut: CellRange
        Count: int
        /// For a region whose edge is searched for.
        OfEdge: Thresholds
        /// For the cells under test against training cells.
        OfCut: Thresholds
        Whole: Misfit
        /// The regions of the first cells, by their number, and those of the last.
        Firsts: Scratch<EndRegion>
        Lasts: Scratch<EndRegion>
    }

    member this.Leading: int = this.Cut.Start
    member this.Lagging: int = this.Count - this.Cut.End

/// A foreign region at one end of the window, against all the other cells.
and [<Struct; NoEquality; NoComparison>] EndRegion =
    {
        Region: Misfit
        Rest: Misfit
        Evidence: Evidence
    }

/// The first `Before` training cells are one foreign region, and the last `After` another.
[<Struct>]
type Candidate =
    {
        Before: int
        After: int
        Evidence: Evidence
    }

let private impossible: Candidate =
    {
        Before = 0
        After = 0
        Evidence =
            {
                Amount = 0.0
                Threshold = Double.PositiveInfinity
                Parameters = 0
            }
    }

/// Whether the window has room for a hypothesis's regions.
let isPossible (candidate: Candidate) : bool =
    Double.IsFinite candidate.Evidence.Threshold

let inline private better (before: int) (after: int) (evidence: Evidence) (best: Candidate) : Candidate =
    if evidence.Surplus > best.Evidence.Surplus then
        {
            Before = before
            After = after
            Evidence = evidence
        }
    else
        best

let inline private weigh
    (search: inref<Search>)
    (thresholds: inref<Thresholds>)
    (whole: Misfit)
    (first: Misfit)
    (second: Misfit)
    (other: Misfit)
    : Evidence =
    let cut =
        {
            Whole = whole
            First = first
            Second = second
            Other = other
        }

    Evidence.weigh &search.Scales &thresholds &cut

let private endRegion (search: inref<Search>) (region: Misfit) (rest: Misfit) : EndRegion =
    {
        Region = region
        Rest = rest
        Evidence = weigh &search &search.OfEdge search.Whole region rest Unchecked.defaultof<Misfit>
    }

/// Of the false-alarm rate, edges get 68% and the partially homogeneous layout 20%. The rest is for pairs of regions
/// that pass together though neither does alone.
let prepare (frame: Frame) (options: AutoOptions) (correlation: float) (features: Features) (cut: CellRange) : Search =
    let count, sums = features.Count, Misfit.runningSums frame features
    let leading, lagging = min cut.Start (count - 1), min (count - cut.End) (count - 1)

    let search =
        {
            Sums = sums
            Scales = Evidence.scales options.Clutter correlation features
            Cut = cut
            Count = count
            OfEdge = Thresholds.ofSearch (0.68 * options.FalseAlarmRate) features.Tests count leading lagging
            OfCut = Thresholds.ofSplit (0.2 * options.FalseAlarmRate) features.Tests
            Whole = Misfit.ofRun sums 0 count
            Firsts = Scratch.create frame (leading + 1)
            Lasts = Scratch.create frame (lagging + 1)
        }

    for before in Thresholds.LeastRegion .. leading do
        search.Firsts[before] <- endRegion &search (Misfit.ofRun sums 0 before) (Misfit.ofRun sums before count)

    for after in Thresholds.LeastRegion .. lagging do
        search.Lasts[after] <-
            endRegion &search (Misfit.ofRun sums (count - after) count) (Misfit.ofRun sums 0 (count - after))

    search

/// The training cells among the positions from `start` up to `stop`.
let training (search: inref<Search>) (start: int) (stop: int) : Misfit =
    Misfit.around
        search.Sums
        { Start = start; End = stop }
        {
            Start = Math.Clamp(search.Cut.Start, start, stop)
            End = Math.Clamp(search.Cut.End, start, stop)
        }

let private primary (search: inref<Search>) : Misfit =
    Misfit.ofRun search.Sums search.Cut.Start search.Cut.End

let private partiallyHomogeneous (search: inref<Search>) : Candidate =
    if search.Cut.Length = 0 then
        impossible
    else
        let secondary = training &search 0 search.Count

        let evidence =
            weigh &search &search.OfCut search.Whole secondary (primary &search) Unchecked.defaultof<Misfit>

        better (search.Leading + search.Lagging) 0 evidence impossible

let private oneEdge (search: inref<Search>) : Candidate =
    let mutable best = impossible

    for before in Thresholds.LeastRegion .. search.Firsts.Length - 1 do
        best <- better before 0 search.Firsts[before].Evidence best

    for after in Thresholds.LeastRegion .. search.Lasts.Length - 1 do
        best <- better 0 after search.Lasts[after].Evidence best

    best

/// The cells under test alone, a region at one end, and all other training cells. Like every layout of three groups, it
/// scores what the better layout of two does, plus the evidence for the further split. So no evidence counts twice.
let private cutApart (search: inref<Search>) (partial: Evidence) (outer: EndRegion) (inner: Misfit) : Evidence =
    if partial.Surplus > outer.Evidence.Surplus then
        let secondary = training &search 0 search.Count
        partial.Plus(weigh &search &search.OfEdge secondary outer.Region inner (primary &search))
    else
        outer.Evidence.Plus(weigh &search &search.OfCut outer.Rest inner (primary &search) outer.Region)

let private twoEdges (search: inref<Search>) : Candidate =
    let mutable best = impossible

    for before in Thresholds.LeastRegion .. search.Firsts.Length - 1 do
        for after in Thresholds.LeastRegion .. min (search.Lasts.Length - 1) (search.Count - before - 1) do
            let first, last = search.Firsts[before], search.Lasts[after]
            let isFirst = first.Evidence.Surplus > last.Evidence.Surplus
            let clearer = if isFirst then first else last
            let fainter = if isFirst then last.Region else first.Region

            let evidence =
                if before = search.Leading && after = search.Lagging then
                    // An edge on each side of the cells under test leaves them apart, and is charged as that.
                    cutApart &search (partiallyHomogeneous &search).Evidence clearer fainter
                else
                    let middle = Misfit.ofRun search.Sums before (search.Count - after)

                    clearer.Evidence.Plus(weigh &search &search.OfEdge clearer.Rest fainter middle clearer.Region)

            best <- better before after evidence best

    best

let private heterogeneousEdge (search: inref<Search>) : Candidate =
    let partial, secondary =
        partiallyHomogeneous &search, search.Leading + search.Lagging

    let mutable best = impossible

    if isPossible partial then
        for before in Thresholds.LeastRegion .. min (search.Leading - 1) (secondary - Thresholds.LeastRegion) do
            let inner = training &search before search.Count

            best <-
                better before (secondary - before) (cutApart &search partial.Evidence search.Firsts[before] inner) best

        for after in Thresholds.LeastRegion .. min (search.Lagging - 1) (secondary - Thresholds.LeastRegion) do
            let inner = training &search 0 (search.Count - after)
            best <- better (secondary - after) after (cutApart &search partial.Evidence search.Lasts[after] inner) best

    best

/// The layout of a hypothesis whose evidence is furthest above its charge.
let estimate (search: inref<Search>) (hypothesis: Hypothesis) : Candidate =
    match hypothesis with
    | Hypothesis.Homogeneous -> Unchecked.defaultof<Candidate>
    | Hypothesis.PartiallyHomogeneous -> partiallyHomogeneous &search
    | Hypothesis.OneEdge -> oneEdge &search
    | Hypothesis.TwoEdges -> twoEdges &search
    | Hypothesis.HeterogeneousEdge -> heterogeneousEdge &search

/// One covariance and the noise power, what each region's variation adds, and the edges.
let parameterCount (channels: int) (rank: int) (evidence: Evidence) (hypothesis: Hypothesis) : int =
    let shared =
        min (channels * channels) (rank * (2 * channels - rank) + 1)
        + evidence.Parameters

    match hypothesis with
    | Hypothesis.Homogeneous
    | Hypothesis.PartiallyHomogeneous -> shared
    | Hypothesis.OneEdge
    | Hypothesis.HeterogeneousEdge -> shared + 1
    | Hypothesis.TwoEdges -> shared + 2
