namespace RadarClutter.Core

open System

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

    /// Where between two bounds the step at a place fits best. The levels move with it.
    let private relocate (pass: inref<StepPass>) (k: int) (first: int) (last: int) : int =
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
        (pass: inref<StepPass>)
        (isLast: bool)
        (given: Scratch<bool>)
        (steps: Scratch<bool>)
        (strengths: Scratch<float>)
        : bool =
        use frame = Frame.Open()
        let places, least = Series.positionsOf frame true steps, pass.Test.LeastRegion
        let ratings = StepEvidence.rate frame &pass given steps places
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
    let private extend (pass: inref<StepPass>) (tried: Scratch<bool>) (steps: Scratch<bool>) : bool =
        let least = pass.Test.LeastRegion
        let mutable best, most, isChanged = 0, 1.0, false

        for k in least .. steps.Length - least do
            let evidence = StepEvidence.toAdd &pass k

            if evidence > pass.Threshold * most then
                let rating, start = StepEvidence.strength &pass k evidence, k - least + 1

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

    /// Fits a series that is known to step before each given value.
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

        let mutable pass =
            StepEvidence.weigh inner test series (Texture.guess test.Speckle series.Values) steps levels work

        let mutable passes = 0

        while passes < MostPasses do
            use scope = Frame.Open()
            Cancellation.Check()
            let strict = StepEvidence.again scope &pass steps
            pass <- StepEvidence.relieved &strict given steps
            let isLast = passes = MostPasses - 1
            let isExtended = passes < MostPasses - 3 && extend &pass tried steps
            let isMoved = not isExtended && review &pass isLast given steps strengths
            passes <- if isMoved || isExtended then passes + 1 else MostPasses

        {
            Strengths = strengths
            Levels = levels
            HasTrend = pass.Fit.Best > 0
            Texture = pass.Texture
        }
