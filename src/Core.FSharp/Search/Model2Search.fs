/// Finds what `Paper.Model2` defines, from tables of the groups' spectra.
module internal RadarClutter.Core.Model2Search

open System

let hypotheses: Paper.Model2.Hypothesis[] = List.toArray Paper.Model2.hypotheses

/// Σ_g Σ_{i>r} μ_g,i: the energy that a layout leaves outside its groups' clutter.
let inline residual (spectra: inref<Spectra>) (layout: Layout) : float =
    spectra.First(layout.Before).Residual
    + spectra.Holding(layout).Residual
    + spectra.Last(layout.After).Residual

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

let flooredMisfit (rank: int) (noisePower: float) (group: Spectrum) : float =
    let mutable sum = 0.0

    for i in 0 .. rank - 1 do
        let power = max (group.Power i) noisePower
        sum <- sum + log power + group.Power i / power

    group.Cells * sum

/// `clutterMisfit` where every d_i is μ_i / K, which no other choice undercuts.
let inline leastMisfit (rank: float) (group: Spectrum) : float = group.Cells * (group.LogPowers + rank)

/// Σ_{i≤r} (K ln d_i + μ_i / d_i), with d_i = σ² + λ_i: what a group's clutter directions take from the log-density.
let inline clutterMisfit (rank: int) (noisePower: float) (group: Spectrum) : float =
    if group.Power(rank - 1) >= noisePower || not group.IsKnown then
        leastMisfit (float rank) group
    else
        flooredMisfit rank noisePower group

/// What the other N − r directions of all cells take from the log-density, with the ln π of every sample.
let inline noiseMisfit (channels: int) (rank: int) (cells: int) (noisePower: float) : float =
    float cells
    * (float (channels - rank) * (log noisePower + 1.0) + float channels * log Math.PI)

/// The log-density of the window at a layout's estimates. Without any noise it is unbounded.
let logLikelihood (spectra: inref<Spectra>) (layout: Layout) : float =
    let noise = max 1e-300 (noisePower &spectra layout)

    let misfit =
        noiseMisfit spectra.Channels spectra.Rank spectra.Cells noise
        + clutterMisfit spectra.Rank noise (spectra.First layout.Before)
        + clutterMisfit spectra.Rank noise (spectra.Holding layout)
        + clutterMisfit spectra.Rank noise (spectra.Last layout.After)

    -misfit / float spectra.Images

/// The layout with the greatest `logLikelihood`, among those that `Ceilings` did not leave unsolved. With the noise
/// power of the last one that it worked out, ln x ≥ 1 − 1/x dismisses most others without a logarithm.
let private likeliest (spectra: Spectra) (name: Hypothesis) (splits: Splits) : Likeliest =
    let rank, secondary = spectra.Rank, spectra.Secondary
    let noiseTerms = float (spectra.Cells * (spectra.Channels - rank))
    let r = float rank
    let perTerm = 1.0 / noiseTerms
    let mutable best = Layout.ofSplits secondary name splits.FirstFrom splits.SecondFrom
    let mutable greatest = -infinity
    let mutable noise = 0.0
    let mutable misfit = 0.0

    for split in splits.FirstFrom .. splits.FirstTo do
        // Only the rows of a large window take long enough to be worth a look at the token.
        if splits.SecondTo - splits.SecondFrom > 100 then
            Cancellation.Check()

        let start = Layout.ofSplits secondary name split splits.SecondFrom
        let first = spectra.First start.Before
        let firstMisfit = leastMisfit r first
        let mutable own = spectra.Holding start
        let mutable last = spectra.Last start.After

        for step in 0 .. splits.SecondTo - splits.SecondFrom do
            if own.IsKnown then
                let layoutNoise = (first.Residual + own.Residual + last.Residual) * perTerm
                let least = misfit + firstMisfit + leastMisfit r own + leastMisfit r last

                let loses =
                    noiseTerms * (noise - layoutNoise) < (greatest + least - 1e-6) * layoutNoise

                if not loses then
                    noise <- if layoutNoise > 1e-300 then layoutNoise else 1e-300
                    misfit <- noiseMisfit spectra.Channels rank spectra.Cells noise

                    let value =
                        -misfit
                        - clutterMisfit rank noise first
                        - clutterMisfit rank noise own
                        - clutterMisfit rank noise last

                    if value > greatest then
                        best <-
                            { start with
                                After = start.After - step
                            }

                        greatest <- value

            // Each step of the second split moves one cell from the last group to the CUT's.
            own <- own.Moved -spectra.StepAfter
            last <- last.Moved -(Spectrum.Size rank)

    {
        Best = best
        Value = greatest / float spectra.Images
    }

/// The likeliest layout of a hypothesis. A tie goes to the smaller split.
let estimate (spectra: Spectra) (hypothesis: Paper.Model2.Hypothesis) : Likeliest =
    let name = Paper.Model2.reported hypothesis
    likeliest spectra name (Splits.ofHypothesis spectra.Rank spectra.Secondary name)

/// The estimates of a layout's groups, in range order.
let groups (spectra: Spectra) (layout: Layout) : GroupEstimate[] =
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
