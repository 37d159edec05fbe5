/// Compares structures and ranks at the winning layout of Model 2, as `Paper.Structured.choose` and `Paper.Joint.regionRank`
/// do.
module internal RadarClutter.Core.LayoutSearch

#nowarn "9"

open System
open System.Numerics
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra

/// S̃, from a packed scatter matrix S. Reversing and conjugating it reflects it in its other diagonal.
let private averaged
    (frame: Frame)
    (channels: int)
    (structure: CovarianceStructure)
    (scatter: nativeptr<float>)
    : nativeptr<float> =
    let mean = frame.Zeros(Scatter.size channels)
    let mirrored, real = structure.IsMirrored, structure.IsReal

    for i in 0 .. channels - 1 do
        for j in 0..i do
            let own = i * i + 2 * j

            let image =
                if mirrored then
                    (channels - 1 - j) * (channels - 1 - j) + 2 * (channels - 1 - i)
                else
                    own

            put mean own (0.5 * (get scatter own + get scatter image))

            if j < i && not real then
                put mean (own + 1) (0.5 * (get scatter (own + 1) + get scatter (image + 1)))

    mean

/// The spectra of a layout's groups under each of some structures, at a rank. The structure varies fastest.
let private solve
    (frame: Frame)
    (window: Window)
    (verdict: Verdict)
    (structures: CovarianceStructure[])
    : Scratch<Group> =
    let snapshots, channels = Snapshots.ofWindow frame window, window.Channels
    let groups = Scratch.create<Group> frame (3 * structures.Length)
    let nothing = frame.Zeros(Scatter.size channels)
    let mutable count = 0

    for place in 0..2 do
        let struct (first, cells) =
            Snapshots.group &snapshots verdict.Fits[verdict.Winner].Layout place

        if cells > 0 then
            let scatter = Scatter.sum frame channels first cells

            for structure in structures do
                let spectrum = Spectrum(frame.Take<float>(Spectrum.Size verdict.Rank))
                groups[count] <- Group.ofSum (averaged frame channels structure scatter) nothing cells spectrum
                count <- count + 1

    let solved = groups.Truncate count
    Eigenvalues.solve Eigenvalues.Form.Scatter channels verdict.Rank (Span.op_Implicit solved.Span)
    solved

/// Of the groups at `first`, `first` + `step` and so on.
let private logLikelihood (window: Window) (rank: int) (groups: Scratch<Group>) (first: int) (step: int) : float =
    let mutable residual = 0.0

    for index in first..step .. groups.Length - 1 do
        residual <-
            residual
            + max groups[index].Spectrum.Residual (NoiseFloor.least rank groups[index].Spectrum)

    let noise = residual / float (window.Cells.Count * (window.Channels - rank))

    let mutable misfit =
        Model2Search.noiseMisfit window.Channels rank window.Cells.Count noise

    for index in first..step .. groups.Length - 1 do
        misfit <- misfit + Model2Search.clutterMisfit rank noise groups[index].Spectrum

    -misfit

let private parameters (window: Window) (verdict: Verdict) (structure: CovarianceStructure) : int =
    Paper.Structured.parameterCount window.Channels verdict.Rank structure Model2Search.hypotheses[verdict.Winner]

/// The candidate with the least score at the winning layout of Model 2. A tie goes to the earlier one.
let choose
    (criterion: Criterion)
    (candidates: CovarianceStructure[])
    (window: Window)
    (verdict: Verdict)
    : CovarianceStructure =
    let charge = Paper.Criteria.charge window.Channels window.Cells.Count criterion
    use frame = Frame.Open()
    let groups = solve frame window verdict candidates

    let score (index: int) =
        charge * float (parameters window verdict candidates[index])
        - 2.0 * logLikelihood window verdict.Rank groups index candidates.Length

    let mutable best = 0

    for index in 1 .. candidates.Length - 1 do
        if score index < score best then
            best <- index

    candidates[best]

/// Whether the winning layout fits so much better without its structure that BIC would drop it. Where the structure
/// saves few parameters BIC does that by chance, so the evidence must also be rarer than 1 in 10 000 by χ².
let isLacking (window: Window) (verdict: Verdict) : bool =
    let free, winner = CovarianceStructure.Hermitian, verdict.Fits[verdict.Winner]
    let saved = float (parameters window verdict free - winner.Parameters)
    use frame = Frame.Open()

    let evidence =
        2.0
        * (logLikelihood window verdict.Rank (solve frame window verdict [| free |]) 0 1
           - winner.LogLikelihood)

    evidence > saved * Paper.Criteria.charge window.Channels window.Cells.Count Criterion.Bic
    && ChiSquared.CDF(saved, evidence) > 1.0 - 1e-4

/// The rank, up to the verdict's, with the least BIC score at its layout.
let regionRank (window: Window) (verdict: Verdict) : int =
    use frame = Frame.Open()
    let groups = solve frame window verdict [| CovarianceStructure.Hermitian |]
    let charge = Paper.Criteria.charge window.Channels window.Cells.Count Criterion.Bic
    let mutable best, least = verdict.Rank, infinity

    for rank in verdict.Rank .. -1 .. 1 do
        for index in 0 .. groups.Length - 1 do
            groups[index].Spectrum.Truncate(min verdict.Rank (rank + 1), rank, groups[index].Spectrum)

        let count =
            Paper.Model2.parameterCount window.Channels rank Model2Search.hypotheses[verdict.Winner]

        let score = charge * float count - 2.0 * logLikelihood window rank groups 0 1

        if score <= least then
            best <- rank
            least <- score

    best

/// The eigenvalues of the S̃ of some of a window's cells, largest first, and its eigenvectors as columns.
let eigen (structure: CovarianceStructure) (window: Window) (cells: int[]) : float[] * Matrix<Complex> =
    let images =
        CreateMatrix.Dense(
            window.Channels,
            cells.Length,
            fun row k -> window.Profile.Snapshot(cells[k])[row] * window.Scale.Factor
        )
        |> Paper.Structured.images structure

    LowRank.eigen (images.ConjugateTransposeAndMultiply images)

/// The leading ones of those eigenvectors.
let directions (structure: CovarianceStructure) : Directions =
    Directions(fun window cells count ->
        (snd (eigen structure window cells)).SubMatrix(0, window.Channels, 0, count).ToArray())
