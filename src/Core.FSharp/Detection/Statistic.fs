namespace RadarClutter.Core

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra

/// The adaptive detectors. With S the training cells' scatter matrix, z the cell under test and v the steering vector,
/// each is built on m = |v†S⁻¹z|² / v†S⁻¹v.
[<RequireQualifiedAccess>]
type Statistic =
    /// The adaptive matched filter, K m for K training cells: an estimate of the signal-to-interference ratio.
    | Amf
    /// Kelly's generalised likelihood ratio test, m / (1 + z†S⁻¹z), from 0 to 1.
    | Kelly
    /// The adaptive coherence estimator, m / z†S⁻¹z, from 0 to 1. The cell's own power does not move it.
    | Ace

/// A cell after whitening by its training cells.
[<Struct>]
type internal Whitened =
    {
        /// m, its energy along the steering vector.
        Matched: float
        /// z†S⁻¹z, all its energy.
        Energy: float
    }

module internal Statistic =
    /// The lower Cholesky factor, unless some channel is a combination of the others to within rounding.
    let private factorise (scatter: Matrix<Complex>) : Matrix<Complex> voption =
        try
            let factor = scatter.Cholesky().Factor

            let independent (i: int) =
                factor[i, i].Real * factor[i, i].Real > 1e-13 * scatter[i, i].Real

            if Seq.forall independent (seq { 0 .. scatter.RowCount - 1 }) then
                ValueSome factor
            else
                ValueNone
        with :? ArgumentException ->
            ValueNone

    /// L⁻¹x, by forward substitution.
    let private whitenBy (factor: Matrix<Complex>) (vector: Complex[]) : Complex[] =
        let white = Array.copy vector

        for row in 0 .. white.Length - 1 do
            for column in 0 .. row - 1 do
                white[row] <- white[row] - factor.At(row, column) * white[column]

            white[row] <- white[row] / factor.At(row, row).Real

        white

    let private dot (left: Complex[]) (right: Complex[]) : Complex =
        Array.fold2 (fun (sum: Complex) x y -> sum + Complex.Conjugate x * y) Complex.Zero left right

    /// Whitens a cell, or gives nothing if the training cells do not span every channel.
    let whiten
        (steering: Complex[])
        (profile: Profile)
        (scale: Scale)
        (training: int[])
        (cell: int)
        : Whitened voption =
        factorise (LowRank.scatter profile scale.Factor training)
        |> ValueOption.map (fun factor ->
            let v = whitenBy factor steering

            let z =
                whitenBy factor (profile.Snapshot(cell).ToArray() |> Array.map (fun x -> x * scale.Factor))

            let along = Complex.Abs(dot v z) / sqrt (dot v v).Real

            {
                Matched = along * along
                Energy = (dot z z).Real
            })
        |> ValueOption.filter (fun white -> Double.IsFinite(white.Matched + white.Energy))

    let value (statistic: Statistic) (trainingCells: int) (white: Whitened) : float =
        match statistic with
        | Statistic.Amf -> float trainingCells * white.Matched
        | Statistic.Kelly -> white.Matched / (1.0 + white.Energy)
        | Statistic.Ace when white.Energy > 0.0 -> white.Matched / white.Energy
        | Statistic.Ace -> 0.0
