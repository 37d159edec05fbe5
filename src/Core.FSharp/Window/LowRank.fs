namespace RadarClutter.Core

open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// Covariances of the form "a few strong directions plus white noise", as whole matrices. Not for hot paths.
module internal LowRank =
    /// The eigenvalues of a Hermitian matrix with entries of moderate size, largest first, and its eigenvectors as
    /// columns in the same order.
    let eigen (hermitian: Matrix<Complex>) : float[] * Matrix<Complex> =
        let decomposition = hermitian.Evd Symmetricity.Hermitian
        let values = decomposition.EigenValues.ToArray() |> Array.map _.Real
        let order = Array.init values.Length id |> Array.sortByDescending (Array.get values)

        Array.map (Array.get values) order,
        CreateMatrix.DenseOfColumnVectors(order |> Array.map decomposition.EigenVectors.Column)

    /// Σ z z† over some cells of a profile, with every sample first multiplied by the factor.
    let scatter (profile: Profile) (factor: float) (cells: int[]) : Matrix<Complex> =
        let snapshots =
            CreateMatrix.Dense(profile.Channels, cells.Length, fun row k -> profile.Snapshot(cells[k])[row] * factor)

        snapshots.ConjugateTransposeAndMultiply snapshots

    /// The first eigenvectors of the scatter matrix of some of a window's cells, as columns.
    let leadingDirections (window: Window) (cells: int[]) (count: int) : Complex[,] =
        let _, vectors = eigen (scatter window.Profile window.Scale.Factor cells)
        Rectangular.init window.Channels count (fun row column -> vectors[row, column])

    /// σ²I + Σ λ_i u_i u_i†, for directions u_i given as columns.
    let covariance (noisePower: float) (eigenvalues: float[]) (directions: Complex[,]) : Complex[,] =
        let channels = directions.GetLength 0

        Rectangular.init channels channels (fun row column ->
            let mutable sum = Complex((if row = column then noisePower else 0.0), 0.0)

            for i in 0 .. eigenvalues.Length - 1 do
                sum <-
                    sum
                    + directions[row, i] * Complex.Conjugate directions[column, i] * eigenvalues[i]

            sum)
