/// Looks for steps in bins of as many cells as count for one independent cell, so that the range response is not taken
/// for texture, and then places each to the cell.
module internal RadarClutter.Core.BinnedSteps

open System

/// The fewest cells in a region of a map. Fewer strong cells are a discrete.
[<Literal>]
let LeastRegion: int = 4

/// The first position of each bin, and then the count. A given step starts a bin.
let private binStarts (frame: Frame) (length: int) (given: Scratch<bool>) : Scratch<int> =
    let starts = Scratch.create<int> frame (given.Length + 1)
    let mutable count = 1

    for k in 1 .. given.Length - 1 do
        if given[k] || k - starts[count - 1] = length then
            starts[count] <- k
            count <- count + 1

    starts[count] <- given.Length
    starts.Truncate(count + 1)

/// The position between two others at which the values pass from one level to the next.
let private crossing (values: Scratch<float>) (first: int) (last: int) (before: float) (after: float) : int =
    let mutable best, sum, most = first, 0.0, 0.0

    for k in first .. last - 1 do
        sum <- sum + (before - after) * (values[k] - 0.5 * (before + after))

        if sum > most then
            best <- k + 1
            most <- sum

    best

/// `PowerSteps.find`, with `inflation` cells counting as one. The test's speckle is that of a single cell.
let find (frame: Frame) (test: StepTest) (inflation: float) (series: PowerSeries) (given: Scratch<bool>) : StepFit =
    let length = int (inflation + 0.3)

    let binned =
        { test with
            Speckle =
                test.Speckle
                * (if length = 1 then
                       1.0
                   else
                       min 1.0 (0.8 * inflation / float length))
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
        PowerSteps.find frame binned series given
    else
        let starts, sums =
            binStarts frame length given, Series.runningSums frame series.Values

        let firsts = starts.Truncate(starts.Length - 1)
        let values = Scratch.create<float> frame firsts.Length

        for bin in 0 .. values.Length - 1 do
            values[bin] <- Series.meanOf sums starts[bin] starts[bin + 1]

        let bins =
            {
                Values = values
                Cells = Series.pick frame firsts series.Cells
                Spacing = length
            }

        let fit = PowerSteps.find frame binned bins (Series.pick frame firsts given)

        let strengths, levels =
            Scratch.create<float> frame series.Count, Scratch.create<float> frame series.Count

        for bin in 0 .. values.Length - 1 do
            levels.Span.Slice(starts[bin], starts[bin + 1] - starts[bin]).Fill fit.Levels[bin]

            if fit.Strengths[bin] > 0.0 then
                let first, last = starts[bin - 1] + 1, starts[bin + 1] - 1
                let position = crossing series.Values first last fit.Levels[bin - 1] fit.Levels[bin]
                levels.Span.Slice(first, position - first).Fill fit.Levels[bin - 1]
                levels.Span.Slice(position, last - position).Fill fit.Levels[bin]
                strengths[position] <- fit.Strengths[bin]

        { fit with
            Strengths = strengths
            Levels = levels
            Texture =
                { fit.Texture with
                    Persistence = Math.Pow(fit.Texture.Persistence, 1.0 / float length)
                }
        }
