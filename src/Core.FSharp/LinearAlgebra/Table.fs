namespace RadarClutter.Core

#nowarn "9"

open System.Numerics

/// Real values in rows that fill whole registers.
[<Struct; NoEquality; NoComparison>]
type internal Table(values: Scratch<float>, count: int, length: int, apart: int) =
    /// Zeros.
    static member Create(frame: Frame, count: int, length: int) : Table =
        // Rows that lie a power of two apart would share their places in the cache.
        let filled = RowProducts.padded length
        let apart = if filled % 64 = 0 then filled + 8 else filled
        Table(Scratch.create frame (count * apart), count, filled, apart)

    member _.Count: int = count

    member _.Item
        with get (row: int): Scratch<float> = values.Slice(row * apart, row * apart + length)

    /// Writes a column.
    member _.SetColumn(column: int, source: Scratch<float>) : unit =
        let into = values.Slice(column, values.Length)

        for row in 0 .. count - 1 do
            into[row * apart] <- source[row]

    /// A row as registers.
    member this.Blocks(row: int) : Scratch<Vector<float>> = Table.BlocksOf this[row]

    static member BlocksOf(row: Scratch<float>) : Scratch<Vector<float>> =
        Scratch(recast (row.At 0), row.Length / Vector<float>.Count)

    /// Adds factor · |x|² to a row.
    member this.AddPowers(row: int, factor: float, x: Row) : unit =
        let sums = this.Blocks row

        for k in 0 .. sums.Length - 1 do
            let a, b = get x.Real k, get x.Imaginary k
            sums[k] <- sums[k] + (a * a + b * b) * factor

    /// The sum of a row.
    static member Sum(row: Scratch<float>) : float =
        let mutable sums = Vector<float>.Zero

        for block in (Table.BlocksOf row).Span do
            sums <- sums + block

        Vector.Sum sums

    /// The value with this many before it in order, among the first values of a row, which lose the rest. It halves a range of
    /// values by counting, which has no branch to mispredict and so is several times quicker than partitioning.
    static member Select(rank: int, row: Scratch<float>, count: int) : float =
        row.Slice(count, row.Length).Span.Fill row[0]
        let blocks = Table.BlocksOf(row.Truncate(RowProducts.padded count))
        let mutable lows, highs = blocks[0], blocks[0]

        for block in blocks.Span do
            lows <- Vector.MinNative(lows, block)
            highs <- Vector.MaxNative(highs, block)

        let mutable low, high = lows[0], highs[0]

        for lane in 1 .. Vector<float>.Count - 1 do
            low <- min low lows[lane]
            high <- max high highs[lane]

        row.Slice(count, row.Length).Span.Fill infinity
        let mutable rounds = if rank = 0 then 0 else 64

        // No more than `rank` values lie below `low`.
        while rounds > 0 do
            let pivot =
                if low > 0.0 then
                    sqrt low * sqrt high
                else
                    0.5 * (low + high)

            let mutable below = Vector<int64>.Zero

            for block in blocks.Span do
                below <- below - Vector.LessThan(block, Vector.Create<float> pivot)

            let found = int (Vector.Sum below)
            rounds <- if found = rank then 0 else rounds - 1
            if found <= rank then low <- pivot else high <- pivot

        let mutable least = Vector.Create<float> infinity

        for block in blocks.Span do
            least <-
                Vector.MinNative(
                    least,
                    Vector.ConditionalSelect(Vector.LessThan<float>(block, Vector.Create<float> low), least, block)
                )

        let mutable value = least[0]

        for lane in 1 .. Vector<float>.Count - 1 do
            value <- min value least[lane]

        value
