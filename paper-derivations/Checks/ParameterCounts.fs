/// The checks of parameter-counts.md.
module RadarClutter.Paper.Checks.ParameterCounts

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Gaussian
open RadarClutter.Paper.Checks.Models

/// The numerical rank of a map's Jacobian at a random point: the dimension of the set of covariances that it reaches.
let dimension (random: Random) (inputs: int) (covariances: float[] -> Matrix<Complex> list) =
    let point = Array.init inputs (fun _ -> 0.2 + random.NextDouble())

    let moved index step =
        covariances (Array.updateAt index (point[index] + step) point)
        |> Seq.collect _.ToColumnMajorArray()
        |> Seq.collect (fun entry -> [ entry.Real; entry.Imaginary ])
        |> CreateVector.DenseOfEnumerable

    let jacobian =
        CreateMatrix.DenseOfColumnVectors(Array.init inputs (fun index -> moved index 1e-5 - moved index -1e-5))

    let singular = jacobian.Svd(false).S
    singular |> Seq.filter (fun value -> value > 1e-8 * singular[0]) |> Seq.length

let complexMatrix (rows: int) (columns: int) (parts: float[]) =
    CreateMatrix.Dense(
        rows,
        columns,
        fun i j -> Complex(parts[2 * (i * columns + j)], parts[2 * (i * columns + j) + 1])
    )

/// Compares each hypothesis's count with the dimension for its number of foreign groups, plus one for each edge.
let private expectCounts (model: Candidate list) (dimensionWith: int -> int) =
    let dimensions = List.init 3 dimensionWith

    for candidate in model do
        let grouping = candidate.GroupingAt candidate.Splits.Head

        Expect.equal
            candidate.Parameters
            (dimensions[grouping.Foreign.Length] + grouping.Splits.Length)
            $"The parameters of {candidate.Name}"

[<Tests>]
let tests =
    testList
        "parameter counts"
        [
            law 50 "p(r) is the rank of the Jacobian of a rank-r covariance"
            <| Sample.forAll (fun sample random ->
                let channels, rank = sample.Cells.RowCount, sample.Rank

                let found =
                    dimension random (2 * channels * rank) (fun parts ->
                        [ scatter (complexMatrix channels rank parts) ])

                Expect.equal (Model2.covarianceParameters channels rank) found "p(r)")

            law 20 "each count of Model 1 is the rank of its Jacobian plus its edges"
            <| Sample.forAll (fun sample random ->
                let channels, rank = sample.Cells.RowCount, sample.Rank

                // σ², then λ, then each foreign group's γ, then a matrix that gives U.
                expectCounts (model1 0.0 sample) (fun foreign ->
                    let scalars = 1 + rank * (1 + foreign)

                    dimension random (scalars + 2 * channels * channels) (fun values ->
                        let basis =
                            (unitary (complexMatrix channels channels values[scalars..]))
                                .SubMatrix(0, channels, 0, rank)

                        Array.create rank 1.0
                        :: List.ofArray (Array.chunkBySize rank values[1 + rank .. scalars - 1])
                        |> List.map (fun gains ->
                            identity channels * real values[0]
                            + inBasis basis (Array.map2 (*) gains values[1..rank])))))

            law 20 "each count of Model 2 is the rank of its Jacobian plus its edges"
            <| Sample.forAll (fun sample random ->
                let channels, rank = sample.Cells.RowCount, sample.Rank

                // σ², then an N x r factor for each group.
                expectCounts (model2 sample) (fun foreign ->
                    dimension random (1 + 2 * channels * rank * (1 + foreign)) (fun values ->
                        [
                            for parts in Array.chunkBySize (2 * channels * rank) values[1..] ->
                                identity channels * real values[0] + scatter (complexMatrix channels rank parts)
                        ])))
        ]
