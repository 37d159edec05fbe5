/// Weighted sums of Hermitian matrices, and their Cholesky factors.
module internal RadarClutter.Core.Cholesky

#nowarn "9"

open System.Numerics

/// target ← kept·target + factor·matrix.
let blend (kept: float) (target: Rows) (factor: float) (matrix: Rows) : unit =
    let y, x = target[0].Real, matrix[0].Real

    for i in 0 .. 2 * matrix[0].Blocks * matrix.Count - 1 do
        put y i (get y i * kept + get x i * factor)

/// y ← y + factor·x, from the register that holds entry `first` on.
let inline private addFrom (first: int) (y: Row) (factor: Complex) (x: Row) : unit =
    let p, q = Vector.Create<float> factor.Real, Vector.Create<float> factor.Imaginary

    for i in first / Vector<float>.Count .. x.Blocks - 1 do
        let a, b = get x.Real i, get x.Imaginary i
        put y.Real i (Vector.MultiplyAddEstimate(p, a, Vector.MultiplyAddEstimate(-q, b, get y.Real i)))
        put y.Imaginary i (Vector.MultiplyAddEstimate(p, b, Vector.MultiplyAddEstimate(q, a, get y.Imaginary i)))

/// Replaces the upper triangle of A by the U whose U†U is A + loading·I. No pivot is less than the loading, which must
/// be positive.
let factorise (loading: float) (matrix: Rows) : unit =
    for j in 0 .. matrix.Count - 1 do
        let row = matrix[j]
        let pivot = sqrt (max 0.0 row[j].Real + loading)
        Row.assign row (1.0 / pivot) row
        row.Set(j, Complex(pivot, 0.0))

        for i in j + 1 .. matrix.Count - 1 do
            addFrom i matrix[i] (Complex(-row[i].Real, row[i].Imaginary)) row
