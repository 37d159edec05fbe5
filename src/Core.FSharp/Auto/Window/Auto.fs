/// The default method's verdict on one window.
module internal RadarClutter.Core.Auto

open System

/// The homogeneous Gaussian log-density of the usable cells, with clutter of this rank.
let private homogeneousDensity (window: Window) (rank: int) (basis: Eigenbasis) : float =
    let cells, channels = float basis.Cells.Length, window.Channels
    let above = min rank (basis.Eigenvalues.Length - 1)

    let noise =
        NoiseEdge.energyFrom above basis.Spectrum / (cells * float (channels - above))

    let mutable logDeterminant = float (channels - above) * log noise

    for i in 0 .. above - 1 do
        logDeterminant <- logDeterminant + log (basis.Eigenvalues[i] / cells)

    // A score is unscaled as if it covered the whole window, so the cells that were left out are taken back here.
    -cells * (logDeterminant + float channels * (1.0 + log Math.PI))
    - window.Scale.LogDensity(0.0, channels * (window.Cells.Count - basis.Cells.Length))

/// A candidate counts the usable training cells, and a layout counts them all.
let private layoutOf
    (window: Window)
    (outcome: inref<WindowSearch.Outcome>)
    (hypothesis: Hypothesis)
    (candidate: Layouts.Candidate)
    : Layout =
    let all, usable, cut = window.Cells, outcome.WhitenedCells.Cells, outcome.Search.Cut

    let inline column (training: int) =
        if training < cut.Start then
            usable[training] - all.Leading.Start
        else
            usable[training + cut.Length] - all.Lagging.Start + all.Leading.Length

    let before =
        if candidate.Before = 0 then
            0
        else
            column (candidate.Before - 1) + 1

    let after =
        if candidate.After = 0 then
            0
        else
            all.Secondary - column (usable.Length - cut.Length - candidate.After)

    // Where no training cell stays with the CUT, the cells that were left out go with the foreign regions too.
    match hypothesis with
    | Hypothesis.PartiallyHomogeneous
    | Hypothesis.HeterogeneousEdge -> Layout.ofSplits all.Secondary hypothesis before 0
    | _ ->
        {
            Hypothesis = hypothesis
            Before = before
            After = after
        }

/// The fits of those hypotheses that the window has room for.
let private fits (window: Window) (rank: int) (outcome: inref<WindowSearch.Outcome>) : Fit[] =
    let density = homogeneousDensity window rank outcome.WhitenedCells.Eigenbasis
    let fits = Array.zeroCreate<Fit> outcome.Candidates.Length
    let mutable count = 0

    for index in 0 .. fits.Length - 1 do
        let hypothesis, candidate = Layouts.hypotheses[index], outcome.Candidates[index]

        if Layouts.isPossible candidate then
            fits[count] <-
                {
                    Layout = layoutOf window &outcome hypothesis candidate
                    LogLikelihood = density + 0.5 * candidate.Evidence.Amount
                    Parameters = Layouts.parameterCount window.Channels rank candidate.Evidence hypothesis
                    Penalty = candidate.Evidence.Threshold
                }

            count <- count + 1

    if count = fits.Length then
        fits
    else
        Array.truncate count fits

/// The cells of `from` that are not in `kept`. Both are in range order.
let private leftOut (from: int[]) (kept: Scratch<int>) : int[] =
    from
    |> Array.filter (fun cell -> (LiveCells.positions kept { Start = cell; End = cell + 1 }).Length = 0)

let private findings
    (options: AutoOptions)
    (window: Window)
    (usable: Scratch<int>)
    (outcome: inref<WindowSearch.Outcome>)
    : Findings =
    let features = outcome.WhitenedCells

    let spiky =
        Spikiness.isSpiky options.Clutter features.Count (Spikiness.excess features)

    if
        features.Count = window.Cells.Count
        && outcome.Measured = 0.0
        && outcome.Correlation = 0.0
        && not spiky
    then
        Verdict.noFindings
    else
        let blanked =
            if usable.Length = window.Cells.Count then
                Array.Empty()
            else
                leftOut (Window.cells window) usable

        {
            Discretes =
                if features.Count = usable.Length then
                    Array.Empty()
                else
                    leftOut (usable.Span.ToArray()) features.Cells
            Blanked = blanked
            Spiky = spiky
            NeighbourCorrelation = outcome.Correlation
            Warnings =
                Array.append
                    (LiveCells.blankedWarnings blanked)
                    (NeighbourCorrelation.warningsOfAuto options.NeighbourCorrelation outcome.Measured)
        }

let private directions: Directions = Directions LowRank.leadingDirections

/// With the rank given or estimated.
let judge (options: AutoOptions) (given: int option) (window: Window) : Result<Verdict, ClutterError> =
    use frame = Frame.Open()
    let usable = LiveCells.ofWindow frame window

    match LiveCells.checkRank window.Channels given with
    | Error error -> Error error
    | Ok() when not (LiveCells.areEnough window usable) -> LiveCells.tooFew window usable
    | Ok() ->
        let basis = Eigenbasis.ofCells frame window.Profile window.Scale usable

        if LiveCells.lacksNoiseFloor basis then
            LiveCells.noNoiseFloor
                { window.Cells.Leading with
                    End = window.Cells.Lagging.End
                }
        else
            let outcome = WindowSearch.settle frame options given window basis

            let rank =
                match given with
                | Some rank -> rank
                | None -> NoiseEdge.rank outcome.Search.Scales.Inflation outcome.WhitenedCells.Eigenbasis.Spectrum

            let fits = fits window rank &outcome
            let mutable winner = 0

            for index in 0 .. outcome.Winner - 1 do
                if Layouts.isPossible outcome.Candidates[index] then
                    winner <- winner + 1

            Ok
                {
                    Rank = rank
                    Fits = fits
                    Winner = winner
                    Groups = WindowGroups.estimate frame options given rank &outcome
                    Directions = directions
                    Findings = findings options window usable &outcome
                    Structure = CovarianceStructure.Hermitian
                    LacksStructure = false
                }
