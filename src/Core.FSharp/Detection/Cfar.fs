/// The usual detector: a Hann-weighted FFT or beam, and cell-averaging CFAR along range in each bin.
module internal RadarClutter.Core.Cfar

open System.Collections.Generic
open System.Numerics
open System.Runtime.InteropServices

/// The training cells a side, unless the user sets them.
let usualPerSide: int = 16

/// The guard cells a side, unless the user or the range response asks for more.
let private leastGuard: int = 2

/// The cells that are transformed at once.
let private piece: int = 1024

let private total (values: Scratch<float>) : float =
    let blocks = MemoryMarshal.Cast<float, Vector<float>> values.Span
    let mutable sums = Vector<float>.Zero

    for block in blocks do
        sums <- sums + block

    let mutable sum = Vector.Sum sums

    for k in blocks.Length * Vector<float>.Count .. values.Length - 1 do
        sum <- sum + values[k]

    sum

/// One cell's tests in every bin.
[<Struct; NoEquality; NoComparison>]
type Tests =
    {
        Cell: int
        Training: int
        /// The threshold on a power over the mean.
        Factor: float
        Powers: Scratch<float>
        Means: Scratch<float>
        /// The powers of the cells around: a row for each bin, and a column for each of the cells held.
        Table: Table
        Held: CellRange
    }

    /// A bin's power over its mean; 0 if it is not tested.
    member this.Ratio(bin: int) : float =
        if this.Means[bin] > 0.0 then
            min 1e30 (this.Powers[bin] / this.Means[bin])
        else
            0.0

/// Visits each cell in which some bin is `spare` times over its threshold, or every cell if that is 0.
let scan (plan: TestPlan) (perSide: int) (spare: float) (visit: Tests -> unit) : unit =
    let guard, bins, factors =
        max leastGuard plan.Guard, plan.Data.Bins, Dictionary<struct (int * int), float>()

    let factorFor (before: int) (after: int) =
        let sides = struct (min before after, max before after)

        if not (factors.ContainsKey sides) then
            let variance (cells: int) =
                if cells = 0 then
                    0.0
                else
                    float cells * float cells / CellAveraging.independent plan.Response cells

            let cells = float (before + after) ** 2.0 / (variance before + variance after)

            factors[sides] <-
                if before + after = 0 then
                    infinity
                else
                    CellAveraging.factor plan.Rate plan.Data.Antennas cells

        factors[sides]

    for start in plan.Cells.Start .. piece .. plan.Cells.End - 1 do
        use frame = Frame.Open()
        let tested = plan.Within({ Start = start; End = start + piece }, 0)
        let held = plan.Within(tested, guard + perSide)

        let powers, own =
            plan.Data.Tapered(frame, held, plan.Testable), Table.Create(frame, 2, bins)

        let reach, lanes = guard + perSide, Vector<float>.Count

        let live, limits =
            Scratch.create<int> frame (held.Length + 1), Table.Create(frame, 2, held.Length)
        // The running sums of a bin, continued beyond both ends so that no window needs a check.
        let sums =
            Scratch.create<float> frame (RowProducts.padded held.Length + 2 * reach + 1)

        let inline lower (k: int) (by: int) = max 0 (k - by)
        let inline upper (k: int) (by: int) = min held.Length (k + by + 1)

        let before (k: int) =
            live[lower k guard] - live[lower k (guard + perSide)]

        let after (k: int) =
            live[upper k (guard + perSide)] - live[upper k guard]

        let least = factorFor perSide perSide

        for k in 0 .. held.Length - 1 do
            live[k + 1] <-
                live[k]
                + (if plan.Live[held.Start - plan.Cells.Start + k] then
                       1
                   else
                       0)

        // A short window has a higher threshold, which is found only for the cells that pass that of a whole one.
        for k in 0 .. held.Length - 1 do
            limits[0][k] <- spare * least / float (max 1 (before k + after k))

        for bin in 0 .. bins - 1 do
            Cancellation.Check()

            if plan.Testable[bin] then
                let row, blocks, most = powers[bin], powers.Blocks bin, limits.Blocks 1
                let inline sumsAt (index: int) = Vector<float>(sums.Span.Slice index)
                let mutable sum = 0.0

                for k in 0 .. held.Length - 1 do
                    sum <- sum + row[k]
                    sums[reach + k + 1] <- sum

                sums.Span.Slice(reach + held.Length).Fill sum

                for block in 0 .. blocks.Length - 1 do
                    let k = block * lanes

                    let around =
                        sumsAt (k + perSide) - sumsAt k
                        + (sumsAt (k + 2 * reach + 1) - sumsAt (k + reach + guard + 1))
                    // Running sums lose what lies 150 dB below them, so the window is summed afresh for a hit.
                    let excess =
                        blocks[block]
                        - (limits.Blocks 0)[block] * (around - Vector.Create<float>(1e-14 * sum))

                    most[block] <- Vector.MaxNative(most[block], excess)

        for k in tested.Start - held.Start .. tested.End - held.Start - 1 do
            if limits[1][k] > 0.0 || spare = 0.0 || before k + after k = 0 then
                let training, factor = before k + after k, factorFor (before k) (after k)
                let mutable passes = spare = 0.0

                for bin in 0 .. bins - 1 do
                    let row = powers[bin]

                    let sum =
                        1e-290
                        + total (row.Slice(lower k reach, lower k guard))
                        + total (row.Slice(upper k guard, upper k reach))

                    own[0][bin] <- row[k]

                    own[1][bin] <-
                        if plan.Testable[bin] then
                            sum / float (max 1 training)
                        else
                            0.0

                    passes <- passes || (plan.Testable[bin] && row[k] > spare * factor * own[1][bin])

                if passes || training = 0 then
                    visit
                        {
                            Cell = held.Start + k
                            Training = training
                            Factor = factor
                            Powers = own[0]
                            Means = own[1]
                            Table = powers
                            Held = held
                        }

/// Tests every cell.
let run (plan: TestPlan) : unit =
    let tally = plan.Tally

    scan plan (defaultArg plan.PerSide usualPerSide) (if tally.KeepsAll then 0.0 else 1.0) (fun window ->
        if window.Training = 0 then
            tally.Skip(window.Cell, 0, CellOutcome.TooFewCells)
        else
            let before = tally.Detections.Count

            for bin in 0 .. plan.Data.Bins - 1 do
                if plan.Testable[bin] then
                    let ratio = window.Ratio bin
                    tally.Add(window.Cell, bin, window.Training, ratio, window.Factor, ratio)

            if tally.Detections.Count > before then
                Pursuits.against
                    plan
                    plan.Data.Taper
                    window.Means
                    window.Factor
                    window.Cell
                    (fun _ -> [||])
                    tally.Peaks)
