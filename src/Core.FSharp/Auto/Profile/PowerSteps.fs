namespace RadarClutter.Core

open System

/// A series as steps, a trend and texture.
[<Struct; NoEquality; NoComparison>]
type internal StepFit =
    {
        /// In order, without those that were given.
        Steps: Step[]
        /// The level under each value.
        Levels: Scratch<float>
        HasTrend: bool
        Texture: Texture
    }

/// Finds the steps that a smooth trend and correlated texture cannot explain. Each pass fits those two, tests every step
/// and every other place, and then moves, drops and adds steps.
module internal PowerSteps =
    /// Nearly every series settles in under six. The last three passes add no step.
    [<Literal>]
    let private MostPasses: int = 16

    /// Steps this far apart are added and dropped in one pass, as they hardly affect each other's evidence.
    [<Literal>]
    let private Apart: int = 96

    /// The most values that a step moves in one pass. It may always move by 3, and else by a quarter of its region.
    [<Literal>]
    let private LongestMove: int = 32

    /// Where the step at a place fits best, between the steps or the ends on its two sides. The levels move with it.
    let private relocate (pass: inref<StepPass>) (before: int) (k: int) (after: int) : int =
        use frame = Frame.Open()
        let least = pass.Test.LeastRegion
        // A neighbour may move as far towards this one.
        let low = if before > 0 then (before + k + least + 1) / 2 else least

        let high =
            if after < pass.Series.Count then
                (after + k - least) / 2
            else
                after - least

        let first = min k (max low (k - Math.Clamp((k - before) / 4, 3, LongestMove)))
        let last = max k (min high (k + Math.Clamp((after - k) / 4, 3, LongestMove)))

        let place =
            first
            + Series.meanPlace (StepPlace.ofLevels frame pass.Texture pass.Series.Values pass.Levels k (first, last))

        StepPlace.move pass.Levels k place
        place

    /// Moves or drops the steps that were not given, and rates those that stay. Says whether that needs another pass.
    let private review
        (pass: inref<StepPass>)
        (isLast: bool)
        (given: Scratch<bool>)
        (steps: Scratch<bool>)
        (kept: ResizeArray<Step>)
        : bool =
        use frame = Frame.Open()
        let places = Series.positionsOf frame true steps
        let ratings = StepEvidence.rate frame &pass given steps places
        let mutable isChanged = false
        kept.Clear()

        for i in 0 .. places.Length - 1 do
            let k = places[i]

            let before, after =
                (if i > 0 then places[i - 1] else 0),
                (if i + 1 < places.Length then
                     places[i + 1]
                 else
                     steps.Length)

            if not given[k] then
                let place = relocate &pass before k after

                let isWeakest =
                    (i = 0 || k - before > Apart || ratings[i] < ratings[i - 1])
                    && (i + 1 = places.Length || after - k > Apart || ratings[i] <= ratings[i + 1])

                steps[k] <- false

                if ratings[i] > 1.0 || not (isLast || isWeakest) then
                    steps[place] <- true
                    kept.Add { Place = place; Strength = ratings[i] }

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

    /// Adds, moves and drops steps until all stand, and leaves those that were not given in `kept`. Of the last pass, only
    /// the fit and the levels outlive the call.
    let private settle
        (first: StepPass)
        (given: Scratch<bool>)
        (steps: Scratch<bool>)
        (kept: ResizeArray<Step>)
        : StepPass =
        use frame = Frame.Open()
        let tried = Scratch.create<bool> frame steps.Length
        let mutable pass, passes = first, 0

        while passes < MostPasses do
            use scope = Frame.Open()
            Cancellation.Check()
            let strict = StepEvidence.again scope &pass steps
            pass <- StepEvidence.relieved &strict given steps
            let isLast = passes = MostPasses - 1
            let isExtended = passes < MostPasses - 3 && extend &pass tried steps
            let isMoved = not isExtended && review &pass isLast given steps kept
            passes <- if isMoved || isExtended then passes + 1 else MostPasses

        pass

    /// Fits a series that is known to step before each given value, and writes its levels.
    let find (test: StepTest) (series: PowerSeries) (known: int[]) (levels: Scratch<float>) : StepFit =
        use frame = Frame.Open()

        let series =
            { series with
                Values = Scratch.copy frame series.Values
            }

        let given, kept = Scratch.create<bool> frame series.Count, ResizeArray()

        for place in known do
            given[place] <- true

        let steps = Scratch.copy frame given
        StepSeeds.liftFades test.Speckle series.Values

        if test.Threshold < infinity then
            StepSeeds.mark test.Speckle test.LeastRegion series.Values steps

        let texture, work =
            Texture.guess 4 test.Speckle series.Values, Scratch(frame.Take<Smoothed> series.Count, series.Count)

        let sharp =
            settle (StepEvidence.weigh frame test series texture steps levels work) given steps kept

        let gradual =
            if test.GradualThreshold < infinity then
                GradualSteps.find &sharp steps
            else
                [||]

        for step in gradual do
            given[step.Place] <- true
            steps[step.Place] <- true

        let pass =
            if gradual.Length > 0 then
                settle sharp given steps kept
            else
                sharp

        {
            Steps = Array.append (kept.ToArray()) gradual |> Array.sortBy _.Place
            Levels = levels
            HasTrend = pass.Fit.Best > 0
            Texture = pass.Texture
        }
