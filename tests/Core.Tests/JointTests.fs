/// The joint test for a layout and a target.
module RadarClutter.Core.Tests.JointTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Tests.Cases

let private auto = Method.Auto Options.auto

let private cut = AgreementTests.paper.Cut

let private steering = Steering.ofAngle 9 5.0 |> succeed

let private judge method rate =
    let joint =
        classifier method None 16 |> Classifier.withTarget steering rate |> succeed

    fun profile -> Classifier.classify joint profile cut |> succeed

let private own cells = Scene.patch cells 30.0

let private foreign cells =
    { Scene.patch cells 50.0 with
        AnglesDegrees = [ -30.0; 5.0; 25.0 ]
    }

let private edge = Scene.ofPatches [ foreign 10; own 30 ]

let private rate trials scene (holds: Profile -> bool) =
    Curve.observe (TrialPlan.create trials 1L) (fun seed look -> Scene.simulate seed look scene) holds
    |> succeed
    |> Estimate.share id
    |> _.Value

let private withTarget sinrDb =
    Scene.withTarget cut 5.0 sinrDb >> succeed

let private draw = Scene.simulate 1L 0 >> succeed

let private agrees (case: Case) =
    let case =
        { case with
            Channels = max case.Channels (case.Rank + 2)
        }

    let profile, v =
        profileOf (samples case), (gaussian (Random case.Seed) case.Channels 1).Column(0).ToArray()

    let joint =
        classifier model2 (Some case.Rank) case.Side
        |> Classifier.withTarget v 0.01
        |> succeed

    let result = Classifier.classify joint profile case.Cut |> succeed
    let window = Paper.ReferenceWindow.ofProfile case.Side 0 case.Cut profile |> succeed
    let beside = Paper.Joint.beside v window |> succeed

    for hypothesis, score in Seq.zip Paper.Model2.hypotheses result.Scores do
        let expected = (Paper.Model2.estimate beside case.Rank hypothesis).LogLikelihood
        expectNear (tolerance expected) expected score.LogLikelihood "A log-likelihood"

    let target, training = result.Target.Value, List.ofSeq result.TrainingCells
    Expect.equal target.Tested (training.Length >= 2) "Whether it was tested"

    if target.Tested then
        let statistic = Paper.Joint.statistic window case.Rank v training
        let threshold = Paper.Joint.threshold case.Primary training.Length case.Rank 0.01
        let fit = Paper.Joint.fit window case.Rank v training Paper.Joint.Target.Present
        expectNear (1e-4 * statistic) statistic target.Statistic "The statistic"
        expectNear (1e-8 * threshold) threshold target.Threshold "The threshold"
        Expect.equal target.Detected (statistic > threshold) "The decision"

        for expected, found in Seq.zip fit.Amplitudes target.Amplitudes do
            expectNear
                (1e-4 * (expected.Magnitude + sqrt fit.ResidualPower))
                0.0
                (found - expected).Magnitude
                "An amplitude"

[<Tests>]
let tuned =
    testList
        "Tuned joint test"
        [
            forWindows 40 "it finds what Paper defines" agrees

            test "its estimated rank is Paper's" {
                let profile = draw edge

                let beside =
                    Paper.ReferenceWindow.ofProfile 16 0 cut profile
                    |> Result.bind (Paper.Joint.beside steering)
                    |> succeed

                let pooled = Paper.RankRule.estimate Criterion.Bic beside
                let rank = Paper.Joint.regionRank beside pooled (Paper.Grouping.oneEdge beside 10)
                Expect.equal (pooled, rank, (judge model2 0.01 profile).Rank) (5, 3, 3) "The ranks"
            }
        ]

let private ofMethod (name: string, method: Method, layouts: float) =
    let judge = judge method

    [
        test $"{name} finds the true layout under a target of 60 dB" {
            let found =
                rate
                    1000
                    (withTarget 60.0 edge)
                    (judge 0.01
                     >> fun result -> List.ofSeq result.Edges = [ 10 ] && result.Hypothesis.IsOneEdge)

            expectNear (samplingError 1000 layouts) layouts found "The share"
        }

        test $"{name} holds its false-alarm rate under each layout" {
            for patches in [ [ own 40 ]; edge.Patches; [ foreign 6; own 26; Scene.patch 8 15.0 ] ] do
                let alarms =
                    rate 4000 (Scene.ofPatches patches) (judge 0.01 >> _.Target.Value.Detected)

                expectNear (samplingError 4000 0.01) 0.01 alarms "The false alarms"
        }

        test $"{name} finds at 6 dB more than the 69%% of AMF on the true cells" {
            Expect.isGreaterThan
                (rate 500 (withTarget 6.0 edge) (judge 0.01 >> _.Target.Value.Detected))
                0.88
                "The detections"
        }

        test $"{name} leaves out clutter and targets that lie along the steering vector alone" {
            let masking = Scene.ofPatches [ own 40 ] |> withTarget 10.0

            for cells: CellRange in [ { Start = 0; End = 10 }; { Start = 30; End = 31 } ] do
                let isRight (result: Classification) =
                    result.Target.Value.Detected
                    && result.TrainingCells
                       |> Seq.forall (fun cell -> cell < cells.Start || cell >= cells.End)

                Expect.isGreaterThan
                    (rate 200 (Scene.withTarget cells 5.0 25.0 masking |> succeed) (judge 0.01 >> isRight))
                    0.95
                    "The share"
        }

        test $"{name} makes no test without training cells, and says so" {
            let result = judge 0.01 (draw (Scene.ofPatches [ foreign 16; own 8; foreign 16 ]))
            Expect.equal (result.Target.Value.Tested, result.Target.Value.Detected) (false, false) "The target"
            Expect.exists result.Warnings _.StartsWith("No test for a target") "The warning"
        }

        test $"{name} measures a target, and describes the regions without it" {
            let scene = withTarget 40.0 edge
            let result, clutter = judge 0.01 (draw scene), judge 0.01 (draw edge)
            expectNear 0.1 clutter.Regions[1].PowerDb result.Regions[1].PowerDb "The power"
            let covariance = CreateMatrix.DenseOfArray(result.Regions[1].Covariance())

            expectNear
                0.02
                result.Regions[1].PowerDb
                (10.0 * log10 (covariance.Trace().Real / 9.0))
                "The covariance's power"

            for amplitude in result.Target.Value.Amplitudes do
                expectNear 0.3 scene.Scatterers.Head.SignalToNoiseDb (20.0 * log10 amplitude.Magnitude) "An amplitude"
        }

        test $"{name} does not depend on the data's scale, or on a NaN in a guard cell" {
            let joint =
                Classifier.create
                    { Options.defaults with
                        Method = method
                        TrainingPerSide = 15
                        GuardPerSide = 1
                    }
                |> Result.bind (Classifier.withTarget steering 0.01)
                |> succeed

            let profile = draw (withTarget 10.0 edge)

            let statistic (factor: float) =
                CreateMatrix.Dense(
                    9,
                    40,
                    fun i k ->
                        if k = 15 then
                            Complex.NaN
                        else
                            profile.Snapshot(k)[i] * factor
                )
                |> profileOf
                |> fun scaled -> (Classifier.classify joint scaled cut |> succeed).Target.Value.Statistic

            for factor in [ 1e-200; 1e200 ] do
                expectNear 1e-6 (statistic 1.0) (statistic factor) "The statistic"
        }
    ]

[<Tests>]
let behaviour =
    testList
        "joint test"
        [
            yield! List.collect ofMethod [ "Auto", auto, 0.987; "Model 2", model2, 0.92 ]

            test "clutter from the target's own direction is warned of" {
                let result =
                    judge auto 0.01 (draw (Scene.ofPatches [ { own 40 with AnglesDegrees = [ 5.0 ] } ]))

                Expect.exists result.Warnings _.Contains("along the steering vector, where") "The warning"
            }

            test "persymmetry is kept beside a plane wave, and no other structure" {
                let joint structure v =
                    classifier model2 None 16
                    |> Classifier.withStructure structure
                    |> Result.bind (Classifier.withTarget v 0.01)

                let chosen v =
                    (Classifier.classify (succeed (joint None v)) (draw edge) cut |> succeed).Structure

                let uneven = Array.updateAt 0 Complex.One steering

                Expect.equal
                    (chosen steering, chosen uneven)
                    (CovarianceStructure.Persymmetric, CovarianceStructure.Hermitian)
                    "The choices"

                joint (Some CovarianceStructure.Persymmetric) uneven
                |> expectError ErrorKind.InvalidOption [ "hermitian" ]

                joint (Some CovarianceStructure.Symmetric) steering
                |> expectError ErrorKind.InvalidOption [ "persymmetric or auto" ]
            }

            test "a wrong steering vector, rate, method or rank is refused" {
                for method, rank, v, rate, phrase in
                    [
                        auto, None, Array.zeroCreate 9, 0.01, "zero"
                        auto, None, Array.create 9 Complex.NaN, 0.01, "not finite"
                        auto, None, [| Complex.One |], 0.01, "at least 2"
                        auto, None, steering[1..], 0.01, "8 entries"
                        auto, None, steering, 0.5, "0.2"
                        Method.Model1 Options.model1, None, steering, 0.01, "would be ignored"
                        model2, Some 8, steering, 0.01, "at most 7"
                    ] do
                    classifier method rank 16
                    |> Classifier.withTarget v rate
                    |> Result.bind (fun joint -> Classifier.classify joint (draw edge) cut)
                    |> expectError ErrorKind.InvalidOption [ phrase ]
            }

            test "without steering, a faint target in one cell does not cost Auto its training cells" {
                for cells in [ 1; 2; 8 ] do
                    let scene =
                        Scene.ofPatches [ own (32 + cells) ]
                        |> Scene.withTarget { Start = 16; End = 17 } 5.0 15.0
                        |> succeed

                    let plain = classifier auto None 16

                    let loses profile =
                        (Classifier.classify plain profile { Start = 16; End = 16 + cells } |> succeed)
                            .TrainingCells.Count
                            =
                            0

                    Expect.isLessThan (rate 1000 scene loses) 0.015 $"With {cells} cells under test"
            }
        ]
