/// The checks of basis.md.
module RadarClutter.Paper.Checks.BasisEstimate

open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Gaussian
open RadarClutter.Paper.Checks.Models

/// Σ ‖U†ξ_k − e_1‖², term by term.
let private residual (sample: Sample) (basis: Matrix<Complex>) =
    basis.ConjugateTransposeThisAndMultiply(sample.Cells.NormalizeColumns 2.0).EnumerateColumns()
    |> Seq.sumBy (fun cell -> (cell - (identity cell.Count).Column 0).L2Norm() ** 2.0)

[<Tests>]
let tests =
    testList
        "basis"
        [
            law 100 "no unitary matrix has a smaller residual than one that starts with the mean direction"
            <| Sample.forAll (fun sample random ->
                let direction, basis =
                    Model1.meanDirection sample.Window, Model1.basis sample.Window

                let sign = (basis.Column 0).ConjugateDotProduct direction
                expectClose 1.0 (abs sign.Real) "The first column is ±d̂"
                let least = residual sample (basis * sign)

                for _ in 1..30 do
                    expectAtMost
                        (residual sample (rotation random basis.RowCount * basis * sign))
                        least
                        "Another basis")

            law 100 "the basis is the unitary rank-one change of the identity that moves the first axis further"
            <| Sample.forAll (fun sample _ ->
                let basis = Model1.basis sample.Window
                let unit = identity basis.RowCount
                expectClose 0.0 ((scatter basis - unit).FrobeniusNorm()) "The departure from unitarity"
                expectClose 0.0 (fst (eigen (scatter (basis - unit)))).[1] "The second singular value of Û − I"
                expectAtMost 0.0 basis[0, 0].Real "The overlap of e_1 with its image")

            law 100 "the noise power and eigenvalues of Model 1 are the best for the cells under test alone"
            <| Sample.forAll (fun sample random ->
                let window = sample.Window

                let cut =
                    sample.Cells.SubMatrix(0, window.Channels, sample.Side, sample.Cells.ColumnCount - 2 * sample.Side)

                let _, directions = eigen (scatter cut)

                let density (values: float list) =
                    Array.init cut.RowCount (fun i -> values.Head + defaultArg (List.tryItem (i + 1) values) 0.0)
                    |> inBasis directions
                    |> fun covariance -> logDensity covariance cut

                let estimates =
                    Model1.noisePower window sample.Rank
                    :: List.ofArray (Model1.clutterEigenvalues window sample.Rank)

                for index, value in List.indexed estimates do
                    let factor = 1.0 + logUniform random 1e-3 1.0

                    for moved in [ value * factor; value / factor ] do
                        expectAtMost
                            (density estimates)
                            (density (List.updateAt index moved estimates))
                            "A perturbed estimate")
        ]
