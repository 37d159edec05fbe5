namespace RadarClutter.Core

open System
open System.Runtime.Intrinsics

/// How the steps of a log power are judged.
[<Struct>]
type internal StepTest =
    {
        /// Whether the clutter is tried to have neither trend nor texture.
        IsGaussian: bool
        /// The χ² that a step's evidence must pass. With infinity only the given steps are fitted.
        Threshold: float
        /// The variance that speckle gives a value.
        Speckle: float
        /// The fewest values in a region.
        LeastRegion: int
    }

/// A log power as steps, a trend and texture.
[<Struct; NoEquality; NoComparison>]
type internal StepFit =
    {
        /// Before each value, the evidence for a step over its threshold; 0 for none, and for a step that was given.
        Strengths: Scratch<float>
        /// The level under each value.
        Levels: Scratch<float>
        HasTrend: bool
        Texture: Texture
    }

/// Finds the steps that a smooth trend and correlated texture cannot explain. Each pass fits those two, tests every step
/// and every other place, and then moves, drops and adds steps.
module internal PowerSteps =
    [<Literal>]
    let private MostPasses: int = 16

    /// Steps this far apart are added and dropped in one pass, as they hardly affect each other's evidence.
    [<Literal>]
    let private Apart: int = 96

    /// The values on each side that tell how rough the clutter is at a place.
    [<Literal>]
    let private Reach: int = 32

    /// What the threshold drops by once a series has a step beyond doubt. It can then no longer be one without any, so
    /// the rate that was asked for is not touched, and false steps stay a small share of all.
    [<Literal>]
    let private Relief: float = 4.0

    [<Struct; NoEquality; NoComparison>]
    type private Pass =
        {
            Test: StepTest
            Threshold: float
            Fit: TrendFit
            Levels: Scratch<float>
            /// Running sums of the roughness, whose mean is 1 where the texture fits.
            Roughness: Scratch<float>
            /// The degrees of freedom behind the variance of a step's size.
            Freedom: float
        }

    /// From the changes in the innovations over four values, which a step that is not yet tried moves only beside it.
    let private roughness (frame: Frame) (fit: TrendFit) (count: int) : Scratch<float> =
        let values = Scratch.create<float> frame count

        for k in 0 .. count - 1 do
            let here = &fit.Smoothed[k]
            values[k] <- here.Surprise[fit.Best] / sqrt (here.Precision[fit.Best])

        let sums = Series.runningSums frame values

        for k in 0 .. count - 1 do
            let change =
                if k >= 4 && k + 4 <= count then
                    sums[k + 4] - 2.0 * sums[k] + sums[k - 4]
                else
                    sqrt 8.0

            values[k] <- Double.MinNative(12.0, change * change / 8.0)

        Series.runningSums frame values

    /// Evidence at a place over its threshold, allowing for rougher clutter there, and for the error of the texture.
    let private strength (pass: inref<Pass>) (k: int) (evidence: float) : float =
        if pass.Test.IsGaussian || evidence <= 0.0 then
            evidence / pass.Threshold
        else
            let sums, count = pass.Roughness, pass.Roughness.Length - 1

            let start, stop, skip, resume =
                max 0 (k - Reach), min count (k + Reach), max 0 (k - 4), min count (k + 5)

            let near = float (stop - start - (resume - skip))

            let rough =
                (sums[stop] - sums[start] - (sums[resume] - sums[skip]) + 16.0) / (near + 16.0)

            pass.Freedom * log (1.0 + evidence / max 1.0 rough / pass.Freedom)
            / pass.Threshold

    let inline private evidenceToAdd (pass: inref<Pass>) (k: int) : float =
        let here = &pass.Fit.Smoothed[k]

        Trend.greatest (
            here.Score * here.Score / (here.Information + Vector256.Create 1e-9)
            + pass.Fit.Merits
        )

    let private evidenceToKeep (pass: inref<Pass>) (k: int) : float =
        let here = &pass.Fit.Smoothed[k]

        let left =
            Vector256.Max(PerTrend.One - here.Information * Trend.StepVariance, Vector256.Create 1e-12)

        -Trend.greatest(pass.Fit.Merits - here.Score * here.Score * Trend.StepVariance / left)

    /// The evidence over the threshold for each step, and infinity for one that was given. A step and one back close by
    /// hold each other up, and a fade of any length can make such a pair, so it must pass a higher threshold.
    let private rate (frame: Frame) (pass: inref<Pass>) (given: Scratch<bool>) (places: Scratch<int>) : Scratch<float> =
        let ratings, fit = Scratch.create<float> frame places.Length, pass.Fit

        let inline pairing (i: int) (other: int) =
            if
                other >= 0
                && other < places.Length
                && not given[places[other]]
                && fit.Smoothed[places[i]].Score[fit.Best]
                   * fit.Smoothed[places[other]].Score[fit.Best]
                    <
                    0.0
            then
                0.9 / (1.0 + float (abs (places[other] - places[i])) / 20.0)
            else
                0.0

        for i in 0 .. places.Length - 1 do
            let k, surcharge = places[i], max (pairing i (i - 1)) (pairing i (i + 1))

            ratings[i] <-
                if given[k] then
                    infinity
                else
                    strength &pass k (evidenceToKeep &pass k) / (1.0 + surcharge)

        ratings

    /// Whether the series has a step beyond doubt.
    let private hasSureStep (pass: inref<Pass>) (given: Scratch<bool>) (steps: Scratch<bool>) : bool =
        use frame = Frame.Open()
        let ratings = rate frame &pass given (Series.positionsOf frame true steps)
        ratings.Length > 0 && Series.quantile 1.0 ratings > 1.0

    /// Where between two bounds the step at a place fits best. The levels move with it.
    let private relocate (pass: inref<Pass>) (k: int) (first: int) (last: int) : int =
        use frame = Frame.Open()

        let fit, levels, gains =
            pass.Fit, pass.Levels, Scratch.create<float> frame (last - first + 1)

        let size = Trend.StepVariance * fit.Smoothed[k].Score[fit.Best]

        let information =
            1.0
            / max
                1e-12
                (Trend.StepVariance
                 * (1.0 - Trend.StepVariance * fit.Smoothed[k].Information[fit.Best]))

        // A step elsewhere is taken to be as well determined as this one, which gives the correlation of the two.
        for place in first..last do
            let here = &fit.Smoothed[place]
            let overlap = sqrt (max 0.0 (1.0 - here.Information[fit.Best] / information))
            let moved = here.Score[fit.Best] / information + overlap * size

            let alike =
                0.5 * information * (max 0.0 (moved * float (sign size)) ** 2.0 - size * size)

            let added = size * (here.Score[fit.Best] - 0.5 * size * here.Information[fit.Best])
            gains[place - first] <- if place = k then 0.0 else min alike added

        let place = first + Series.meanPlace gains

        for moved in min k place .. max k place - 1 do
            levels[moved] <- levels[moved] + (if place < k then size else -size)

        place

    /// Moves or drops the steps that were not given, and rates those that stay. Says whether that needs another pass.
    let private review
        (pass: inref<Pass>)
        (isLast: bool)
        (given: Scratch<bool>)
        (steps: Scratch<bool>)
        (strengths: Scratch<float>)
        : bool =
        use frame = Frame.Open()
        let places, least = Series.positionsOf frame true steps, pass.Test.LeastRegion
        let ratings = rate frame &pass given places
        let mutable isChanged = false
        strengths.Span.Clear()

        for i in 0 .. places.Length - 1 do
            let k = places[i]

            let before, after =
                (if i > 0 then places[i - 1] else 0),
                (if i + 1 < places.Length then
                     places[i + 1]
                 else
                     steps.Length)

            if not given[k] then
                let first =
                    max
                        (k - Math.Clamp((k - before) / 4, 3, 32))
                        (if i > 0 then (before + k + least + 1) / 2 else least)

                let last =
                    min
                        (k + Math.Clamp((after - k) / 4, 3, 32))
                        (if i + 1 < places.Length then
                             (after + k - least) / 2
                         else
                             after - least)

                let place = relocate &pass k (min k first) (max k last)

                let isWeakest =
                    (i = 0 || k - before > Apart || ratings[i] < ratings[i - 1])
                    && (i + 1 = places.Length || after - k > Apart || ratings[i] <= ratings[i + 1])

                steps[k] <- false

                if ratings[i] > 1.0 || not (isLast || isWeakest) then
                    steps[place] <- true
                    strengths[place] <- ratings[i]

                isChanged <- isChanged || ratings[i] <= 1.0 || abs (place - k) > 1

        isChanged

    /// Adds the best new step of each stretch. A place is tried once. Says whether there was any.
    let private extend (pass: inref<Pass>) (tried: Scratch<bool>) (steps: Scratch<bool>) : bool =
        let least = pass.Test.LeastRegion
        let mutable best, most, isChanged = 0, 1.0, false

        for k in least .. steps.Length - least do
            let evidence = evidenceToAdd &pass k

            if evidence > pass.Threshold * most then
                let rating, start = strength &pass k evidence, k - least + 1

                if
                    rating > most
                    && not tried[k]
                    && not (MemoryExtensions.Contains(steps.Span.Slice(start, 2 * least - 1), true))
                then
                    best <- k
                    most <- rating

            if best > 0 && (k = steps.Length - least || k - best > Apart) then
                steps[best] <- true
                tried.Span.Slice(best - 1, 3).Fill true
                isChanged <- true
                best <- 0
                most <- 1.0

        isChanged

    /// The texture of what the levels leave. `fitted` numbers went into those.
    let private textureOf (test: StepTest) (values: Scratch<float>) (levels: Scratch<float>) (fitted: float) : Texture =
        use frame = Frame.Open()
        let residuals = Scratch.create<float> frame values.Length

        for k in 0 .. values.Length - 1 do
            residuals[k] <- values[k] - levels[k]

        if test.IsGaussian then
            Texture.white test.Speckle (max (Series.variogram 1 values) (Series.variogram 2 values))
        else
            Texture.fit test.Speckle fitted residuals

    /// Fits a series that is tried to step before each given value.
    let find (frame: Frame) (test: StepTest) (series: PowerSeries) (given: Scratch<bool>) : StepFit =
        let count = series.Count

        let strengths, levels =
            Scratch.create<float> frame count, Scratch.create<float> frame count

        use inner = Frame.Open()

        let series =
            { series with
                Values = Scratch.copy inner series.Values
            }

        let steps, tried = Scratch.copy inner given, Scratch.create<bool> inner count
        let work = Scratch(inner.Take<Smoothed> count, count)
        StepSeeds.liftFades test.Speckle series.Values

        if test.Threshold < infinity then
            StepSeeds.mark test.Speckle test.LeastRegion series.Values steps

        let mutable texture = Texture.guess test.Speckle series.Values
        let mutable fit = Trend.fit test.IsGaussian series texture steps work
        let mutable passes = 0
        Trend.levels series steps fit levels

        while passes < MostPasses do
            use scope = Frame.Open()
            Cancellation.Check()
            let trend = Trend.freedom fit.Best (series.Cells[count - 1] - series.Cells[0])
            let fitted = 1.0 + float (MemoryExtensions.Count(steps.Span, true)) + trend
            texture <- textureOf test series.Values levels fitted
            fit <- Trend.fit test.IsGaussian series texture steps work
            Trend.levels series steps fit levels

            let strict =
                {
                    Test = test
                    Threshold = test.Threshold
                    Fit = fit
                    Levels = levels
                    Roughness = roughness scope fit count
                    Freedom =
                        20.0
                        + (float count - fitted) / (2.0 * sqrt (texture.LongRun / texture.Innovation))
                }

            let pass =
                if hasSureStep &strict given steps then
                    { strict with
                        Threshold = test.Threshold - Relief
                    }
                else
                    strict

            let isLast = passes = MostPasses - 1
            let isExtended = passes < MostPasses - 3 && extend &pass tried steps
            let isMoved = not isExtended && review &pass isLast given steps strengths
            passes <- if isMoved || isExtended then passes + 1 else MostPasses

        {
            Strengths = strengths
            Levels = levels
            HasTrend = fit.Best > 0
            Texture = texture
        }
