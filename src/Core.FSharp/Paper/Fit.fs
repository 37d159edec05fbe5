namespace RadarClutter.Core.Paper

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// The estimates for one group of cells. Its covariance is σ²I + U diag(γ_i λ_i) U†.
[<NoEquality; NoComparison>]
type GroupFit =
    {
        /// The group's cells.
        Cells: int list
        /// U: the clutter's r directions, as columns. In Model 1 all groups have the same.
        Basis: Matrix<Complex>
        /// λ_1 ≥ … ≥ λ_r: the clutter's power along them, without the noise. In Model 1 all groups have the same.
        Eigenvalues: float[]
        /// γ_1 ≥ … ≥ γ_r. They are 1 except in Model 1's foreign groups.
        Gains: float[]
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = RadarClutter.Core.Printed.ofRecord this

/// The estimates under one hypothesis, at some splits.
[<NoEquality; NoComparison>]
type Fit =
    {
        /// For each edge, the number of secondary cells before it.
        Splits: int list
        /// σ², which all groups share.
        NoisePower: float
        /// The group of the primary cells, then the foreign ones in range order.
        Groups: GroupFit list
        /// h: the log-density of the whole window at these estimates, with its −NK ln π.
        LogLikelihood: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = RadarClutter.Core.Printed.ofRecord this

/// What both models do with their estimates.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Fit =
    /// A group's covariance, σ²I + U diag(γ_i λ_i) U† (section II).
    let covariance (noisePower: float) (group: GroupFit) : Matrix<Complex> =
        let clutter =
            Array.map2 (fun gain eigenvalue -> Complex(gain * eigenvalue, 0.0)) group.Gains group.Eigenvalues

        CreateMatrix.DenseIdentity group.Basis.RowCount * Complex(noisePower, 0.0)
        + group.Basis
          * CreateMatrix.DenseOfDiagonalArray clutter
          * group.Basis.ConjugateTranspose()

    /// The log-density of K Gaussian cells, from their energy e_i along each eigenvector of their covariance:
    /// −Σ_i (K ln(π d_i) + e_i / d_i). The variance d_i is σ² plus the clutter's power, or σ² alone for i > r.
    let logDensity (cells: int) (energies: float[]) (noisePower: float) (clutterPowers: float[]) : float =
        Argument.positive (nameof noisePower) noisePower
        Argument.sizes (nameof energies) energies.Length energies
        Argument.sizes (nameof clutterPowers) clutterPowers.Length clutterPowers
        Argument.within "number of clutter powers" 0 energies.Length clutterPowers.Length

        energies
        |> Array.mapi (fun i energy ->
            let variance =
                noisePower + (if i < clutterPowers.Length then clutterPowers[i] else 0.0)

            -float cells * log (Math.PI * variance) - energy / variance)
        |> Array.sum
