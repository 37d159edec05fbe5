/// Complex Gaussian vectors, from the definitions. Nothing here calls the core's mathematics.
module RadarClutter.Paper.Checks.Gaussian

open System
open System.Numerics
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra

let real (value: float) = Complex(value, 0.0)

let identity (size: int) =
    CreateMatrix.DenseIdentity<Complex> size

let diagonal (values: float[]) =
    CreateMatrix.DenseOfDiagonalArray(Array.map real values)

/// Independent circular entries of unit power.
let white (random: Random) (rows: int) (columns: int) =
    CreateMatrix.Dense(
        rows,
        columns,
        fun _ _ -> Complex(Normal.Sample(random, 0.0, sqrt 0.5), Normal.Sample(random, 0.0, sqrt 0.5))
    )

let logUniform (random: Random) (least: float) (most: float) =
    least * (most / least) ** random.NextDouble()

/// Σ z z† over the columns.
let scatter (cells: Matrix<Complex>) =
    cells.ConjugateTransposeAndMultiply cells

/// U diag(values) U†.
let inBasis (basis: Matrix<Complex>) (values: float[]) =
    (basis * diagonal values).ConjugateTransposeAndMultiply basis

/// The eigenvalues of a Hermitian matrix, largest first, and its eigenvectors in that order.
let eigen (hermitian: Matrix<Complex>) =
    let decomposition = hermitian.Svd()
    decomposition.S.ToArray() |> Array.map _.Real, decomposition.U

/// The Cayley transform of a matrix's skew-Hermitian part. It is unitary, and near I for a small matrix.
let unitary (matrix: Matrix<Complex>) =
    let skew = matrix - matrix.ConjugateTranspose()
    (identity matrix.RowCount - skew).Solve(identity matrix.RowCount + skew)

/// A unitary matrix that may be very near I or far from it.
let rotation (random: Random) (size: int) =
    unitary (white random size size * real (logUniform random 1e-4 10.0))

/// The log-density of independent zero-mean columns with one covariance.
let logDensity (covariance: Matrix<Complex>) (cells: Matrix<Complex>) =
    let factors = covariance.LU()

    -float cells.ColumnCount
    * (float cells.RowCount * log Math.PI + log factors.Determinant.Real)
    - factors.Solve(scatter cells).Trace().Real
