namespace RadarClutter.Core

open System
open System.Runtime.Intrinsics

/// How the steps of a log power are judged.
[<Struct>]
type internal StepTest =
    {
        /// Whether the clutter is known to have neither trend nor texture.
        IsGaussian: bool
        /// The χ² that a step's evidence must pass. With infinity only the given steps are fitted.
        Threshold: float
        /// The variance that speckle gives a value.
        Speckle: float
        /// The fewest values in a region.
        LeastRegion: int
    }

/// A series as one set of steps explains it.
[<Struct; NoEquality; NoComparison>]
type internal StepPass =
    {
        Test: StepTest
        Threshold: float
        Series: PowerSeries
        Texture: Texture
        Fit: TrendFit
        Levels: Scratch<float>
        /// Running sums of the roughness, whose mean is 1 where the texture fits.
        Roughness: Scratch<float>
        /// The degrees of freedom behind the variance of a step's size.
        Freedom: float
    }

/// The evidence for each step of a log power, and for each that could be added.
module internal StepEvidence =
    /// The values on each side that tell how rough the clutter is at a place.
    [<Literal>]
    let private Reach: int = 32

    /// What the threshold drops by once a series has a step beyond doubt. It can then no longer be one without any, so
    /// the rate that was asked for is not touched, and false steps stay a small share of all.
    [<Literal>]
    let private Relief: float = 4.0

    /// The values on each side that a texture of their own is fitted to, where they are rougher than the rest.
    [<Literal>]
    let private Neighbourhood: int = 144

    /// From the changes in the innovations over four values, which a step that is not yet known moves only beside it.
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
    let strength (pass: inref<StepPass>) (k: int) (evidence: float) : float =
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

    /// Twice the log-likelihood that a new step at a place would gain, under the trend that suits it best.
    let inline toAdd (pass: inref<StepPass>) (k: int) : float =
        let here = &pass.Fit.Smoothed[k]

        Trend.greatest (
            here.Score * here.Score / (here.Information + Vector256.Create 1e-9)
            + pass.Fit.Merits
        )

    /// The same for a step that is there.
    let private toKeep (pass: inref<StepPass>) (k: int) : float =
        let here = &pass.Fit.Smoothed[k]

        let left =
            Vector256.Max(PerTrend.One - here.Information * Trend.StepVariance, Vector256.Create 1e-12)

        -Trend.greatest(pass.Fit.Merits - here.Score * here.Score * Trend.StepVariance / left)

    /// The evidence over the threshold for each step, and infinity for one that was given. A step and one back close by
    /// hold each other up, and a fade of any length can make such a pair, so it must pass a higher threshold.
    let private ratings
        (frame: Frame)
        (pass: inref<StepPass>)
        (given: Scratch<bool>)
        (places: Scratch<int>)
        : Scratch<float> =
        let found, fit = Scratch.create<float> frame places.Length, pass.Fit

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

            found[i] <-
                if given[k] then
                    infinity
                else
                    strength &pass k (toKeep &pass k) / (1.0 + surcharge)

        found

    /// About how many numbers the levels took from a series.
    let private fitted (series: PowerSeries) (fit: TrendFit) (steps: Scratch<bool>) : float =
        1.0
        + float (MemoryExtensions.Count(steps.Span, true))
        + Trend.freedom fit.Best (series.Cells[series.Count - 1] - series.Cells[0])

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

    /// Fits a series under a texture, and writes its levels. `work` has room for each value.
    let weigh
        (frame: Frame)
        (test: StepTest)
        (series: PowerSeries)
        (texture: Texture)
        (steps: Scratch<bool>)
        (levels: Scratch<float>)
        (work: Scratch<Smoothed>)
        : StepPass =
        let fit = Trend.fit test.IsGaussian series texture steps work
        Trend.levels series steps fit levels

        {
            Test = test
            Threshold = test.Threshold
            Series = series
            Texture = texture
            Fit = fit
            Levels = levels
            Roughness = roughness frame fit series.Count
            Freedom =
                20.0
                + max 0.0 (float series.Count - fitted series fit steps)
                  / (2.0 * sqrt (texture.LongRun / texture.Innovation))
        }

    /// Fits the texture to what a pass has left, and then the series again, in that pass's memory.
    let again (frame: Frame) (pass: inref<StepPass>) (steps: Scratch<bool>) : StepPass =
        let texture =
            textureOf pass.Test pass.Series.Values pass.Levels (fitted pass.Series pass.Fit steps)

        weigh frame pass.Test pass.Series texture steps pass.Levels pass.Fit.Smoothed

    /// A step's rating under the texture of its own neighbourhood.
    let private localRating
        (pass: inref<StepPass>)
        (given: Scratch<bool>)
        (steps: Scratch<bool>)
        (near: CellRange)
        (place: int)
        : float =
        use frame = Frame.Open()
        let inline cut (values: Scratch<'T>) = values.Slice(near.Start, near.End)

        let series, own =
            { pass.Series with
                Values = cut pass.Series.Values
                Cells = cut pass.Series.Cells
            },
            Scratch.copy frame (cut steps)

        let levels = Scratch.copy frame (cut pass.Levels)
        own[0] <- false

        let start =
            { pass with
                Series = series
                Levels = levels
                Fit =
                    { pass.Fit with
                        Smoothed = Scratch(frame.Take near.Length, near.Length)
                    }
            }

        let local =
            { again frame &start own with
                Threshold = pass.Threshold
            }

        let places = Series.positionsOf frame true own
        (ratings frame &local (cut given) places)[Series.countBelow (place - near.Start) places]

    /// The evidence over the threshold for the step at each of its places. One texture serves a whole series, and is too
    /// faint for land beside a calm sea or mere noise. A step in such a stretch must also stand under that stretch's own,
    /// unless it is far over the threshold.
    let rate
        (frame: Frame)
        (pass: inref<StepPass>)
        (given: Scratch<bool>)
        (steps: Scratch<bool>)
        (places: Scratch<int>)
        : Scratch<float> =
        let found = ratings frame &pass given places

        for i in 0 .. (if pass.Test.IsGaussian then -1 else places.Length - 1) do
            let near =
                {
                    Start = max 0 (places[i] - Neighbourhood)
                    End = min steps.Length (places[i] + Neighbourhood)
                }

            if
                found[i] > 1.0
                && found[i] < 2.4
                && Series.meanOf pass.Roughness near.Start near.End > 1.25
            then
                found[i] <- min found[i] (localRating &pass given steps near places[i])

        found

    /// The pass with a lower threshold, if its series has a step beyond doubt.
    let relieved (pass: inref<StepPass>) (given: Scratch<bool>) (steps: Scratch<bool>) : StepPass =
        use frame = Frame.Open()
        let found = rate frame &pass given steps (Series.positionsOf frame true steps)

        if found.Length > 0 && Series.quantile 1.0 found > 1.0 then
            { pass with
                Threshold = pass.Threshold - Relief
            }
        else
            pass
