/// The checks of gains.md.
module RadarClutter.Paper.Checks.GainEstimates

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Optimization
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Gaussian
open RadarClutter.Paper.Checks.Models

/// A problem with eigenvalues from `weakest` to 1000 times that, over the noise. Each direction alone would choose a gain
/// from 0.1 to 100, in no order.
let problemOf (random: Random) (rank: int) (weakest: float) (floor: float) =
    let eigenvalues =
        Array.init rank (fun _ -> logUniform random weakest (1000.0 * weakest))
        |> Array.sortDescending

    {
        NoisePower = 1.0
        Eigenvalues = eigenvalues
        Powers =
            eigenvalues
            |> Array.map (fun eigenvalue -> (1.0 + eigenvalue) * logUniform random 0.1 100.0)
        GainFloor = floor
    }

let private forProblems (weakest: float) (check: GainProblem -> Random -> unit) =
    Gen.zip3 (Gen.choose (1, 4)) (Gen.elements [ 0.0; 0.5; 1.0 ]) (Gen.choose (0, 1_000_000_000))
    |> Arb.fromGen
    |> Prop.forAll
    <| fun (rank, floor, seed) ->
        let random = Random seed
        check (problemOf random rank weakest floor) random

/// How far some gains raise the objective above its value at gains of 1.
let riseAt (problem: GainProblem) (gains: float[]) =
    Gains.objective problem gains
    - Gains.objective problem (Array.map (fun _ -> 1.0) gains)

/// How far the cyclic procedure raises it.
let rise (sweeps: int) (problem: GainProblem) =
    riseAt problem (Gains.estimate sweeps problem)

/// The best rise that the Nelder-Mead method finds from several starts. It knows nothing of the problem's form, and
/// keeps to the constraints by searching over the square roots of τ.
let optimised (random: Random) (problem: GainProblem) =
    let loss =
        ObjectiveFunction.Value(fun roots ->
            -(riseAt problem (Gains.ofTaus problem (roots.PointwisePower(2.0).ToArray()))))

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

                for group in (anyFit random (model1 floor sample)).Groups do
                    for larger, smaller in Seq.pairwise (Seq.append group.Gains [ floor ]) do
                        Expect.isGreaterThanOrEqual larger smaller "A step between gains")

            law 200 "the derivative with the factor matches a finite difference"
            <| forProblems 0.01 (fun problem random ->
                let taus = problem.Powers |> Array.map (fun _ -> logUniform random 0.1 10.0)

                for h, tau in Array.indexed taus do
                    let at moved =
                        Gains.objective problem (Gains.ofTaus problem (Array.updateAt h moved taus))

                    let difference = (at (tau + 1e-6) - at (tau - 1e-6)) / 2e-6
                    expectClose difference (Gains.slope problem taus h) $"The slope in τ_{h + 1}")

            law 200 "no other value of its τ does better than a step"
            <| forProblems 0.01 (fun problem random ->
                let taus = problem.Powers |> Array.map (fun _ -> logUniform random 0.1 10.0)
                let h = random.Next taus.Length
                let value = Gains.ofTaus problem >> Gains.objective problem
                let stepped = Gains.step Gains.slope problem taus h
                Expect.equal (Array.removeAt h stepped) (Array.removeAt h taus) "The other τ"

                for rival in 0.0 :: [ for step in -200 .. 300 -> 1.05 ** float step ] do
                    expectAtMost (value stepped) (value (Array.updateAt h rival taus)) $"τ = {rival}")

            law 100 "the procedure starts at gains of 1, and no sweep lowers the objective"
            <| forProblems 0.01 (fun problem _ ->
                Expect.allEqual (Gains.ofTaus problem (Gains.start problem)) 1.0 "The first gains"

                for before, after in List.pairwise (0.0 :: [ for sweeps in 1..4 -> rise sweeps problem ]) do
                    expectAtMost after before "The rise before a sweep")

            law 100 "the objective is the part of a group's log-density that its gains move"
            <| Sample.forAll (fun sample random ->
                let window, rank = sample.Window, sample.Rank
                let gains = Array.init rank (fun _ -> logUniform random 0.1 10.0)

                let at gains =
                    Model1.logLikelihood window rank [ window.Secondary, gains ]

                expectClose
                    (at gains - at (Array.create rank 1.0))
                    (float window.Secondary.Length
                     * riseAt (Model1.gainProblem 0.0 window rank window.Secondary) gains)
                    "The rise")

            law 30 "on strong clutter, many sweeps reach what a general optimiser finds"
            <| forProblems 100.0 (fun problem random ->
                expectNear 1e-5 (optimised random problem) (rise 500 problem) "The rise")

            test "with clutter below the noise, the procedure can stop at a local maximum" {
                let problem =
                    {
                        NoisePower = 1.0
                        Eigenvalues = [| 2000.0; 1000.0; 0.01 |]
                        Powers = [| 400001.0; 1001.0; 8.35 |]
                        GainFloor = 1.0
                    }

                expectClose (rise 100 problem) (rise 1000 problem) "The procedure has settled"

                expectNear
                    0.005
                    0.09
                    (riseAt problem [| 200.0; 200.0; 200.0 |] - rise 1000 problem)
                    "The lead of equal gains"
            }
        ]
