/// Statistics of real series in arena memory.
module internal RadarClutter.Core.Series

open System
open System.Numerics
open System.Runtime.InteropServices

/// Element k is the sum of the first k values.
let runningSums (frame: Frame) (values: Scratch<float>) : Scratch<float> =
    let sums = Scratch(frame.Take<float>(values.Length + 1), values.Length + 1)
    let mutable sum = 0.0
    sums[0] <- 0.0

    for k in 0 .. values.Length - 1 do
        sum <- sum + values[k]
        sums[k + 1] <- sum

    sums

/// The mean of the values from `start` up to `stop`, given their running sums.
let inline meanOf (sums: Scratch<float>) (start: int) (stop: int) : float =
    (sums[stop] - sums[start]) / float (stop - start)

/// The value with `rank` others below it, by Hoare's selection. Reorders the values.
let select (rank: int) (values: Scratch<float>) : float =
    let mutable low = 0
    let mutable high = values.Length - 1

    while low < high do
        let pivot = values[rank]
        let mutable i = low
        let mutable j = high

        while i <= j do
            while values[i] < pivot do
                i <- i + 1

            while pivot < values[j] do
                j <- j - 1

            if i <= j then
                let held = values[i]
                values[i] <- values[j]
                values[j] <- held
                i <- i + 1
                j <- j - 1

        if j < rank then
            low <- i

        if rank < i then
            high <- j

    values[rank]

/// The value that this share of the others lies below. Reorders the values, which are at least one.
let quantile (share: float) (values: Scratch<float>) : float =
    select (min (values.Length - 1) (int (share * float values.Length))) values

/// Half the mean square of the changes over `lag` values: the variance, where values that far apart are independent.
/// Changes count for no more than three standard deviations, so a few steps hardly move it.
let variogram (lag: int) (values: Scratch<float>) : float =
    let count = values.Length - lag

    if count < 1 then
        0.0
    else
        let early = values.Span.Slice(0, count)
        let late = values.Span.Slice lag
        let earlyBlocks = MemoryMarshal.Cast<float, Vector<float>> early
        let lateBlocks = MemoryMarshal.Cast<float, Vector<float>> late
        let mutable mean = Double.MaxValue / 10.0

        for _ in 1..3 do
            let cap = Vector.Create<float>(9.0 * mean)
            let mutable sums = Vector<float>.Zero

            for k in 0 .. earlyBlocks.Length - 1 do
                let change = lateBlocks[k] - earlyBlocks[k]
                sums <- sums + Vector.MinNative(change * change, cap)

            let mutable sum = Vector.Sum sums

            for k in earlyBlocks.Length * Vector<float>.Count .. count - 1 do
                sum <- sum + min (9.0 * mean) ((late[k] - early[k]) * (late[k] - early[k]))

            mean <- sum / float count

        0.5 * mean

/// Replaces each power by its logarithm. Zero counts as 1e-300.
let takeLogarithms (powers: Scratch<float>) : unit =
    let blocks = MemoryMarshal.Cast<float, Vector<float>> powers.Span

    for k in 0 .. blocks.Length - 1 do
        blocks[k] <- Vector.Log(Vector.MaxNative(blocks[k], Vector.Create<float> 1e-300))

    for k in blocks.Length * Vector<float>.Count .. powers.Length - 1 do
        powers[k] <- Vector.Log(Vector.Create<float>(max 1e-300 powers[k]))[0]

/// The mean place within five of the likeliest, given the log-likelihood of each. It errs less than the likeliest does.
let meanPlace (evidence: Scratch<float>) : int =
    let mutable best, total, moment = 0, 0.0, 0.0

    for k in 1 .. evidence.Length - 1 do
        best <- if evidence[k] > evidence[best] then k else best

    for k in max 0 (best - 5) .. min (evidence.Length - 1) (best + 5) do
        let weight = exp (evidence[k] - evidence[best])
        total <- total + weight
        moment <- moment + weight * float k

    int (Math.Round(moment / total))

/// The slope of the least-squares line of y on x.
let slope (x: Scratch<float>) (y: Scratch<float>) : float =
    let mutable mean, products, squares = 0.0, 0.0, 1e-300

    for value in x.Span do
        mean <- mean + value / float x.Length

    for k in 0 .. x.Length - 1 do
        products <- products + (x[k] - mean) * y[k]
        squares <- squares + (x[k] - mean) * (x[k] - mean)

    products / squares

/// The values at some positions.
let pick (frame: Frame) (positions: Scratch<int>) (values: Scratch<'T>) : Scratch<'T> =
    Cancellation.Check()
    let picked = Scratch(frame.Take<'T> positions.Length, positions.Length)

    for k in 0 .. positions.Length - 1 do
        picked[k] <- values[positions[k]]

    picked

/// The number of ascending values that are less than a bound.
let countBelow (bound: int) (ascending: Scratch<int>) : int =
    let found = MemoryExtensions.BinarySearch<int, int>(ascending.Span, bound)
    if found >= 0 then found else ~~~found

/// The positions whose mark is as wanted.
let positionsOf (frame: Frame) (wanted: bool) (marks: Scratch<bool>) : Scratch<int> =
    let positions =
        Scratch.create<int> frame (MemoryExtensions.Count(marks.Span, wanted))

    let mutable count = 0

    for k in 0 .. marks.Length - 1 do
        if marks[k] = wanted then
            positions[count] <- k
            count <- count + 1

    positions
