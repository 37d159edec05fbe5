/// Auto's five hypotheses, and the search for the best layout of each.
module internal RadarClutter.Core.Layouts

open System

/// Each foreign region differs by whichever variation suits it best.
let hypotheses: Hypothesis[] =
    [|
        Hypothesis.Homogeneous
        Hypothesis.PartiallyHomogeneous
        Hypothesis.OneEdge
        Hypothesis.TwoEdges
        Hypothesis.HeterogeneousEdge
    |]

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

let private partiallyHomogeneous (search: inref<EndRegions>) : Candidate =
    if search.Cut.Length = 0 then
        impossible
    else
        let division = Division.ofWhole &search.Whole &search.Training &search.Primary
        better search.Secondary 0 (Evidence.weigh &search.Scales &search.OfCut &division) impossible

let private oneEdge (search: inref<EndRegions>) : Candidate =
    let mutable best = impossible

    for before in Thresholds.LeastRegion .. search.Firsts.Length - 1 do
        best <- better before 0 search.Firsts[before].Evidence best

    for after in Thresholds.LeastRegion .. search.Lasts.Length - 1 do
        best <- better 0 after search.Lasts[after].Evidence best

    best

/// A region at one end, with the rest of the window divided again. A layout of three groups scores what the better layout
/// of two does, plus the evidence for the further split, so no evidence counts twice.
let inline private restDivided
    (search: inref<EndRegions>)
    (thresholds: inref<Thresholds>)
    (outer: inref<EndRegion>)
    (first: inref<Deviance>)
    (second: inref<Deviance>)
    : Evidence =
    let division = Division.beside &outer.Region &outer.Rest &first &second
    outer.Evidence.Plus(Evidence.weigh &search.Scales &thresholds &division)

/// The cells under test alone, a region at one end, and the other training cells.
let private cutApart
    (search: inref<EndRegions>)
    (partial: Evidence)
    (outer: inref<EndRegion>)
    (inner: inref<Deviance>)
    : Evidence =
    if partial.Surplus > outer.Evidence.Surplus then
        let division = Division.beside &search.Primary &search.Training &outer.Region &inner
        partial.Plus(Evidence.weigh &search.Scales &search.OfEdge &division)
    else
        restDivided &search &search.OfCut &outer &inner &search.Primary

let private twoEdges (search: inref<EndRegions>) : Candidate =
    let mutable best = impossible

    for before in Thresholds.LeastRegion .. search.Firsts.Length - 1 do
        Cancellation.Check()

        for after in Thresholds.LeastRegion .. min (search.Lasts.Length - 1) (search.Count - before - 1) do
            let first = &search.Firsts[before]
            let last = &search.Lasts[after]
            let isFirst = first.Evidence.Surplus > last.Evidence.Surplus
            let clearer = if isFirst then &first else &last
            let fainter = if isFirst then &last else &first

            let evidence =
                if before + after = search.Secondary then
                    // An edge on each side of the cells under test leaves them apart, and is charged as that.
                    cutApart &search (partiallyHomogeneous &search).Evidence &clearer &fainter.Region
                else
                    let middle = Deviance.ofRun search.Sums before (search.Count - after)
                    restDivided &search &search.OfEdge &clearer &fainter.Region &middle

            best <- better before after evidence best

    best

let private heterogeneousEdge (search: inref<EndRegions>) : Candidate =
    let partial = partiallyHomogeneous &search
    let secondary = search.Secondary
    let mutable best = impossible

    if isPossible partial then
        for before in Thresholds.LeastRegion .. min (search.Leading - 1) (secondary - Thresholds.LeastRegion) do
            let inner = EndRegions.training &search before secondary
            let evidence = cutApart &search partial.Evidence &search.Firsts[before] &inner
            best <- better before (secondary - before) evidence best

        for after in Thresholds.LeastRegion .. min (search.Lagging - 1) (secondary - Thresholds.LeastRegion) do
            let inner = EndRegions.training &search 0 (secondary - after)
            let evidence = cutApart &search partial.Evidence &search.Lasts[after] &inner
            best <- better (secondary - after) after evidence best

    best

/// The layout of a hypothesis whose evidence is furthest above its charge.
let estimate (search: inref<EndRegions>) (hypothesis: Hypothesis) : Candidate =
    match hypothesis with
    | Hypothesis.Homogeneous -> Unchecked.defaultof<Candidate>
    | Hypothesis.PartiallyHomogeneous
    | Hypothesis.Heterogeneous -> partiallyHomogeneous &search
    | Hypothesis.OneEdge -> oneEdge &search
    | Hypothesis.TwoEdges -> twoEdges &search
    | Hypothesis.HeterogeneousEdge -> heterogeneousEdge &search

/// One covariance and the noise power, what each region's variation adds, and the edges.
let parameterCount (channels: int) (rank: int) (evidence: Evidence) (hypothesis: Hypothesis) : int =
    min (channels * channels) (rank * (2 * channels - rank) + 1)
    + evidence.Parameters
    + Layout.edgeCount hypothesis
