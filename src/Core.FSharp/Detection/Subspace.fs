namespace RadarClutter.Core

#nowarn "9"

open System.Numerics

/// How a detector weights a cell before it is matched with a steering vector: a Hermitian matrix M, such as an inverse
/// covariance or a taper.
type internal IWeighting =
    /// into ← M v.
    abstract Apply: vector: Row * into: Row -> unit
    /// v†Mv.
    abstract Gain: vector: Row -> float

/// A covariance of a few clutter directions over a white floor. It weights by its inverse, times the floor, and is for
/// vectors in the directions that the data spans.
[<Sealed>]
type internal Subspace(directions: Rows, powers: Scratch<float>, floor: float, spanned: int) =
    /// Orthonormal rows, the strongest first.
    member _.Directions: Rows = directions

    /// The power along each of them, over the floor.
    member _.Powers: Scratch<float> = powers

    member _.Rank: int = powers.Length

    /// The power in each other direction.
    member _.Floor: float = floor

    /// How many those are.
    member _.FloorDirections: int = spanned - powers.Length

    /// The share of a direction's power that is clutter.
    member _.Share(direction: int) : float = 1.0 - 1.0 / powers[direction]

    interface IWeighting with
        member this.Apply(vector: Row, into: Row) : unit =
            Row.assign into 1.0 vector

            for i in 0 .. powers.Length - 1 do
                Row.add into (Row.dot vector directions[i] * -this.Share(i)) directions[i]

        member this.Gain(vector: Row) : float =
            let mutable gain = Row.energy vector

            for i in 0 .. powers.Length - 1 do
                gain <- gain - this.Share i * Row.squared (Row.dot vector directions[i])

            gain

/// Turns rows about.
module internal Turned =
    let conjugate (frame: Frame) (rows: Rows) : Rows =
        let copy = RowProducts.scaled frame 1.0 rows

        for i in 0 .. copy.Count - 1 do
            let row = copy[i]

            for k in 0 .. row.Blocks - 1 do
                put row.Imaginary k -(get row.Imaginary k)

        copy

    /// The first columns as rows.
    let transpose (frame: Frame) (columns: int) (rows: Rows) : Rows =
        let turned = Rows.create frame columns (RowProducts.padded rows.Count)

        for k in 0 .. columns - 1 do
            let row = turned[k]

            for i in 0 .. rows.Count - 1 do
                row.Set(i, rows[i][k])

        turned

    /// Multiplies each column by the real part of a row's entry.
    let weigh (weights: Row) (rows: Rows) : unit =
        for i in 0 .. rows.Count - 1 do
            let row = rows[i]

            for k in 0 .. row.Blocks - 1 do
                put row.Real k (get row.Real k * get weights.Real k)
                put row.Imaginary k (get row.Imaginary k * get weights.Real k)

    /// Makes the rows orthonormal, in order. One that the others span becomes zero.
    let orthonormalise (rows: Rows) : unit =
        for i in 0 .. rows.Count - 1 do
            Cancellation.Check()
            let before = Row.energy rows[i]

            // The second round takes out what rounding left of a far stronger direction.
            for _ in 1..2 do
                for earlier in 0 .. i - 1 do
                    Row.add rows[i] -(Row.dot rows[i] rows[earlier]) rows[earlier]

            let left = Row.energy rows[i]
            Row.assign rows[i] (if left > 1e-28 * before then 1.0 / sqrt left else 0.0) rows[i]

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
