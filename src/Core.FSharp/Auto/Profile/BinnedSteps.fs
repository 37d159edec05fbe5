/// Looks for steps in bins of as many cells as count for one independent cell, so that the range response is not taken
/// for texture, and then places each to the cell.
module internal RadarClutter.Core.BinnedSteps

open System

/// The fewest cells in a region of a map. Fewer strong cells are a discrete.
[<Literal>]
let LeastRegion: int = 4

/// Added to the cells that count as one, before they are rounded down to a bin's length. A Hann window gives 1.94.
[<Literal>]
let private RoundUp: float = 0.3

/// The share of the speckle's correlation that lies within a bin, and not between bins.
[<Literal>]
let private WithinBin: float = 0.8

/// The most values that are fitted at once, which bounds the working memory. They pin a texture down to a few percent.
[<Literal>]
let private Section: int = 16384

/// The values at the end of a section whose steps are left to the next, which starts twice as far back.
[<Literal>]
let private Overlap: int = 512

/// `PowerSteps.find`, a section at a time. The texture is that of the first.
let private inSections (test: StepTest) (series: PowerSeries) (given: int[]) (levels: Scratch<float>) : StepFit =
    let found, fits = ResizeArray<Step>(), ResizeArray<StepFit>()

    for start in 0 .. Section - 2 * Overlap .. max 0 (series.Count - Section / 2) do
        use frame = Frame.Open()
        let isLast = start + Section - 2 * Overlap > series.Count - Section / 2
        let stop = if isLast then series.Count else start + Section

        let known =
            Array.append given [| for step in found -> step.Place |]
            |> Array.filter (fun place -> place > start && place < stop)
            |> Array.map (fun place -> place - start)

        let section =
            PowerSeries.Of(
                series.Values.Slice(start, stop),
                series.Cells.Slice(start, stop),
                series.Spacing,
                series.Bow
            )

        let fit = PowerSteps.find test section known (Scratch.create frame (stop - start))
        let skipped = min start Overlap
        fit.Levels.Span.Slice(skipped).CopyTo(levels.Span.Slice(start + skipped))
        fits.Add fit

        for step in fit.Steps do
            if
                (start = 0 || step.Place > Overlap / 2)
                && (isLast || step.Place < Section - Overlap)
            then
                found.Add { step with Place = start + step.Place }

    {
        Steps = found.ToArray() |> Array.sortBy _.Place
        Levels = levels
        HasTrend = fits.Exists _.HasTrend
        Texture = fits[0].Texture
    }

/// The first position of each bin, and then the count. A given step starts a bin.
let private binStarts (frame: Frame) (length: int) (given: int[]) (count: int) : Scratch<int> =
    let starts = Scratch.create<int> frame (count / length + given.Length + 2)
    let mutable bins = 0

    for start, stop in Array.pairwise [| 0; yield! given; count |] do
        for first in start..length .. stop - 1 do
            starts[bins] <- first
            bins <- bins + 1

    starts[bins] <- count
    starts.Truncate(bins + 1)

/// `PowerSteps.find`, with `inflation` cells counting as one. The test's speckle is that of a single cell, and the given
/// steps are in order.
let find (frame: Frame) (test: StepTest) (inflation: float) (series: PowerSeries) (given: int[]) : StepFit =
    let length = int (inflation + RoundUp)
    let levels = Scratch.create<float> frame series.Count
    use inner = Frame.Open()

    let values =
        StepSeeds.withoutSpikes inner test.Speckle test.LeastRegion series.Values

    let series = { series with Values = values }

    let binned =
        { test with
            Speckle =
                test.Speckle
                * (if length = 1 then
                       1.0
                   else
                       min 1.0 (WithinBin * inflation / float length))
            LeastRegion = max 2 ((test.LeastRegion + length - 1) / length)
            // What correlation is left between bins, which a texture takes up where one is allowed.
            Threshold =
                test.Threshold
                * (if test.IsGaussian then
                       sqrt (min 2.0 inflation) * max 1.0 (inflation / float length)
                   else
                       1.0)
        }

    if length = 1 then
        inSections binned series given levels
    else
        let starts, sums =
            binStarts inner length given values.Length, Series.runningSums inner values

        let firsts = starts.Truncate(starts.Length - 1)
        let means = Scratch.create<float> inner firsts.Length

        for bin in 0 .. means.Length - 1 do
            means[bin] <- Series.meanOf sums starts[bin] starts[bin + 1]

        let bins =
            { series with
                Values = means
                Cells = Series.pick inner firsts series.Cells
                Spacing = length
            }

        let fit =
            inSections
                binned
                bins
                (given |> Array.map (fun place -> Series.countBelow place firsts))
                (Scratch.create inner means.Length)

        for bin in 0 .. means.Length - 1 do
            levels.Span.Slice(starts[bin], starts[bin + 1] - starts[bin]).Fill fit.Levels[bin]

        // Within the two bins that meet at a step, the texture is as good as constant.
        let toCell (step: Step) =
            let first, last = starts[step.Place - 1] + 1, starts[step.Place + 1] - 1
            let before, after = fit.Levels[step.Place - 1], fit.Levels[step.Place]

            let place =
                first
                + StepPlace.between (Texture.white 0.0 test.Speckle) before after 0 (values.Slice(first, last))

            levels.Span.Slice(first, place - first).Fill before
            levels.Span.Slice(place, last - place).Fill after
            { step with Place = place }

        { fit with
            Steps = Array.map toCell fit.Steps
            Levels = levels
            Texture =
                { fit.Texture with
                    Persistence = Math.Pow(fit.Texture.Persistence, 1.0 / float length)
                }
        }
