/// The checks of gains.md.
module RadarClutter.Paper.Checks.GainEstimates

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Optimization
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Gaussian
open RadarClutter.Paper.Checks.Product

/// A problem with eigenvalues from `weakest` to 1000 times that, over the noise. Each direction alone would choose a gain
/// from 0.1 to 100, in no order.
let problemOf (random: Random) (rank: int) (weakest: float) (floor: float) =
    let eigenvalues =
        Array.init rank (fun _ -> logUniform random weakest (1000.0 * weakest))
        |> Array.sortDescending

    {
        Noise = 1.0
        Eigenvalues = eigenvalues
        Powers =
            eigenvalues
            |> Array.map (fun eigenvalue -> (1.0 + eigenvalue) * logUniform random 0.1 100.0)
        Floor = floor
    }

let private forProblems (weakest: float) (check: GainProblem -> Random -> unit) =
    Gen.zip3 (Gen.choose (1, 4)) (Gen.elements [ 0.0; 0.5; 1.0 ]) (Gen.choose (0, 1_000_000_000))
    |> Arb.fromGen
    |> Prop.forAll
    <| fun (rank, floor, seed) ->
        let random = Random seed
        check (problemOf random rank weakest floor) random

/// The best rise that the Nelder-Mead method finds from several starts. It knows nothing of the problem's form, and
/// keeps to the constraints by searching over the square roots of τ.
let optimised (random: Random) (problem: GainProblem) =
    let loss =
        ObjectiveFunction.Value(fun roots ->
            -(Gains.rise problem (Gains.ofTaus problem (roots.PointwisePower(2.0).ToArray()))))

    let descend (start: Vector<float>) =
        NelderMeadSimplex.Minimum(loss, start, 1e-12, 20000).MinimizingPoint

    List.init 6 (fun _ -> CreateVector.Dense(problem.Powers.Length, fun _ -> logUniform random 0.3 30.0))
    |> List.choose (fun start ->
        try
            loss.EvaluateAt(descend (descend start))
            Some -loss.Value
        with :? MaximumIterationsException ->
            None)
    |> List.max

[<Tests>]
let tests =
    testList
        "gains"
        [
            law 200 "the gains are ordered, and none is below the floor"
            <| Sample.forAll (fun sample random ->
                let floor = random.NextDouble()

                for region in (classify (model1 floor) sample).Regions do
                    for larger, smaller in Seq.pairwise (Seq.append region.Gains [ floor ]) do
                        Expect.isGreaterThanOrEqual larger smaller "A step between gains")

            law 200 "the derivative with the factor matches a finite difference"
            <| forProblems 0.01 (fun problem random ->
                let taus = problem.Powers |> Array.map (fun _ -> logUniform random 0.1 10.0)

                for h, tau in Array.indexed taus do
                    let at moved =
                        Gains.objective problem (Gains.ofTaus problem (Array.updateAt h moved taus))

                    let difference = (at (tau + 1e-6) - at (tau - 1e-6)) / 2e-6
                    expectClose difference (Gains.slope problem taus h) $"The slope in τ_{h + 1}")

            law 200 "each sweep of the core takes the best of zero and the roots of that derivative"
            <| forProblems 0.01 (fun problem random ->
                let sweeps = random.Next(1, 4)

                expectClose
                    (Gains.rise problem (Gains.cycle Gains.slope sweeps problem))
                    (rise sweeps problem)
                    "The rise")

            law 200 "no sweep lowers the objective"
            <| forProblems 0.01 (fun problem _ ->
                for before, after in List.pairwise (0.0 :: [ for sweeps in 1..7 -> rise sweeps problem ]) do
                    expectAtMost after before "The rise before a sweep")

            law 60 "on strong clutter, many sweeps reach what a general optimiser finds"
            <| forProblems 100.0 (fun problem random ->
                expectNear 1e-5 (optimised random problem) (rise 2000 problem) "The rise")

            test "with clutter below the noise, the procedure can stop at a local maximum" {
                let problem =
                    {
                        Noise = 1.0
                        Eigenvalues = [| 2000.0; 1000.0; 0.01 |]
                        Powers = [| 400001.0; 1001.0; 8.35 |]
                        Floor = 1.0
                    }

                expectClose (rise 100 problem) (rise 10000 problem) "The procedure has settled"

                expectNear
                    0.005
                    0.09
                    (Gains.rise problem [| 200.0; 200.0; 200.0 |] - rise 10000 problem)
                    "The lead of equal gains"
            }
        ]
