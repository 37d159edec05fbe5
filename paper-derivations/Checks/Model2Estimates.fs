/// The checks of model-2.md.
module RadarClutter.Paper.Checks.Model2Estimates

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Gaussian
open RadarClutter.Paper.Checks.Models

/// Feasible covariances near the estimates or far from them. The noise power, the eigenvalues and the directions each
/// move in only some draws, so that a loss in one cannot hide a gain in another.
let private perturbed (keep: Matrix<Complex> -> Matrix<Complex>) (random: Random) (moveNoise: bool) (fit: Fit) =
    let size () =
        if random.Next 2 = 0 then
            0.0
        else
            logUniform random 1e-3 1.0

    let noiseSize, eigenvalueSize, turn = size (), size (), size ()

    let jitter size =
        exp (size * (2.0 * random.NextDouble() - 1.0))

    let noise = fit.NoisePower * (if moveNoise then jitter noiseSize else 1.0)

    covariances fit
    |> List.map (fun (cells, covariance) ->
        let values, vectors = eigen covariance

        let basis =
            unitary (keep (white random values.Length values.Length) * real turn) * vectors

        cells,
        values
        |> Array.mapi (fun i value ->
            if i < fit.Groups.Head.Eigenvalues.Length then
                max noise (value * jitter eigenvalueSize)
            else
                noise)
        |> inBasis basis)

/// `keep` confines the turns of the directions to those that keep a structure.
let expectUnbeaten
    (keep: Matrix<Complex> -> Matrix<Complex>)
    (sample: Sample)
    (random: Random)
    (moveNoise: bool)
    (fit: Fit)
    =
    let best = density sample (covariances fit)

    for _ in 1..30 do
        expectAtMost best (density sample (perturbed keep random moveNoise fit)) "A perturbed estimate"

[<Tests>]
let tests =
    testList
        "Model 2"
        [
            law 100 "no unitary matrix beats Mirsky's bound, and the estimate attains it"
            <| Sample.forAll (fun sample random ->
                for cells, covariance in covariances (anyFit random (model2 sample)) do
                    let data = scatter (Sample.columns sample cells)
                    let variances, directions = eigen covariance
                    let bound = Array.map2 (/) (fst (eigen data)) variances |> Array.sum

                    let misfit (basis: Matrix<Complex>) =
                        (inBasis basis (Array.map (fun d -> 1.0 / d) variances) * data).Trace().Real

                    expectClose bound (misfit directions) "The estimate"

                    for _ in 1..20 do
                        expectAtMost (misfit (rotation random data.RowCount * directions)) bound "Another basis")

            law 100 "at the estimated noise power, no feasible perturbation raises the likelihood"
            <| Sample.forAll (fun sample random ->
                expectUnbeaten id sample random false (anyFit random (model2 sample)))

            law 100 "unless an eigenvalue is clipped, no feasible perturbation at all raises the likelihood"
            <| Sample.forAll (fun sample random ->
                let fit = anyFit random (model2 sample)

                not (isClipped fit) ==> lazy (expectUnbeaten id sample random true fit))

            law 50 "Model 2 ignores a unitary change of channels and the phase of each cell"
            <| Sample.forAll (fun sample random ->
                let phases =
                    Array.init sample.Cells.ColumnCount (fun _ ->
                        Complex.FromPolarCoordinates(1.0, Math.Tau * random.NextDouble()))

                let changed =
                    rotation random sample.Cells.RowCount
                    * sample.Cells
                    * CreateMatrix.DenseOfDiagonalArray phases

                List.iter2
                    (fun before after -> expectClose before after "A likelihood")
                    (logLikelihoods (model2 sample))
                    (logLikelihoods (model2 { sample with Cells = changed })))
        ]
