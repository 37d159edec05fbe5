/// The checks of basis.md.
module RadarClutter.Paper.Checks.BasisEstimate

open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Gaussian
open RadarClutter.Paper.Checks.Product

/// Σ ‖U†ξ_k − e_1‖², term by term.
let private residual (sample: Sample) (basis: Matrix<Complex>) =
    basis.ConjugateTransposeThisAndMultiply(Models.unitCells sample).EnumerateColumns()
    |> Seq.sumBy (fun cell -> (cell - (identity cell.Count).Column 0).L2Norm() ** 2.0)

/// The core's σ²I + ÛΛÛ†.
let private ownCovariance (sample: Sample) =
    let region = (classify (model1 1.0) sample).Regions |> Seq.find _.HoldsCut
    region, CreateMatrix.DenseOfArray(region.Covariance())

[<Tests>]
let tests =
    testList
        "basis"
        [
            law 100 "no unitary matrix has a smaller residual than one that starts with the core's direction"
            <| Sample.forAll (fun sample random ->
                // A covariance gives its directions without their phase, so take the best phase for the core's.
                let _, directions = eigen (snd (ownCovariance sample))

                let overlap =
                    directions.Column(0).ConjugateDotProduct((Models.unitCells sample).RowSums())

                let best = directions * (overlap / real overlap.Magnitude)
                let least = residual sample best

                expectNear
                    1e-6
                    0.0
                    ((best.Column 0 - Models.meanDirection sample).L2Norm())
                    "The distance from the formula"

                for _ in 1..30 do
                    expectAtMost (residual sample (rotation random best.RowCount * best)) least "Another basis")

            law 100 "the core completes the basis by the unitary rank-one change of the identity"
            <| Sample.forAll (fun sample _ ->
                let basis = Models.basis sample
                let unit = identity basis.RowCount
                expectClose 0.0 ((scatter basis - unit).FrobeniusNorm()) "The departure from unitarity"
                expectClose 0.0 (fst (eigen (scatter (basis - unit)))).[1] "The second singular value of Û − I"

                let problem = Models.gainProblem sample basis 1.0 (Sample.cut sample)
                let expected = Models.model1Covariance basis problem (Array.create sample.Rank 1.0)

                expectClose
                    0.0
                    ((snd (ownCovariance sample) - expected).FrobeniusNorm()
                     / expected.FrobeniusNorm())
                    "The covariance")

            law 100 "the noise power and eigenvalues of Model 1 are the best for the cells under test alone"
            <| Sample.forAll (fun sample random ->
                let region, _ = ownCovariance sample
                let cut = Sample.columns sample (Sample.cut sample)
                let _, directions = eigen (scatter cut)

                let density (values: float list) =
                    Array.init cut.RowCount (fun i -> values.Head + defaultArg (List.tryItem (i + 1) values) 0.0)
                    |> inBasis directions
                    |> fun covariance -> logDensity covariance cut

                let estimates = region.NoisePower :: List.ofSeq region.ClutterEigenvalues

                for index, value in List.indexed estimates do
                    let factor = 1.0 + logUniform random 1e-3 1.0

                    for moved in [ value * factor; value / factor ] do
                        expectAtMost
                            (density estimates)
                            (density (List.updateAt index moved estimates))
                            "A perturbed estimate")
        ]
