/// The paper's Model 2: each region has clutter of rank r with any directions and powers, and all share one noise power.
module internal RadarClutter.Core.Model2

open System

/// What the reference window may look like when regions can differ in any way.
[<RequireQualifiedAccess; Struct>]
type Hypothesis =
    | Homogeneous
    | Heterogeneous
    | OneEdge
    | TwoEdges
    | HeterogeneousEdge

/// In the paper's order, H_II,0 to H_II,4.
let hypotheses: Hypothesis[] =
    [|
        Hypothesis.Homogeneous
        Hypothesis.Heterogeneous
        Hypothesis.OneEdge
        Hypothesis.TwoEdges
        Hypothesis.HeterogeneousEdge
    |]

/// The real parameters: p = r(2N − r) for each clutter covariance, the noise power, and the edges.
let parameterCount (channels: int) (rank: int) (hypothesis: Hypothesis) : int =
    let perCovariance = rank * (2 * channels - rank)

    match hypothesis with
    | Hypothesis.Homogeneous -> perCovariance + 1
    | Hypothesis.Heterogeneous -> 2 * perCovariance + 1
    | Hypothesis.OneEdge -> 2 * perCovariance + 2
    | Hypothesis.TwoEdges -> 3 * perCovariance + 3
    | Hypothesis.HeterogeneousEdge -> 3 * perCovariance + 2

/// Σ_g Σ_{i>r} μ_g,i: the energy that a layout leaves outside its groups' clutter.
let inline residual (spectra: inref<Spectra>) (layout: Layout) : float =
    spectra.Holding(layout).Residual
    + (if layout.Before > 0 then
           spectra.First(layout.Before).Residual
       else
           0.0)
    + (if layout.After > 0 then
           spectra.Last(layout.After).Residual
       else
           0.0)

/// σ² = Σ_g Σ_{i>r} μ_g,i / ((K_P + K_S)(N − r)).
let inline noisePower (spectra: inref<Spectra>) (layout: Layout) : float =
    residual &spectra layout
    / float (spectra.Cells * (spectra.Channels - spectra.Rank))

/// λ_i = max(μ_i / K − σ², 0).
let clutterEigenvalues (rank: int) (noisePower: float) (group: Spectrum) : float[] =
    let eigenvalues = Array.zeroCreate rank

    for i in 0 .. rank - 1 do
        eigenvalues[i] <- max (group.Power i - noisePower) 0.0

    eigenvalues

let private flooredMisfit (rank: int) (noisePower: float) (group: Spectrum) : float =
    let mutable sum = 0.0

    for i in 0 .. rank - 1 do
        let power = max (group.Power i) noisePower
        sum <- sum + log power + group.Power i / power

    group.Cells * sum

/// `clutterMisfit` where every d_i is μ_i / K, which no other choice undercuts.
let inline leastMisfit (rank: int) (group: Spectrum) : float =
    group.Cells * (group.LogPowers + float rank)

/// Σ_{i≤r} (K ln d_i + μ_i / d_i), with d_i = σ² + λ_i: what a group's clutter directions take from the log-density.
let clutterMisfit (rank: int) (noisePower: float) (group: Spectrum) : float =
    if group.Power(rank - 1) >= noisePower then
        leastMisfit rank group
    else
        flooredMisfit rank noisePower group

/// What the other N − r directions of all cells take from the log-density, with the ln π of every sample.
let noiseMisfit (channels: int) (rank: int) (cells: int) (noisePower: float) : float =
    float cells
    * (float (channels - rank) * (log noisePower + 1.0) + float channels * log Math.PI)

/// The log-density of the window at a layout's estimates. Without any noise it is unbounded.
let logLikelihood (spectra: inref<Spectra>) (layout: Layout) : float =
    let rank = spectra.Rank
    let noise = max 1e-300 (noisePower &spectra layout)

    -(noiseMisfit spectra.Channels rank spectra.Cells noise)
    - clutterMisfit rank noise (spectra.Holding layout)
    - (if layout.Before > 0 then
           clutterMisfit rank noise (spectra.First layout.Before)
       else
           0.0)
    - (if layout.After > 0 then
           clutterMisfit rank noise (spectra.Last layout.After)
       else
           0.0)

/// The search over two edges, in which `Ceilings` may have left layouts unsolved. With the last noise power that it
/// worked out, ln x ≥ 1 − 1/x dismisses most other layouts without a logarithm.
let private likeliestTwoEdges (spectra: Spectra) : Likeliest =
    let rank, secondary = spectra.Rank, spectra.Secondary
    let splits = Splits.two rank secondary
    let noiseTerms = float (spectra.Cells * (spectra.Channels - rank))

    let mutable best =
        Layout.ofSplits secondary RadarClutter.Core.Hypothesis.TwoEdges splits.FirstFrom splits.SecondFrom

    let mutable greatest = -infinity
    let mutable seen = 0.0
    let mutable seenMisfit = 0.0

    for before in splits.FirstFrom .. splits.FirstTo do
        let first = spectra.First before

        for second in splits.SecondFrom .. splits.SecondTo do
            let own, last =
                spectra.Own(before, secondary - second), spectra.Last(secondary - second)

            if own.IsKnown then
                let residual = first.Residual + own.Residual + last.Residual
                let clutter = leastMisfit rank first + leastMisfit rank own + leastMisfit rank last

                if not (noiseTerms * (seen / residual - 1.0) - seenMisfit - clutter + 1e-6 < greatest) then
                    let layout =
                        { best with
                            Before = before
                            After = secondary - second
                        }

                    let value = logLikelihood &spectra layout
                    seen <- max 1e-290 residual
                    seenMisfit <- noiseMisfit spectra.Channels rank spectra.Cells (seen / noiseTerms)

                    if value > greatest then
                        best <- layout
                        greatest <- value

    { Best = best; Value = greatest }

let private likeliest (spectra: Spectra) (name: RadarClutter.Core.Hypothesis) (splits: Splits) : Likeliest =
    Splits.likeliest spectra.Secondary name splits (fun layout -> logLikelihood &spectra layout)

/// The likeliest layout of a hypothesis. A tie goes to the smaller split.
let estimate (spectra: Spectra) (hypothesis: Hypothesis) : Likeliest =
    let edge = Splits.one spectra.Rank spectra.Secondary

    match hypothesis with
    | Hypothesis.Homogeneous -> likeliest spectra RadarClutter.Core.Hypothesis.Homogeneous Splits.none
    | Hypothesis.Heterogeneous -> likeliest spectra RadarClutter.Core.Hypothesis.Heterogeneous Splits.none
    | Hypothesis.OneEdge -> likeliest spectra RadarClutter.Core.Hypothesis.OneEdge edge
    | Hypothesis.TwoEdges -> likeliestTwoEdges spectra
    | Hypothesis.HeterogeneousEdge -> likeliest spectra RadarClutter.Core.Hypothesis.HeterogeneousEdge edge

/// The estimates of a layout's groups, in range order.
let groups (spectra: inref<Spectra>) (layout: Layout) : GroupEstimate[] =
    let spectra = spectra
    let noise = noisePower &spectra layout

    Splits.groups layout (fun place ->
        let group =
            match place with
            | Place.Before -> spectra.First layout.Before
            | Place.Own -> spectra.Holding layout
            | Place.After -> spectra.Last layout.After

        {
            NoisePower = noise
            ClutterEigenvalues = clutterEigenvalues spectra.Rank noise group
            Gains = Array.Empty()
            Variation =
                if place.IsOwn then
                    ValueNone
                else
                    ValueSome Variation.Arbitrary
        })
