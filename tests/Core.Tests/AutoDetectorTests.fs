/// The detectors on clutter as recordings have it.
module RadarClutter.Core.Tests.AutoDetectorTests

open System.Numerics
open System.Threading
open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests.DetectorCases

let private statistics =
    [
        Statistic.Amf
        Statistic.Kelly
        Statistic.Ace
        Statistic.Auto
        Statistic.Cfar
    ]

let private narrow channels cells =
    { plain with
        Channels = channels
        Cells = cells
        ClutterToNoiseDb = 30.0
        SpectralWidth = 0.02
    }

let private withoutMean _ (pulses: Complex[]) =
    let mean = Array.reduce (+) pulses / float pulses.Length
    pulses |> Array.map (fun x -> x - mean)

let private oneTarget =
    look
        0
        { plain with
            Cells = 300
            Targets = [ target 120 0.375 25.0 ]
        }

[<Tests>]
let tests =
    testList
        "detectors in real clutter"
        [
            for hann, oversampling in [ true, 1.0; false, 2.0; true, 4.0 ] do
                let scene =
                    { plain with
                        HannWeighted = hann
                        Oversampling = oversampling
                    }

                test $"every detector holds its rate with Hann {hann} and oversampling {oversampling}" {
                    for statistic in statistics do
                        expectRate (0.5, 1.5) unmapped (doppler statistic 3e-3 8) 10 scene
                }

                test $"a target is kept out of its own training cells with Hann {hann} and oversampling {oversampling}" {
                    let amf = detector Statistic.Amf 1e-3 (SteeringBank.ofFrequencies 8 [| 0.3 |])

                    for sinrDb in [ 16.0; 60.0 ] do
                        let found =
                            share
                                40
                                { scene with
                                    Cells = 200
                                    Targets = [ target 100 0.3 sinrDb ]
                                }
                                (unmapped amf >> isDetected 100)

                        Expect.isGreaterThanOrEqual found 0.85 $"at {sinrDb} dB"
                }

            for name, scene in DopplerScene.named do
                test $"Auto holds its rate in the scene {name}, with and without steps" {
                    for one in [ scene; DopplerScene.withSteps 15.0 0.0 scene ] do
                        expectRate (0.55, 1.35) find (doppler Statistic.Auto 1e-3 8) 30 one
                }

            for channels, cells, lossDb in [ 16, 400, 0.8; 16, 17, 3.0; 64, 33, 3.0 ] do
                test $"with {channels} channels in {cells} cells Auto loses under {lossDb} dB, and holds its rate" {
                    // A filter that knows the covariance finds half of the targets at 8.07 dB.
                    let scene = narrow channels cells

                    let auto =
                        detector Statistic.Auto 1e-3 (SteeringBank.ofFrequencies channels [| 0.3 |])

                    let found =
                        share
                            200
                            { scene with
                                Targets = [ target 8 0.3 (8.07 + lossDb) ]
                            }
                            (unmapped auto >> isDetected 8)

                    Expect.isGreaterThan found 0.5 "found"

                    expectRate
                        (0.4, 2.0)
                        unmapped
                        (doppler Statistic.Auto 1e-2 channels)
                        (1 + 40000 / (channels * cells))
                        scene
                }

            test "Auto holds its rate with few cells where the channels are not calibrated" {
                let skewed detector =
                    changed (fun _ -> Array.mapi (fun n x -> x * (1.0 + 0.3 * sin (float (n * n)))))
                    >> unmapped detector

                expectRate (0.6, 1.5) skewed (doppler Statistic.Auto 1e-2 16) 60 (narrow 16 40)
            }

            test "Auto holds its rate where the clutter's Doppler drifts by five times its width along range" {
                let drift step : ClutterChange =
                    {
                        Cells = { Start = 4 * step; End = 4 * step + 4 }
                        StepDb = 0.0
                        DopplerShift = 0.001 * float step
                    }

                expectRate
                    (0.5, 1.5)
                    unmapped
                    (doppler Statistic.Auto 1e-3 16)
                    50
                    { narrow 16 400 with
                        Changes = List.init 100 drift
                    }
            }

            for name, scene in HarderScene.named do
                test $"Auto holds its rate in the harder scene {name}" {
                    let auto = doppler Statistic.Auto 1e-3 8

                    let alarms =
                        Seq.sum (
                            Seq.init 40 (fun number ->
                                (find auto (HarderScene.simulate 11L number scene |> succeed)).Detections.Count)
                        )
                    // 320 are expected, so three standard errors are a sixth.
                    expectNear 0.4 0.95 (float alarms / 320.0) "The rate over the asked one"
                }

            test "Auto holds its rate in texture with many channels and few cells" {
                let scene =
                    DopplerScene.withTexture 1.0 3.0 { plain with Channels = 32; Cells = 60 }

                let inside = SteeringBank.ofFrequencies 32 [| 0.0..0.04..0.21 |]
                expectRate (0.4, 2.0) unmapped (detector Statistic.Auto 3e-3 inside) 200 scene
            }

            test "Auto reports texture where there is some" {
                let textured scene =
                    (unmapped (doppler Statistic.Auto 1e-6 8) (look 0 { scene with DopplerScene.Cells = 300 }))
                        .Choices[0].Textured

                Expect.equal
                    (textured plain, textured (DopplerScene.withTexture 1.0 3.0 plain))
                    (false, true)
                    "textured"
            }

            test "cells of other clutter on the wrong side of an edge are no targets to Auto, and a target there is" {
                let rain: ClutterChange =
                    {
                        Cells = { Start = 100; End = 200 }
                        StepDb = 5.0
                        DopplerShift = 0.3
                    }


                let found edge targets number =
                    look
                        number
                        { plain with
                            Cells = 200
                            Changes = [ rain ]
                            Targets = targets
                        }
                    |> Detector.detect
                        (doppler Statistic.Auto 1e-8 8)
                        (Some(TrainingTests.mapOf [ 0; edge; 200 ] [] []))
                    |> succeed
                    |> peakCells

                for number in 0..9 do
                    Expect.isEmpty (found 102 [] number) "misplaced cells"

                    for frequency in [ 0.4; -0.25 ] do
                        Expect.equal (found 100 [ target 99 frequency 25.0 ] number) [ 99 ] $"a target at {frequency}"
            }

            test "cells in which a Hann response mixes two kinds of clutter are no targets to Auto" {
                let scene =
                    DopplerScene.withSteps
                        5.0
                        0.2
                        { plain with
                            ClutterToNoiseDb = 40.0
                            HannWeighted = true
                        }

                Expect.equal
                    (share 30 scene (fun profile -> (find (doppler Statistic.Auto 1e-8 8) profile).Targets.Count > 0))
                    0.0
                    "looks with a target"
            }

            test "strong targets do not hide a weak one from Auto" {
                let targets =
                    [
                        target 40 0.25 50.0
                        target 90 0.25 40.0
                        target 110 0.25 18.0
                        target 200 0.125 45.0
                    ]

                let result =
                    unmapped
                        (doppler Statistic.Auto 1e-6 8)
                        (look
                            0
                            { plain with
                                Cells = 300
                                Targets = targets
                            })

                Expect.equal (peakCells result) [ 40; 90; 110; 200 ] "targets"
            }

            test
                "with a dead or repeated channel, or no mean, every adaptive detector tests every cell and finds the target" {
                let faults =
                    [
                        fun _ (x: Complex[]) -> Array.updateAt 3 Complex.Zero x
                        fun _ x -> Array.insertAt 0 x[0] x
                        withoutMean
                    ]

                for statistic, fault in List.allPairs (List.except [ Statistic.Cfar ] statistics) faults do
                    let steering = Steering.ofFrequency 8 0.375 |> succeed |> fault 0

                    let result =
                        unmapped
                            (detector statistic 1e-5 (SteeringBank.ofVectors [| steering |]))
                            (changed fault oneTarget)

                    Expect.equal (result.Tested, peakCells result) (300, [ 120 ]) $"{statistic}"
            }

            test "a mean that was removed in whole numbers does not blind a detector" {
                let rounded _ (pulses: Complex[]) =
                    withoutMean 0 pulses
                    |> Array.map (fun x -> Complex(round (30.0 * x.Real), round (30.0 * x.Imaginary)))

                let profile =
                    look
                        0
                        { plain with
                            Cells = 300
                            Targets = [ target 120 -0.3 22.0 ]
                        }
                    |> changed rounded

                for statistic in List.except [ Statistic.Cfar ] statistics do
                    let result =
                        unmapped (detector statistic 1e-5 (SteeringBank.ofFrequencies 8 [| -0.3 |])) profile

                    Expect.equal (peakCells result) [ 120 ] $"{statistic}"
            }

            test "a bin that the data does not span is named, and never called a target" {
                let auto, profile = doppler Statistic.Auto 1e-6 8, changed withoutMean oneTarget
                let tests = Detector.scan auto None profile |> succeed
                Expect.all tests (fun test -> test.Outcome.IsSingular = (test.Bin = 0)) "Only bin 0 is untested."
                Expect.stringStarts (unmapped auto profile).Warnings[0] "Bins 0 were not tested" "warning"
            }

            test "a scan and a detection agree, at any scale" {
                for statistic, factor in List.allPairs statistics [ 1.0; 2.0 ** 600.0; 2.0 ** -600.0 ] do
                    let bank = doppler statistic 1e-2 8

                    let facts (tests: seq<CellTest>) =
                        [ for test in tests -> test.Cell, test.Bin, test.Statistic ]

                    let all =
                        changed (fun _ -> Array.map (fun x -> x * factor)) oneTarget
                        |> Detector.scan bank None
                        |> succeed

                    Expect.equal
                        (facts (all |> Seq.filter _.Outcome.IsDetected))
                        (facts (unmapped bank oneTarget).Detections)
                        $"{statistic}"
            }

            law 150 "on a profile of any small size, partly blank or constant, every figure is finite"
            <| fun (channels: byte) (cells: byte) (blank: byte) (constant: bool) (statistic: Statistic) ->
                let scene =
                    { plain with
                        Channels = 2 + int channels % 12
                        Cells = 1 + int cells % 70
                    }

                let profile =
                    look (int blank) scene
                    |> changed (fun cell ->
                        Array.map (fun x ->
                            if cell > 0 && cell % 7 < int blank % 8 then Complex.Zero
                            elif constant then Complex.One
                            else x))

                let bank = doppler statistic 1e-2 scene.Channels
                let tests = Detector.scan bank None profile |> succeed |> Seq.toArray
                Expect.hasLength tests (scene.Cells * scene.Channels) "tests"

                Expect.all
                    (tests
                     |> Array.collect (fun test -> Array.choose id [| test.Statistic; test.SinrDb |]))
                    System.Double.IsFinite
                    "tests"

                Expect.all
                    (unmapped bank profile).Targets
                    (fun found -> System.Double.IsFinite(found.SinrDb + found.Frequency.Value))
                    "targets"

            test "every detector stops when its call is cancelled" {
                for statistic in statistics do
                    let outer = Cancellation.Exchange(CancellationToken true)

                    try
                        Expect.throwsT<System.OperationCanceledException>
                            (fun () -> unmapped (doppler statistic 1e-6 8) oneTarget |> ignore)
                            $"{statistic}"
                    finally
                        Cancellation.Exchange outer |> ignore
            }
        ]
