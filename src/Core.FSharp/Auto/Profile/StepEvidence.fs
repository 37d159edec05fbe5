namespace RadarClutter.Core

open System
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open RadarClutter.Model

/// A change that a search has found.
[<Struct>]
type internal Step =
    {
        /// The position of the first value after it.
        Place: int
        /// Its evidence over its threshold, so more than 1.
        Strength: float
    }

/// How the steps of a series are judged.
[<Struct>]
type internal StepTest =
    {
        /// Whether the clutter is known to have neither trend nor texture.
        IsGaussian: bool
        /// The χ² that a step's evidence must pass. With infinity only the given steps are fitted.
        Threshold: float
        /// The same for a step that is spread over many cells.
        GradualThreshold: float
        /// Whether the series has fades, each of which can pass for a step and one back.
        HasFades: bool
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

/// The evidence for each step of a series, and for each that could be added. The constants were chosen by the study
/// `scenes`, and each rule here raises its false edges or lowers its recall when it is left out.
module internal StepEvidence =
    /// The values on each side that tell how rough the clutter is at a place.
    [<Literal>]
    let private Reach: int = 32

    /// The values of the usual roughness that are counted in with those, to steady them.
    [<Literal>]
    let private UsualValues: float = 16.0

    /// Roughness is the squared change in the innovations' sum over so many values.
    [<Literal>]
    let private Lag: int = 4

    /// The most that one value counts for, over the usual. More is a step.
    [<Literal>]
    let private Roughest: float = 12.0

    /// The degrees of freedom that a texture is granted before any value is seen. More finds fainter steps in a profile
    /// of under 100 cells, and cuts its texture more often.
    [<Literal>]
    let private PriorFreedom: float = 6.0

    /// What the threshold drops by once a series has a step beyond doubt. It can then no longer be one without any, so
    /// the rate that was asked for is not touched, and false steps stay a small share of all.
    [<Literal>]
    let private Relief: float = 4.0

    /// The share by which the threshold rises for a step that has one back at no distance.
    [<Literal>]
    let private PairSurcharge: float = 0.9

    /// The distance in cells at which that share is half.
    [<Literal>]
    let private PairCells: float = 20.0

    /// The values on each side that a texture of their own is fitted to.
    [<Literal>]
    let private Neighbourhood: int = 144

    /// A neighbourhood gets its own texture if it is this much rougher than the series, which chance seldom makes it.
    [<Literal>]
    let private ClearlyRougher: float = 1.25

    /// A step of this strength is not tested again, as its neighbours may be what makes its neighbourhood rough.
    [<Literal>]
    let private BeyondDoubt: float = 1.6

    /// A step that is not yet known moves it only beside itself.
    let private roughness (frame: Frame) (fit: TrendFit) (count: int) : Scratch<float> =
        let values = Scratch.create<float> frame count

        for k in 0 .. count - 1 do
            let here = &fit.Smoothed[k]
            values[k] <- here.Surprise[fit.Best] / sqrt (here.Precision[fit.Best])

        let sums, weight = Series.runningSums frame values, 0.5 / float Lag
        values.Span.Fill 1.0

        for k in Lag .. count - Lag do
            let change = sums[k + Lag] - 2.0 * sums[k] + sums[k - Lag]
            values[k] <- Double.MinNative(Roughest, change * change * weight)

        Series.runningSums frame values

    /// Evidence at a place over its threshold, allowing for rougher clutter there, and for the error of the texture.
    let strength (pass: inref<StepPass>) (k: int) (evidence: float) : float =
        if pass.Test.IsGaussian || evidence <= 0.0 then
            evidence / pass.Threshold
        else
            let sums, count = pass.Roughness, pass.Roughness.Length - 1

            let start, stop, skip, resume =
                max 0 (k - Reach), min count (k + Reach), max 0 (k - Lag), min count (k + Lag)

            let near = float (stop - start - (resume - skip))

            let rough =
                (sums[stop] - sums[start] - (sums[resume] - sums[skip]) + UsualValues)
                / (near + UsualValues)

            LevelModel.moderated pass.Freedom (evidence / max 1.0 rough) / pass.Threshold

    /// `LevelModel.stepEvidence` for a new step at a place.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let toAdd (pass: inref<StepPass>) (k: int) : float =
        let here = &pass.Fit.Smoothed[k]

        Trend.greatest (
            here.Score * here.Score / (here.Information + Vector256.Create 1e-9)
            + pass.Fit.Merits
        )

    /// The same for a step that is there.
    let private toKeep (pass: inref<StepPass>) (k: int) : float =
        let here = &pass.Fit.Smoothed[k]

        let left =
            Vector256.Max(PerTrend.One - here.Information * LevelModel.StepVariance, Vector256.Create 1e-12)

        -Trend.greatest(pass.Fit.Merits - here.Score * here.Score * LevelModel.StepVariance / left)

    /// About how many numbers the levels took from a series.
    let private fitted (series: PowerSeries) (fit: TrendFit) (steps: Scratch<bool>) : float =
        1.0
        + float (MemoryExtensions.Count(steps.Span, true))
        + Trend.freedom fit.Best (series.Cells[series.Count - 1] - series.Cells[0])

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

        let valuesPerDegree =
            2.0 * sqrt (Texture.longRun texture / Texture.innovation texture)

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
                PriorFreedom
                + max 0.0 (float series.Count - fitted series fit steps) / valuesPerDegree
        }

    /// Fits the texture to what a pass has left, and then the series again, in that pass's memory.
    let again (frame: Frame) (pass: inref<StepPass>) (steps: Scratch<bool>) : StepPass =
        let values, speckle = pass.Series.Values, pass.Test.Speckle
        let residuals = Scratch.create<float> frame values.Length

        for k in 0 .. values.Length - 1 do
            residuals[k] <- values[k] - pass.Levels[k]

        let texture =
            if pass.Test.IsGaussian then
                Texture.white speckle (max (Series.variogram 1 values) (Series.variogram 2 values))
            else
                Texture.fit speckle (fitted pass.Series pass.Fit steps) residuals

        weigh frame pass.Test (Trend.anchored pass.Series pass.Fit) texture steps pass.Levels pass.Fit.Smoothed

    /// The evidence over a threshold for a step under the texture of its own neighbourhood, without the values of a gap
    /// about it, which may be empty.
    let locally (pass: inref<StepPass>) (threshold: float) (steps: Scratch<bool>) (gap: CellRange) : float =
        use frame = Frame.Open()

        let start, stop =
            max 0 (gap.Start - Neighbourhood), min steps.Length (gap.End + Neighbourhood)

        let place, count = gap.Start - start, stop - start - gap.Length
        let positions = Scratch.create<int> frame count

        for k in 0 .. count - 1 do
            positions[k] <- start + k + (if k >= place then gap.Length else 0)

        let series =
            { pass.Series with
                Values = Series.pick frame positions pass.Series.Values
                Cells = Series.pick frame positions pass.Series.Cells
            }

        let own, test =
            Series.pick frame positions steps, { pass.Test with Threshold = threshold }

        own[0] <- false
        own[place] <- true

        let first =
            weigh frame test series pass.Texture own (Scratch.create frame count) (Scratch(frame.Take count, count))

        let local = again frame &first own
        strength &local place (toKeep &local place)

    /// The evidence over the threshold for the step at each of its places, and infinity for one that was given. One texture
    /// serves a whole series, and is too faint for land beside a calm sea, so a step there must also stand under its own.
    let rate
        (frame: Frame)
        (pass: inref<StepPass>)
        (given: Scratch<bool>)
        (steps: Scratch<bool>)
        (places: Scratch<int>)
        : Scratch<float> =
        let found, fit, cells =
            Scratch.create<float> frame places.Length, pass.Fit, pass.Series.Cells

        let surcharge = if pass.Test.HasFades then PairSurcharge else 0.0

        let inline pairing (k: int) (other: int) =
            let inline size (place: int) = fit.Smoothed[place].Score[fit.Best]

            if
                other >= 0
                && other < places.Length
                && not given[places[other]]
                && size k * size places[other] < 0.0
            then
                surcharge / (1.0 + float (abs (cells[places[other]] - cells[k])) / PairCells)
            else
                0.0

        for i in 0 .. places.Length - 1 do
            let k = places[i]

            let rating =
                strength &pass k (toKeep &pass k)
                / (1.0 + max (pairing k (i - 1)) (pairing k (i + 1)))

            let rough =
                Series.meanOf pass.Roughness (max 0 (k - Neighbourhood)) (min steps.Length (k + Neighbourhood))

            found[i] <-
                if given[k] then
                    infinity
                elif
                    rating > 1.0
                    && rating < BeyondDoubt
                    && rough > ClearlyRougher
                    && not pass.Test.IsGaussian
                then
                    min rating (locally &pass pass.Threshold steps { Start = k; End = k })
                else
                    rating

        found

    /// The pass with a lower threshold, if its series has a step beyond doubt.
    let relieved (pass: inref<StepPass>) (given: Scratch<bool>) (steps: Scratch<bool>) : StepPass =
        use frame = Frame.Open()
        let found = rate frame &pass given steps (Series.positionsOf frame true steps)

        if found.Length > 0 && Series.quantile 1.0 found > 1.0 then
            { pass with
                Threshold = max (0.5 * pass.Threshold) (pass.Threshold - Relief)
            }
        else
            pass
