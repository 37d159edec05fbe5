/// The laws of the paper's two models, over random sizes, ranks and power levels.
module RadarClutter.Core.Tests.ModelLawTests

#nowarn "9"

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open Microsoft.FSharp.NativeInterop
open RadarClutter.Core
open RadarClutter.Core.Tests.Cases

let private atLeast (h: float[]) larger smaller =
    Expect.isGreaterThanOrEqual h[larger] (h[smaller] - tolerance h[smaller]) $"h_{larger} ≥ h_{smaller}"

let private expectShifted shift (before: Classification) (after: Classification) =
    Expect.equal after.Hypothesis before.Hypothesis "The decision"

    for original, changed in Array.zip (likelihoods before) (likelihoods after) do
        expectNear (2.0 * tolerance original) (original + shift) changed "A log-likelihood"

let private scales (method: Case -> Method) (case: Case) =
    for factor in [ 1e-150; 0.37; 1e150 ] do
        classifySamples (method case) case (times factor (samples case))
        |> expectShifted (-2.0 * float (case.Channels * case.Cells) * log factor) (classify (method case) case)

let private turned (case: Case) =
    unitary (Random case.Seed) case.Channels * samples case

let private rephased (case: Case) =
    let random = Random case.Seed

    samples case
    * CreateMatrix.DenseDiagonal(
        case.Cells,
        case.Cells,
        fun _ -> Complex.FromPolarCoordinates(1.0, Math.Tau * random.NextDouble())
    )

let private edged =
    {
        Channels = 9
        Rank = 3
        TrueRank = 3
        Primary = 8
        Side = 16
        Outer = 16, 16
        Levels = [ 40.0; 20.0; 40.0 ]
        SharedDirections = true
        GainFloor = 1.0
        Seed = 2
    }

let private model1Laws =
    [
        forWindows 200 "h1 ≥ h0 and h3 ≥ h2 ≥ h0" (fun case ->
            let h = likelihoods (classify (model1 case) case)
            atLeast h 1 0
            atLeast h 3 2
            atLeast h 2 0)

        forWindows 200 "every τ is at least 0, so the gains are ordered and above the floor" (fun case ->
            for region in (classify (model1 case) case).Regions do
                Expect.equal region.Gains.Count case.Rank "One gain a direction"

                for gain, next in Seq.pairwise [ yield! region.Gains; case.GainFloor ] do
                    Expect.isGreaterThanOrEqual (gain - next) 0.0 "τ")

        forWindows 60 "another sweep never lowers a likelihood" (fun case ->
            let after sweeps =
                likelihoods (
                    classify
                        (Method.Model1
                            { model1Options case with
                                Sweeps = sweeps
                            })
                        case
                )

            for fewer, more in List.pairwise (List.map after [ 1; 2; 3; 6; 40 ]) do
                Array.iter2 (fun a b -> atLeast [| a; b |] 1 0) fewer more)

        law 300 "a step takes the best τ of all, so it never lowers the objective" (fun (FsCheck.DoNotSize seed) ->
            use frame = Frame.Open()
            let random = Random seed

            let draw () =
                10.0 ** (8.0 * random.NextDouble() - 4.0)

            let offsets = Array.init (random.Next(1, 8)) (fun _ -> draw ())
            let peaks = offsets |> Array.map (fun offset -> draw () * 100.0 - offset)

            let objective t =
                Array.map2 (fun b m -> -log(b + t) - (b + m) / (b + t)) offsets peaks
                |> Array.sum

            let lanes (value: float) = NativeLanes(Numerics.Vector value)

            let stored (values: float[]) =
                let room = frame.Take<NativeLanes> values.Length
                values |> Array.map lanes |> Array.iteri (NativePtr.set room)
                room

            let terms: CyclicStep.Terms<NativeLanes> =
                {
                    Offsets = stored offsets
                    Peaks = stored peaks
                    Count = offsets.Length
                    Nearest = lanes (Array.min offsets)
                    Work = frame.Take(4 * offsets.Length + 2)
                }

            let best = (CyclicStep.best &terms (lanes (draw ()))).Value[0]

            let rival =
                0.0 :: [ for step in -600 .. 700 -> 10.0 ** (0.01 * float step) ]
                |> List.map objective
                |> List.max

            Expect.isGreaterThanOrEqual best 0.0 "τ"
            Expect.isGreaterThanOrEqual (objective best) (rival - 1e-9 * (1.0 + abs rival)) "The objective")

        forWindows 40 "scaling the data moves every h alike" (scales model1)

        test "two edges need not beat partial homogeneity" {
            let h = likelihoods (classify (model1 edged) edged)
            Expect.isGreaterThan h[1] (h[3] + 1.0) "h_1"
        }

        test "its basis depends on the channels' axes and the cells' phases" {
            let h samples =
                (likelihoods (classifySamples (model1 edged) edged samples))[0]

            for changed in [ turned edged; rephased edged ] do
                Expect.isGreaterThan (abs (h changed - h (samples edged))) 1.0 "The change in h_0"
        }
    ]

let private model2Laws =
    [
        forWindows 200 "h4 ≥ h1 ≥ h0, h3 ≥ h2 ≥ h0 and h4 ≥ h2" (fun case ->
            let h = likelihoods (classify model2 case)

            for larger, smaller in [ 4, 1; 1, 0; 3, 2; 2, 0; 4, 2 ] do
                atLeast h larger smaller)

        forWindows 100 "a unitary change of channels changes nothing" (fun case ->
            expectShifted 0.0 (classify model2 case) (classifySamples model2 case (turned case)))

        forWindows 100 "the cells' phases change nothing" (fun case ->
            expectShifted 0.0 (classify model2 case) (classifySamples model2 case (rephased case)))

        forWindows 40 "scaling the data moves every h alike" (scales (fun _ -> model2))
    ]

let private selectionLaws =
    [
        forWindows 50 "the least score wins, by its margin, under each criterion" (fun case ->
            let bic = log (2.0 * float (case.Channels * case.Cells))

            for criterion, charge in [ Criterion.Aic, 2.0; Criterion.Gic 3.0, 4.0; Criterion.Bic, bic ] do
                let result = classify (Method.Model2 criterion) case
                let ranked = result.Scores |> Seq.sortBy _.Score |> Seq.toArray
                Expect.equal result.Hypothesis ranked[0].Hypothesis "The winner"
                expectNear 1e-8 (ranked[1].Score - ranked[0].Score) result.Margin "The margin"

                for score in ranked do
                    expectNear
                        1e-8
                        (-2.0 * score.LogLikelihood + charge * float score.Parameters)
                        score.Score
                        "A score")

        test "a filter from the CUT's region cancels a target there, and one from Auto's training cells does not" {
            let steering = CreateVector.Dense(succeed (Steering.ofAngle 9 40.0))
            let clutter = Scene.ofPatches [ Scene.patch 40 30.0 ]
            let sources = CreateMatrix.DenseOfColumnArrays(Scene.sources 9 clutter.Patches.Head)

            let truth =
                sources.ConjugateTransposeAndMultiply sources + CreateMatrix.DenseIdentity 9

            let lossDb (estimate: Complex[,]) =
                let filter = CreateMatrix.DenseOfArray(estimate).Solve steering

                let sinr =
                    (filter.ConjugateDotProduct steering).Magnitude ** 2.0
                    / (filter.ConjugateDotProduct(truth * filter)).Real

                10.0 * log10 ((steering.ConjugateDotProduct(truth.Solve steering)).Real / sinr)

            let target =
                {
                    Cell = 20
                    AngleDegrees = 40.0
                    SignalToNoiseDb = 30.0
                }

            let profile =
                Scene.simulate 1L 0 { clutter with Scatterers = [ target ] } |> succeed

            let classified method =
                Classifier.classify (classifier method None 16) profile { Start = 16; End = 24 }
                |> succeed

            for method in [ Method.Model1 Options.model1; model2 ] do
                let region = (classified method).Regions |> Seq.find _.HoldsCut
                Expect.isGreaterThan (lossDb (region.Covariance())) 6.0 "The loss with the region's covariance"

            let training = (classified (Method.Auto Options.auto)).TrainingCells

            Expect.isLessThan
                (lossDb (succeed (Covariance.sample profile training)))
                3.0
                "The loss with Auto's training cells"
        }

        forWindows 100 "regions share out the window, and the training cells are the CUT's companions" (fun case ->
            for method in [ model1 case; model2 ] do
                let result = classify method case
                let own = result.Regions |> Seq.filter _.HoldsCut |> Seq.exactlyOne

                Expect.sequenceEqual
                    (result.Regions |> Seq.collect _.Cells |> Seq.sort)
                    [ 0 .. case.Cells - 1 ]
                    "All cells"

                Expect.sequenceEqual
                    result.TrainingCells
                    (own.Cells |> Seq.except [ case.Cut.Start .. case.Cut.End - 1 ])
                    "Training")
    ]

[<Tests>]
let tests =
    testList
        "Laws"
        [
            testList "Model 1" model1Laws
            testList "Model 2" model2Laws
            testList "Selection" selectionLaws
        ]
