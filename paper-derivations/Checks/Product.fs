/// The checks' only way to the core: its public classifier.
module RadarClutter.Paper.Checks.Product

open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Tests

let model1 (floor: float) =
    Method.Model1
        { Options.model1 with
            GainFloor = floor
        }

let model2 = Method.Model2 Criterion.Aic

let classifyAt (rank: int option) (method: Method) (sample: Sample) =
    let classifier =
        succeed (
            Classifier.create
                { Options.defaults with
                    Method = method
                    Rank = rank
                }
        )

    let cells numbers =
        (Sample.columns sample numbers).ToArray()

    succeed (Classifier.classifyArrays classifier (cells (Sample.cut sample)) (cells (Sample.training sample)))

let classify (method: Method) (sample: Sample) =
    classifyAt (Some sample.Rank) method sample

/// h_0, h_1 and so on.
let logLikelihoods (result: Classification) =
    [ for score in result.Scores -> score.LogLikelihood ]

/// The winner's groups of cells, with their estimated covariances.
let fitted (result: Classification) =
    [
        for region in result.Regions -> List.ofSeq region.Cells, CreateMatrix.DenseOfArray(region.Covariance())
    ]

/// One of the paper's simulated windows.
let simulated (scenario: Scenario) (trial: int) =
    let profile = succeed (Scenario.simulate 1L trial scenario)

    {
        Rank = 3
        Side = scenario.TrainingPerSide
        Cells =
            CreateMatrix.DenseOfColumnArrays
                [ for cell in 0 .. profile.Cells.End - 1 -> profile.Snapshot(cell).ToArray() ]
    }

/// A window built so that its training cells pose the given problem. Its snapshots cancel in pairs but for two along
/// e_1, so Û is diagonal.
let posing (problem: GainProblem) =
    let rank = problem.Powers.Length
    let channels = rank + 1

    let vector (powers: float[]) =
        CreateVector.Dense(Array.map (sqrt >> Gaussian.real) powers)

    let primary =
        [
            for i, eigenvalue in Array.indexed (Array.append problem.Eigenvalues [| 0.0 |]) do
                let cell =
                    vector (
                        Array.zeroCreate channels
                        |> Array.updateAt i (float channels * (problem.Noise + eigenvalue))
                    )

                yield! [ cell; (if i = 0 then cell else -cell) ]
        ]

    let cell: Vector<Complex> = vector (Array.append problem.Powers [| problem.Noise |])
    let side = List.concat (List.replicate channels [ cell; -cell ])

    {
        Rank = rank
        Side = side.Length
        Cells = CreateMatrix.DenseOfColumnVectors(side @ primary @ side)
    }

/// How far the core's cyclic procedure raises a problem's objective, for one cell.
let rise (sweeps: int) (problem: GainProblem) =
    let sample = posing problem

    let h =
        classify
            (Method.Model1
                { Options.model1 with
                    GainFloor = problem.Floor
                    Sweeps = sweeps
                })
            sample
        |> logLikelihoods

    (h[1] - h[0]) / float (2 * sample.Side)

/// What rounding may do to a figure of this size.
let slack (size: float) = 1e-7 * (1.0 + abs size)

let expectClose (expected: float) (actual: float) what =
    expectNear (slack expected) expected actual what

let expectAtMost (limit: float) (actual: float) what =
    Expect.isLessThanOrEqual actual (limit + slack limit) what
