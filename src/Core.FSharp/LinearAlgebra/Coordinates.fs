namespace RadarClutter.Core

#nowarn "9"

open System.Numerics
open System.Runtime.CompilerServices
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

    /// The entries of a packed matrix from one on its diagonal to the next.
    [<Literal>]
    let Diagonal: int = 9

    /// The 64 entries of one of some packed matrices.
    let entries (matrices: Scratch<Vector256<float32>>) (index: int) : Scratch<float32> =
        Scratch(recast (matrices.Slice(Count * index, Count * (index + 1)).At 0), Count * Count)

    /// Given running sums of packed matrices: the squared distance between the mean of those from `start` to `split`, and
    /// the mean of those from `resume` to `stop`.
    let distance (sums: Scratch<Vector256<float32>>) (start: int) (split: int) (resume: int) (stop: int) : float =
        let early, late =
            Vector256.Create(1.0f / float32 (split - start)), Vector256.Create(1.0f / float32 (stop - resume))

        let a, b, c, d =
            sums.At(8 * start), sums.At(8 * split), sums.At(8 * resume), sums.At(8 * stop)

        let mutable total = Vector256<float32>.Zero

        for i in 0..7 do
            let change = (get b i - get a i) * early - (get d i - get c i) * late
            total <- Vector256.MultiplyAddEstimate(change, change, total)

        float (Vector256.Sum total)

    let inline private mulAdd
        (a: Vector256<float32>)
        (b: Vector256<float32>)
        (c: Vector256<float32>)
        : Vector256<float32> =
        Vector256.MultiplyAddEstimate(a, b, c)

    /// Writes Σ y y† over some vectors into one of some packed matrices.
    let sumOuter (vectors: Scratch<Coordinates>) (matrices: Scratch<Vector256<float32>>) (index: int) : unit =
        let packed = matrices.Slice(Count * index, Count * (index + 1)).At 0
        let mutable m0 = Vector256<float32>.Zero
        let mutable m1 = m0
        let mutable m2 = m0
        let mutable m3 = m0
        let mutable m4 = m0
        let mutable m5 = m0
        let mutable m6 = m0
        let mutable m7 = m0

        for k in 0 .. vectors.Length - 1 do
            let parts: nativeptr<float32> = recast (vectors.At k)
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
    let covariance (frame: Frame) (vectors: Scratch<Coordinates>) : Rows =
        let matrix, sum = Rows.create frame Count Count, Scratch.create frame Count
        let half, packed = 0.5 / float vectors.Length, entries sum 0
        sumOuter vectors sum 0

        for i in 0 .. Count - 1 do
            for j in 0 .. Count - 1 do
                let entry, mirror = float packed[i * Count + j], float packed[j * Count + i]

                matrix[i].Set(j, Complex((entry + mirror) * half, (entry - mirror) * half))

        matrix

    /// The columns of an 8 x 8 matrix.
    let columns (frame: Frame) (matrix: Rows) : Scratch<Coordinates> =
        let parts = frame.Take<float32>(2 * Count * Count)

        for i in 0 .. Count - 1 do
            for j in 0 .. Count - 1 do
                put parts (2 * Count * j + i) (float32 matrix[i].[j].Real)
                put parts (2 * Count * j + Count + i) (float32 matrix[i].[j].Imaginary)

        Scratch(recast parts, Count)

    /// A y, given the columns of A, for one of some vectors.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let apply (columns: Scratch<Coordinates>) (vectors: Scratch<Coordinates>) (index: int) : Coordinates =
        let parts: nativeptr<float32> = recast (vectors.At index)
        let halves: nativeptr<Vector256<float32>> = recast (columns.At 0)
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
