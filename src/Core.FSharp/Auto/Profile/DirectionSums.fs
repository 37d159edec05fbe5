namespace RadarClutter.Core

open System
open System.Runtime.Intrinsics

/// The directions of some cells, whitened by their own covariance, as running sums of u u† over blocks. Where the cells
/// share one shape those have a mean of zero, whatever power each cell has.
[<Struct; NoEquality; NoComparison>]
type internal DirectionSums =
    {
        /// A packed matrix before each block, and one after the last.
        Sums: Scratch<Vector256<float32>>
        Blocks: int
        /// The cells in a block.
        Length: int
        /// The entries that vary, off the diagonal and on it.
        Turns: int
        Gains: int
        /// The variance of an entry in one block.
        Variance: float
        /// The degrees of freedom of the sum of all their squares.
        Freedom: float
    }

module internal DirectionSums =
    /// The most changes between blocks that their noise is measured on.
    [<Literal>]
    let private MostChanges: int = 64

    /// A change counts for no more than this many times their median, since a few of them hold an edge.
    [<Literal>]
    let private Cap: float = 4.0

    /// The mean and the variance of the squared changes between blocks that do not touch, none counted above a cap.
    let private changes (sums: Scratch<Vector256<float32>>) (blocks: int) (least: float) : struct (float * float) =
        use frame = Frame.Open()
        let stride = 1 + blocks / MostChanges
        let squares = Scratch.create<float> frame (max 0 (blocks - 2) / stride)
        let mutable sum, sumOfSquares = 0.0, 0.0

        for k in 0 .. squares.Length - 1 do
            squares[k] <-
                0.5
                * Coordinates.distance sums (k * stride) (k * stride + 1) (k * stride + 2) (k * stride + 3)

        if squares.Length < 4 then
            struct (least, 0.0)
        else
            let cap = Cap * max least (Series.quantile 0.5 squares)

            for square in squares.Span do
                sum <- sum + min cap square
                sumOfSquares <- sumOfSquares + min cap square * min cap square

            let mean = sum / float squares.Length
            struct (max least mean, sumOfSquares / float squares.Length - mean * mean)

    /// Writes each cell's whitened direction.
    let private whiten
        (series: ShapeSeries)
        (range: CellRange)
        (cells: Scratch<Coordinates>)
        (shape: ClutterShape)
        (target: Scratch<Coordinates>)
        : unit =
        for k in 0 .. range.Length - 1 do
            let y = Coordinates.apply shape.Columns cells k

            let weights = shape.Live / shape.Variances series.Noise[range.Start + k]

            let factors =
                Vector256.Sqrt(weights * (1.0f / (Vector256.Sum(y.Powers * weights) + 1e-6f)))

            target[k] <-
                {
                    Real = y.Real * factors
                    Imaginary = y.Imaginary * factors
                }

    /// Of the whole blocks in a range, from its start.
    let ofRange (frame: Frame) (series: ShapeSeries) (range: CellRange) : DirectionSums =
        Cancellation.Check()
        let length = series.Block
        let blocks = range.Length / length
        let sums = Scratch.create<Vector256<float32>> frame (8 * (blocks + 1))
        let directions = Scratch.create<Coordinates> frame range.Length

        let cells = series.Gather.Invoke(frame, range)
        let covariance = Coordinates.covariance frame cells

        let shape = ClutterShape.fit frame series range (range.Length / 3) covariance
        let dimensions, clear = int (Vector256.Sum shape.Live), shape.Clear
        whiten series range cells shape directions

        for block in 1..blocks do
            Coordinates.sumOuter (directions.Slice((block - 1) * length, block * length)) sums block
            let entries = Coordinates.entries sums block
            let mutable sum = 0.0f

            // Only the ratios of the powers that are clear of the noise belong to the clutter.
            for i in 0 .. clear - 1 do
                sum <- sum + entries[Coordinates.Diagonal * i]

            for i in 0..7 do
                entries[Coordinates.Diagonal * i] <-
                    if i < clear then
                        entries[Coordinates.Diagonal * i] - sum / float32 clear
                    else
                        0.0f

            for i in 8 * block .. 8 * block + 7 do
                sums[i] <- sums[i] + sums[i - 8]

        let turns, gains = dimensions * (dimensions - 1), max 0 (clear - 1)
        let entries = float (max 1 (turns + gains))
        // Directions that are spread evenly over the sphere give each entry this variance.
        let even =
            float length * series.Inflation / float (max 2 (dimensions * (dimensions + 1)))

        let struct (mean, variance) = changes sums blocks (even * entries)

        {
            Sums = sums
            Blocks = blocks
            Length = length
            Turns = turns
            Gains = gains
            Variance = mean / entries
            Freedom = Math.Clamp(2.0 * mean * mean / (variance + 1e-30), 1.0, entries)
        }

    let inline private change (sums: DirectionSums) (start: int) (stop: int) (i: int) : Vector256<float32> =
        sums.Sums[8 * stop + i] - sums.Sums[8 * start + i]

    /// `ShapeModel.along` of each block, in its own standard deviations, for the change at `split` among some blocks.
    /// A block's noise has helped to shape that change, so what it gains by that on average is taken off.
    let along (frame: Frame) (sums: DirectionSums) (among: CellRange) (split: int) : Scratch<float> =
        let values, direction =
            Scratch.create<float> frame sums.Blocks, Scratch.create<Vector256<float32>> frame 8

        let size = sqrt (Coordinates.distance sums.Sums among.Start split split among.End)

        let early, late =
            -1.0 / float (split - among.Start) / size, 1.0 / float (among.End - split) / size

        for i in 0..7 do
            direction[i] <-
                change sums among.Start split i * float32 early
                + change sums split among.End i * float32 late

        for block in 0 .. sums.Blocks - 1 do
            let own =
                if block < among.Start || block >= among.End then 0.0
                elif block < split then early
                else late

            let mutable products = Vector256<float32>.Zero

            for i in 0..7 do
                products <- products + change sums block (block + 1) i * direction[i]

            values[block] <-
                (float (Vector256.Sum products)
                 - own * sums.Variance * float (sums.Turns + sums.Gains))
                / sqrt sums.Variance

        values

    /// Takes out of the sums of a range what follows the log of the cells' power, by least squares. Steady interference
    /// shows more in weak clutter than in strong.
    let removeLevel (series: ShapeSeries) (range: CellRange) (sums: DirectionSums) : unit =
        use frame = Frame.Open()
        let logs = Scratch.create<float> frame sums.Blocks

        // A levelled cell's noise is inverse to its power.
        for k in 0 .. sums.Blocks * sums.Length - 1 do
            logs[k / sums.Length] <- logs[k / sums.Length] + float series.Noise[range.Start + k]

        Series.takeLogarithms logs
        let totals = Series.runningSums frame logs
        let mean = Series.meanOf totals 0 sums.Blocks

        for i in 0..7 do
            let mutable products, squares = Vector256<float32>.Zero, 1e-9

            for block in 0 .. sums.Blocks - 1 do
                products <- products + change sums block (block + 1) i * float32 (logs[block] - mean)
                squares <- squares + pown (logs[block] - mean) 2

            for block in 1 .. sums.Blocks do
                let explained = products * float32 ((totals[block] - mean * float block) / squares)
                sums.Sums[8 * block + i] <- sums.Sums[8 * block + i] - explained
