namespace RadarClutter.Core

#nowarn "9"

open System.Numerics
open System.Runtime.Intrinsics

/// A complex vector of eight single-precision entries.
[<Struct; NoEquality; NoComparison>]
type internal Coordinates =
    {
        Real: Vector256<float32>
        Imaginary: Vector256<float32>
    }

    /// |y|² of each entry.
    member inline this.Powers: Vector256<float32> =
        Vector256.MultiplyAddEstimate(this.Real, this.Real, this.Imaginary * this.Imaginary)

/// Arithmetic on `Coordinates`. A Hermitian 8 x 8 matrix is *packed* as eight registers that hold the real plus the
/// imaginary part of each entry: its symmetric half is the first, and the rest is the second.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Coordinates =
    [<Literal>]
    let Count: int = 8

    let inline private mulAdd
        (a: Vector256<float32>)
        (b: Vector256<float32>)
        (c: Vector256<float32>)
        : Vector256<float32> =
        Vector256.MultiplyAddEstimate(a, b, c)

    /// Writes Σ y y† over some vectors, packed.
    let sumOuter (vectors: nativeptr<Coordinates>) (count: int) (packed: nativeptr<Vector256<float32>>) : unit =
        let mutable m0 = Vector256<float32>.Zero
        let mutable m1 = m0
        let mutable m2 = m0
        let mutable m3 = m0
        let mutable m4 = m0
        let mutable m5 = m0
        let mutable m6 = m0
        let mutable m7 = m0

        for k in 0 .. count - 1 do
            let parts: nativeptr<float32> = recast (vectors +> k)
            let a: Vector256<float32> = get (recast parts) 0
            let b: Vector256<float32> = get (recast parts) 1
            let less, more = a - b, a + b

            let inline row (i: int) (sum: Vector256<float32>) =
                mulAdd (Vector256.Create(get parts i)) less (mulAdd (Vector256.Create(get parts (i + Count))) more sum)

            m0 <- row 0 m0
            m1 <- row 1 m1
            m2 <- row 2 m2
            m3 <- row 3 m3
            m4 <- row 4 m4
            m5 <- row 5 m5
            m6 <- row 6 m6
            m7 <- row 7 m7

        put packed 0 m0
        put packed 1 m1
        put packed 2 m2
        put packed 3 m3
        put packed 4 m4
        put packed 5 m5
        put packed 6 m6
        put packed 7 m7

    /// The mean of y y† over at least one vector.
    let covariance (frame: Frame) (vectors: nativeptr<Coordinates>) (count: int) : Rows =
        let matrix, packed =
            Rows.create frame Count Count, frame.Take<float32>(Count * Count)

        let half = 0.5 / float count
        sumOuter vectors count (recast packed)

        for i in 0 .. Count - 1 do
            for j in 0 .. Count - 1 do
                let entry, mirror =
                    float (get packed (i * Count + j)), float (get packed (j * Count + i))

                matrix[i].Set(j, Complex((entry + mirror) * half, (entry - mirror) * half))

        matrix

    /// The columns of an 8 x 8 matrix.
    let columns (frame: Frame) (matrix: Rows) : nativeptr<Coordinates> =
        let parts = frame.Take<float32>(2 * Count * Count)

        for i in 0 .. Count - 1 do
            for j in 0 .. Count - 1 do
                put parts (2 * Count * j + i) (float32 matrix[i].[j].Real)
                put parts (2 * Count * j + Count + i) (float32 matrix[i].[j].Imaginary)

        recast parts

    /// A y, given the columns of A.
    let inline apply (columns: nativeptr<Coordinates>) (vector: nativeptr<Coordinates>) : Coordinates =
        let parts: nativeptr<float32> = recast vector
        let halves: nativeptr<Vector256<float32>> = recast columns
        let mutable ac = Vector256<float32>.Zero
        let mutable bd = ac
        let mutable ad = ac
        let mutable bc = ac

        for j in 0 .. Count - 1 do
            let a, b = get halves (2 * j), get halves (2 * j + 1)
            let c, d = Vector256.Create(get parts j), Vector256.Create(get parts (j + Count))
            ac <- Vector256.MultiplyAddEstimate(a, c, ac)
            bd <- Vector256.MultiplyAddEstimate(b, d, bd)
            ad <- Vector256.MultiplyAddEstimate(a, d, ad)
            bc <- Vector256.MultiplyAddEstimate(b, c, bc)

        { Real = ac - bd; Imaginary = ad + bc }
