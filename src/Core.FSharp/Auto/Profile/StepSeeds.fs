/// A first guess at the steps of a log power, made without a model. Its purpose is a texture that steps do not inflate.
module internal RadarClutter.Core.StepSeeds

open System

/// Lifts values that drop far below those on both sides. The logarithm of a fade is a long way down, and is no edge.
let liftFades (speckle: float) (values: Scratch<float>) : unit =
    use frame = Frame.Open()
    let sums = Series.runningSums frame values
    let depth = 1.5 * sqrt (max speckle (Series.variogram 1 values))

    for k in 0 .. values.Length - 1 do
        let before = if k >= 3 then sums[k] - sums[k - 3] else infinity

        let after =
            if k + 4 <= values.Length then
                sums[k + 4] - sums[k + 1]
            else
                infinity

        if values.Length >= 8 then
            values[k] <- Double.MaxNative(values[k], Double.MinNative(before, after) * (1.0 / 3.0) - depth)

/// The standard deviations by which a value may stand over every run of a region's least length that holds it. With less,
/// speckle is cut too, and passes for smoother than it is.
[<Literal>]
let private SpikeHeight: float = 5.5

/// A copy in which spikes of fewer than `least` values are cut down. A target beside a step is not known for one until the
/// step is found, and would hide that step in a texture of its own making.
let withoutSpikes (frame: Frame) (speckle: float) (least: int) (values: Scratch<float>) : Scratch<float> =
    let lowered = Scratch.copy frame values
    let height = SpikeHeight * sqrt (max speckle (Series.variogram least values))

    for k in 0 .. (if values.Length >= 2 * least then values.Length - 1 else -1) do
        let mutable floor, start = -infinity, max 0 (k - least + 1)

        while floor + height < values[k] && start <= min k (values.Length - least) do
            let mutable lowest = infinity

            for near in start .. start + least - 1 do
                lowest <- Double.MinNative(lowest, values[near])

            floor <- Double.MaxNative(floor, lowest)
            start <- start + 1

        // An ordinary value lies about one deviation over its floor.
        if values[k] > floor + height then
            lowered[k] <- floor + height / SpikeHeight

    lowered

/// Marks the peaks of the change in the mean of `width` values, this many times the profile's own usual change.
let private markAt
    (height: float)
    (speckle: float)
    (sums: Scratch<float>)
    (width: int)
    (least: int)
    (steps: Scratch<bool>)
    : unit =
    use frame = Frame.Open()
    let count = steps.Length
    let changes = Scratch.create<float> frame count
    let sample = Scratch.create<float> frame (min 128 ((count - 2 * width) / 2 + 1))

    for k in width .. count - width do
        changes[k] <- abs (sums[k + width] - 2.0 * sums[k] + sums[k - width])

    for k in 0 .. sample.Length - 1 do
        sample[k] <- changes[width + int (int64 (count - 2 * width) * int64 k / int64 sample.Length)]

    let bar =
        height
        * max (sqrt (2.0 * float width * speckle)) (Series.quantile 0.4 sample / 0.524)

    for k in max least width .. count - max least width do
        if changes[k] > bar then
            let mutable isPeak = true

            for near in max 0 (k - max least width + 1) .. min (count - 1) (k + max least width - 1) do
                isPeak <- isPeak && changes[near] <= changes[k] && not steps[near]

            steps[k] <- steps[k] || isPeak

let private markAbove
    (height: float)
    (speckle: float)
    (least: int)
    (values: Scratch<float>)
    (steps: Scratch<bool>)
    : unit =
    use frame = Frame.Open()
    let sums = Series.runningSums frame values

    for width in [| 4; 12; 32 |] do
        if values.Length >= 4 * width || (width = 4 && values.Length >= 8) then
            markAt height speckle sums width least steps

/// Adds to the marked steps, at least `least` values from each other and from the ends. A few are false in a profile of
/// any length. With fewer, two faint steps can hide each other in a texture of their own making.
let mark (speckle: float) (least: int) (values: Scratch<float>) (steps: Scratch<bool>) : unit =
    markAbove (sqrt (2.0 * log (float values.Length / 5.0 + 10.0))) speckle least values steps

/// Whether a series has a plain change that is not at a known step, and so is worth a search.
let anyPlain (speckle: float) (values: Scratch<float>) (known: int[]) : bool =
    use frame = Frame.Open()
    let steps = Scratch.create<bool> frame values.Length

    for place in known do
        steps[place] <- true

    markAbove 4.5 speckle 4 values steps
    MemoryExtensions.Count(steps.Span, true) > known.Length
