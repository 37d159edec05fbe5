/// Finds what `Paper.Model1` defines, with the gains of all foreign groups solved together.
module internal RadarClutter.Core.Model1Search

#nowarn "9"

open System

let hypotheses: Paper.Model1.Hypothesis[] = List.toArray Paper.Model1.hypotheses

/// A window seen in the basis Û, with the gains of every run of secondary cells that a layout can set apart: the
/// first r to K_S/2, the last r to K_S/2 − 1, and all. Given Û, σ² and λ, each run is a problem of its own.
[<Struct; NoEquality; NoComparison>]
type Segments =
    {
        Problem: GainProblem
        /// K_S.
        Secondary: int
        /// h_I,0: the log-likelihood with every gain at 1.
        Homogeneous: float
        Gains: nativeptr<float>
        Rises: nativeptr<float>
    }

    member this.Rank: int = this.Problem.Eigenvalues.Length

/// The number of the segment of the first `count` secondary cells, or of the last.
let private segmentOf (rank: int) (secondary: int) (place: Place) (count: int) : int =
    if count = secondary then 0
    elif place.IsBefore then 1 + count - rank
    else secondary / 2 + 2 + count - 2 * rank

/// Where a segment's value for direction i lies, in the blocks of `CyclicProcedure.run`.
let inline private slot (rank: int) (segment: int) (i: int) : int =
    let lanes = CyclicProcedure.lanes ()
    (segment / lanes * rank + i) * lanes + segment % lanes

/// Writes each cell's power along the first r directions, and returns h_I,0.
let private projectCells
    (frame: Frame)
    (snapshots: Snapshots)
    (problem: GainProblem)
    (powers: nativeptr<float>)
    : float =
    let channels, rank, cells =
        snapshots.Channels, problem.Eigenvalues.Length, snapshots.Count

    let v = Snapshots.samples channels (frame.Take<float>(2 * channels))
    BasisSearch.meanDirection snapshots v
    let weight = BasisSearch.reflector v
    let mutable others = 0.0

    for cell in 0 .. cells - 1 do
        others <-
            others
            + BasisSearch.project
                v
                weight
                (Snapshots.samples channels (snapshots.Cell cell))
                (spanOf (powers +> rank * cell) rank)

    let noise = problem.NoisePower

    let mutable misfit =
        float cells
        * (float channels * log Math.PI + float (channels - rank) * log noise)

    for i in 0 .. rank - 1 do
        let variance = noise + problem.Eigenvalues[i]
        let mutable total = 0.0

        for cell in 0 .. cells - 1 do
            total <- total + get powers (rank * cell + i)

        misfit <- misfit + float cells * log variance + total / variance

    -(misfit + others / noise)

/// Fits every segment. σ² and λ come from the spectrum of the primary cells alone.
let segments (frame: Frame) (snapshots: Snapshots) (options: Model1Options) (rank: int) (primary: Spectrum) : Segments =
    let side, secondary = snapshots.Side, snapshots.Secondary

    let noise =
        primary.Residual / float (snapshots.Primary * (snapshots.Channels - rank))

    let problem =
        {
            NoisePower = noise
            Eigenvalues = Model2Search.clutterEigenvalues rank noise primary
            GainFloor = options.GainFloor
            Sweeps = options.Sweeps
        }

    let cellPowers = frame.Take<float>(rank * snapshots.Count)
    let homogeneous = projectCells frame snapshots problem cellPowers
    let lanes = CyclicProcedure.lanes ()
    let blocks = (secondary - 2 * rank + 2 + lanes - 1) / lanes
    let powers = frame.Zeros(blocks * rank * lanes)

    for i in 0 .. rank - 1 do
        let mutable first = 0.0
        let mutable last = 0.0

        for count in 1..side do
            first <- first + get cellPowers (rank * (count - 1) + i)
            last <- last + get cellPowers (rank * (snapshots.Count - count) + i)

            if count >= rank then
                put powers (slot rank (segmentOf rank secondary Place.Before count) i) (first / float count)

            if count >= rank && count < side then
                put powers (slot rank (segmentOf rank secondary Place.After count) i) (last / float count)

        put powers (slot rank 0 i) ((first + last) / float secondary)

    let gains = frame.Take<float>(blocks * rank * lanes)
    let rises = frame.Take<float>(blocks * lanes)
    CyclicProcedure.run problem blocks powers (frame.Take<float>(blocks * rank * lanes)) gains rises

    {
        Problem = problem
        Secondary = secondary
        Homogeneous = homogeneous
        Gains = gains
        Rises = rises
    }

/// By how much the gains of a layout's groups raise the log-likelihood above h_I,0.
let rise (segments: inref<Segments>) (layout: Layout) : float =
    let rank, secondary, rises = segments.Rank, segments.Secondary, segments.Rises

    let inline ofGroup (place: Place) (count: int) =
        if count > 0 then
            float count * get rises (segmentOf rank secondary place count)
        else
            0.0

    ofGroup Place.Before layout.Before + ofGroup Place.After layout.After

/// The likeliest layout of a hypothesis. A tie goes to the smaller split.
let estimate (segments: Segments) (hypothesis: Paper.Model1.Hypothesis) : Likeliest =
    let name, secondary = Paper.Model1.reported hypothesis, segments.Secondary
    let splits = Splits.ofHypothesis segments.Rank secondary name

    let likeliest =
        Splits.likeliest secondary name splits (fun layout -> rise &segments layout)

    { likeliest with
        Value = segments.Homogeneous + likeliest.Value
    }

/// The estimates of a layout's groups, in range order.
let groups (segments: Segments) (layout: Layout) : GroupEstimate[] =
    let rank = segments.Rank

    Splits.groups layout (fun place ->
        let gains = Array.zeroCreate<float> rank

        let eigenvalues =
            if place.IsOwn then
                segments.Problem.Eigenvalues
            else
                Array.zeroCreate rank

        let segment =
            segmentOf rank segments.Secondary place (if place.IsBefore then layout.Before else layout.After)

        for i in 0 .. rank - 1 do
            gains[i] <-
                if place.IsOwn then
                    1.0
                else
                    get segments.Gains (slot rank segment i)

            eigenvalues[i] <- gains[i] * segments.Problem.Eigenvalues[i]

        {
            NoisePower = segments.Problem.NoisePower
            ClutterEigenvalues = eigenvalues
            Gains = gains
            Variation =
                if place.IsOwn then
                    ValueNone
                else
                    ValueSome Variation.Directional
        })
