/// `detect` skips the cells that the screen finds clear, and `scan` skips none, so the two must agree exactly.
module RadarClutter.Core.Tests.ScreenTests

open System.Numerics
open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests.DetectorCases

let private scene =
    { plain with
        Channels = 12
        Cells = 400
    }

let private profiles =
    [
        "plain clutter", look 0 scene
        "40 channels",
        look
            0
            { scene with
                Channels = 40
                Cells = 200
            }
        "steps", look 0 (DopplerScene.withSteps 25.0 0.05 scene)
        "correlated cells",
        look
            0
            { scene with
                HannWeighted = true
                Oversampling = 2.0
            }
        "clutter of 75 dB", look 0 { scene with ClutterToNoiseDb = 75.0 }
        "strong targets",
        look
            0
            { scene with
                Targets = [ target 100 0.25 40.0; target 200 0.5 80.0; target 300 0.75 125.0 ]
            }
        "blanked cells",
        look 0 scene
        |> changed (fun cell x -> if cell % 50 < 7 then Array.zeroCreate x.Length else x)
        "a dead channel", look 0 scene |> changed (fun _ -> Array.updateAt 3 Complex.Zero)
    ]

let private outcomes (tests: seq<CellTest>) =
    [ for one in tests -> one.Cell, one.Bin, one.Statistic ]

[<Tests>]
let tests =
    testList
        "Tuned screen"
        [
            for name, profile in profiles do
                test $"it loses no detection with {name}" {
                    let map =
                        Mapper.create Options.defaults None
                        |> Result.bind (fun mapper -> Mapper.map mapper profile)
                        |> succeed

                    for statistic, guard, map in
                        [
                            Statistic.Amf, 0, None
                            Statistic.Kelly, 3, Some map
                            Statistic.Ace, 12, None
                        ] do
                        // About half of the cells then hold a detection, and many come near one.
                        let options =
                            { Detector.defaults with
                                Statistic = statistic
                                GuardPerSide = guard
                                FalseAlarmRate = 0.7 / float profile.Channels
                            }

                        let detector =
                            SteeringBank.ofDopplerBins profile.Channels profile.Channels
                            |> Result.bind (Detector.ofBank options)
                            |> succeed

                        let all = Detector.scan detector map profile |> succeed
                        let found = Detector.detect detector map profile |> succeed
                        Expect.isGreaterThan found.Detections.Count 50 "There is something to lose."

                        Expect.equal
                            (outcomes found.Detections)
                            (outcomes (all |> Seq.filter _.Outcome.IsDetected))
                            $"{statistic}"

                        Expect.equal
                            found.Tested
                            (all |> Seq.filter _.Statistic.IsSome |> Seq.distinctBy _.Cell |> Seq.length)
                            "Cells tested"
                }
        ]
