namespace RadarClutter.Core

#nowarn "9"

open System.Numerics

/// One row of `Rows`: its real parts, then its imaginary parts, each padded with zeros to whole SIMD registers.
[<Struct; NoEquality; NoComparison>]
type internal Row(start: nativeptr<Vector<float>>, blocks: int) =
    member _.Blocks: int = blocks
    member _.Real: nativeptr<Vector<float>> = start
    member _.Imaginary: nativeptr<Vector<float>> = start +> blocks

    member this.Item
        with get (index: int): Complex = Complex(get (recast this.Real) index, get (recast this.Imaginary) index)

    member this.Set(index: int, value: Complex) : unit =
        put (recast this.Real) index value.Real
        put (recast this.Imaginary) index value.Imaginary

/// A complex matrix in arena memory, on which all arithmetic is done a row at a time.
[<Struct; NoEquality; NoComparison>]
type internal Rows(start: nativeptr<Vector<float>>, count: int, length: int) =
    static member BlocksFor(length: int) : int =
        (length + Vector<float>.Count - 1) / Vector<float>.Count

    /// The number of rows.
    member _.Count: int = count

    /// The entries in a row.
    member _.Length: int = length

    member _.Item
        with get (index: int): Row =
            let blocks = Rows.BlocksFor length
            Row(start +> 2 * blocks * index, blocks)

    /// The first rows.
    member _.Truncate(rows: int) : Rows = Rows(start, min count rows, length)

module internal Rows =
    /// Zeros.
    let create (frame: Frame) (count: int) (length: int) : Rows =
        Rows(recast (frame.Zeros(2 * count * Rows.BlocksFor length * Vector<float>.Count)), count, length)

/// The operations on rows of one length.
module internal Row =
    let inline mulAdd (a: Vector<float>) (b: Vector<float>) (c: Vector<float>) : Vector<float> =
        Vector.MultiplyAddEstimate(a, b, c)

    /// |z|².
    let inline squared (z: Complex) : float =
        z.Real * z.Real + z.Imaginary * z.Imaginary

    /// Σ x conj(y).
    let dot (x: Row) (y: Row) : Complex =
        let mutable real = Vector<float>.Zero
        let mutable imaginary = Vector<float>.Zero

        for i in 0 .. x.Blocks - 1 do
            let a, b, c, d = get x.Real i, get x.Imaginary i, get y.Real i, get y.Imaginary i
            real <- real + mulAdd a c (b * d)
            imaginary <- imaginary + mulAdd b c -(a * d)

        Complex(Vector.Sum real, Vector.Sum imaginary)

    /// Σ |x|².
    let energy (x: Row) : float =
        let mutable sum = Vector<float>.Zero

        for i in 0 .. x.Blocks - 1 do
            let a, b = get x.Real i, get x.Imaginary i
            sum <- sum + mulAdd a a (b * b)

        Vector.Sum sum

    /// y ← factor·x. The two may be one row.
    let assign (y: Row) (factor: float) (x: Row) : unit =
        for i in 0 .. 2 * x.Blocks - 1 do
            put y.Real i (get x.Real i * factor)

    /// y ← y + factor·x.
    let add (y: Row) (factor: Complex) (x: Row) : unit =
        let p, q = Vector.Create<float> factor.Real, Vector.Create<float> factor.Imaginary

        for i in 0 .. x.Blocks - 1 do
            let a, b = get x.Real i, get x.Imaginary i
            put y.Real i (mulAdd p a (mulAdd -q b (get y.Real i)))
            put y.Imaginary i (mulAdd p b (mulAdd q a (get y.Imaginary i)))

    /// y ← y + f·x + g·z, in the blocks from `first` on.
    let inline addTwo (first: int) (y: Row) (f: Complex) (x: Row) (g: Complex) (z: Row) : unit =
        let p, q, minusQ =
            Vector.Create<float> f.Real, Vector.Create<float> f.Imaginary, Vector.Create<float> -f.Imaginary

        let r, s, minusS =
            Vector.Create<float> g.Real, Vector.Create<float> g.Imaginary, Vector.Create<float> -g.Imaginary

        for i in first .. x.Blocks - 1 do
            let a, b, c, d = get x.Real i, get x.Imaginary i, get z.Real i, get z.Imaginary i
            put y.Real i (mulAdd r c (mulAdd minusS d (mulAdd p a (mulAdd minusQ b (get y.Real i)))))
            put y.Imaginary i (mulAdd r d (mulAdd s c (mulAdd p b (mulAdd q a (get y.Imaginary i)))))

    /// (x, y) ← (cosine·x − sine·y, conj(sine)·x + cosine·y).
    let rotate (cosine: float) (sine: Complex) (x: Row) (y: Row) : unit =
        let p, q = Vector.Create<float> sine.Real, Vector.Create<float> sine.Imaginary

        for i in 0 .. x.Blocks - 1 do
            let a, b, c, d = get x.Real i, get x.Imaginary i, get y.Real i, get y.Imaginary i
            put x.Real i (mulAdd q d (mulAdd -p c (a * cosine)))
            put x.Imaginary i (mulAdd -q c (mulAdd -p d (b * cosine)))
            put y.Real i (mulAdd q b (mulAdd p a (c * cosine)))
            put y.Imaginary i (mulAdd -q a (mulAdd p b (d * cosine)))

    /// Writes the energy of each column to the real parts of a row.
    let columnEnergies (rows: Rows) (energies: Row) : unit =
        for i in 0 .. energies.Blocks - 1 do
            let mutable sum = Vector<float>.Zero

            for index in 0 .. rows.Count - 1 do
                let a, b = get rows[index].Real i, get rows[index].Imaginary i
                sum <- sum + mulAdd a a (b * b)

            put energies.Real i sum

    /// Brings every column that is not zero to unit length, and multiplies the real parts of `energies` by what its
    /// energy was.
    let normaliseColumns (rows: Rows) (energies: Row) : unit =
        for i in 0 .. energies.Blocks - 1 do
            let mutable sum = Vector.Create<float> 1e-250

            for index in 0 .. rows.Count - 1 do
                let a, b = get rows[index].Real i, get rows[index].Imaginary i
                sum <- sum + mulAdd a a (b * b)

            put energies.Real i (get energies.Real i * sum)
            let factor = Vector<float>.One / Vector.SquareRoot sum

            for index in 0 .. rows.Count - 1 do
                let row = rows[index]
                put row.Real i (get row.Real i * factor)
                put row.Imaginary i (get row.Imaginary i * factor)
