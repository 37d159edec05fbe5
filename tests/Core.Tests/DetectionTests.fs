module RadarClutter.Core.Tests.DetectionTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core

let private statistics = [ Statistic.Amf; Statistic.Kelly; Statistic.Ace ]

let private detector statistic rate channels angle =
    Steering.ofAngle channels angle
    |> Result.bind (
        Detector.create
            { Detector.defaults with
                Statistic = statistic
                FalseAlarmRate = rate
            }
    )
    |> succeed

let private amf = detector Statistic.Amf 1e-6 9 -35.0

let private withTarget cell patches =
    { Scene.ofPatches patches with
        Scatterers =
            [
                {
                    Cell = cell
                    AngleDegrees = -35.0
                    SignalToNoiseDb = 25.0
                }
            ]
    }
    |> Scene.simulate 2L 0
    |> succeed

let private profile = withTarget 30 [ Scene.patch 60 30.0 ]

let private changed change =
    let samples =
        profile.Snapshots(profile.Cells).ToArray()
        |> Array.mapi (fun i x -> change (i / 9) (i % 9) x)

    Profile.ofSamples 9 0 (ReadOnlySpan samples) |> succeed

let private scan detector map profile =
    Detector.scan detector map profile |> succeed |> Seq.toArray

let private cellsThatAre outcome (tests: CellTest[]) =
    [
        for test in tests do
            if test.Outcome = outcome then
                test.Cell
    ]

[<Tests>]
let tests =
    testList
        "detection"
        [
            test "the statistics are their formulas" {
                let column cell =
                    CreateVector.Dense(profile.Snapshot(cell).ToArray())

                let training = [| 0..19 |]

                let inverse =
                    (training
                     |> Array.map (fun cell -> (column cell).OuterProduct((column cell).Conjugate()))
                     |> Array.reduce (+))
                        .Inverse()

                let v, z = CreateVector.Dense(Steering.ofAngle 9 5.0 |> succeed), column 30

                let form (x: Vector<Complex>) (y: Vector<Complex>) =
                    x.ConjugateDotProduct(inverse * y).Magnitude

                let matched = form v z ** 2.0 / form v v

                for statistic, expected in
                    List.zip statistics [ 20.0 * matched; matched / (1.0 + form z z); matched / form z z ] do
                    let test =
                        Detector.test (detector statistic 0.01 9 5.0) profile training 30 |> succeed

                    expectNear 1e-8 1.0 (test.Statistic.Value / expected) $"{statistic}"
            }

            for channels, cells in [ 1, 3; 2, 2; 4, 6; 9, 32 ] do
                test $"{cells} training cells of {channels} channels give the false-alarm rate that was asked" {
                    let trials, rate = 6000, 0.1

                    let scene =
                        { Scene.ofPatches [ Scene.patch (cells + 1) 30.0 ] with
                            Channels = channels
                        }

                    let profiles =
                        Array.init trials (fun trial -> Scene.simulate 4L trial scene |> succeed)

                    for statistic in statistics |> List.filter (fun statistic -> channels > 1 || not statistic.IsAce) do
                        let detector = detector statistic rate channels 5.0

                        let alarms =
                            profiles
                            |> Array.filter (fun one ->
                                (Detector.test detector one [| 1..cells |] 0 |> succeed).Outcome.IsDetected)

                        expectNear (samplingError trials rate) rate (float alarms.Length / float trials) $"{statistic}"
                }

            test "far in the tail the thresholds solve the closed forms for two channels and two cells" {
                // ρ has the density 2ρ, so both means of 1 / (1 + x B) are elementary.
                for rate in [ 1e-3; 1e-6; 1e-9 ] do
                    let x = Threshold.find Statistic.Amf rate 2 2.0 / 2.0
                    expectNear 1e-7 1.0 (2.0 * (x - log (1.0 + x)) / (x * x) / rate) "AMF"
                    let ace = Threshold.find Statistic.Ace rate 2 2.0
                    let y = ace / (1.0 - ace)
                    expectNear 1e-4 1.0 (2.0 * ((1.0 + y) * log (1.0 + y) - y) / (y * y) / rate) "ACE"
            }

            test "with many training cells the thresholds approach those of a known covariance" {
                expectNear 0.01 1.0 (Threshold.find Statistic.Amf 1e-6 9 4096.0 / log 1e6) "AMF"
                expectNear 0.01 (1.0 - 1e-6 ** (1.0 / 8.0)) (Threshold.find Statistic.Ace 1e-6 9 4096.0) "ACE"
            }

            test "a threshold exists at every corner of the limits, and falls as cells are added" {
                for statistic, rate in List.allPairs statistics [ 1e-12; 0.5 ] do
                    for channels in [ 2; 1024 ] do
                        let few, many =
                            Threshold.find statistic rate channels (float channels),
                            Threshold.find statistic rate channels 4096.0

                        Expect.isTrue
                            (0.0 < many && many < few && Double.IsFinite few)
                            $"{statistic} {rate} {channels}: {few}, {many}"
            }

            test "each detector finds a target at its angle, at any scale, and only AMF is fooled by its sidelobe" {
                for statistic, factor in List.allPairs statistics [ 1.0; 1e200; 1e-200 ] do
                    let found angle =
                        changed (fun _ _ x -> x * factor)
                        |> scan (detector statistic 1e-5 9 angle) None
                        |> cellsThatAre CellOutcome.Detected

                    Expect.equal
                        (found -35.0, found 35.0)
                        ([ 30 ], (if statistic.IsAmf then [ 30 ] else []))
                        $"{statistic}"
            }

            test "a fixed window is shortened by the ends and by blanked cells, and the threshold follows" {
                let tests =
                    changed (fun cell _ x -> if cell = 40 then Complex.Zero else x) |> scan amf None

                Expect.equal
                    [ for cell in [ 0; 5; 20; 30; 59 ] -> tests[cell].TrainingCount ]
                    [ 16; 21; 32; 31; 16 ]
                    "counts"

                Expect.equal tests[5].Threshold (Some(Threshold.find Statistic.Amf 1e-6 9 21.0)) "threshold"
                Expect.equal (tests[40].Outcome, tests[40].Statistic) (CellOutcome.Clear, Some 0.0) "the blanked cell"
            }

            test "a scan trains on the map's cells, and says where a region has too few" {
                let map = TrainingTests.mapOf [ 0; 11; 60 ] [ 30 ] []

                let guarded =
                    Detector.create { amf.Options with GuardPerSide = 1 } amf.Bank.Vectors[0]
                    |> succeed

                let tests = scan guarded (Some map) profile
                Expect.equal (cellsThatAre CellOutcome.TooFewCells tests) [ 1..9 ] "too few"
                Expect.isNone tests[1].Statistic "no statistic"

                for test in tests[10..] do
                    let alone =
                        Detector.test guarded profile (ClutterMap.trainingCells map 32 1 test.Cell |> succeed) test.Cell
                        |> succeed

                    Expect.equal (test.Statistic, test.Threshold) (alone.Statistic, alone.Threshold) $"cell {test.Cell}"
            }

            test "with a dead or a repeated channel every cell is tested, and the target is found" {
                for broken in
                    [
                        changed (fun _ channel x -> if channel = 4 then Complex.Zero else x)
                        changed (fun cell channel x -> if channel = 4 then profile.Snapshot(cell)[3] * 0.7 else x)
                    ] do
                    let tests = scan amf None broken
                    Expect.equal (cellsThatAre CellOutcome.Detected tests) [ 30 ] "detected"
                    Expect.hasLength (cellsThatAre CellOutcome.Clear tests) 59 "clear"
            }

            test "a wrong call is refused" {
                let create options =
                    Detector.create options amf.Bank.Vectors[0]

                Detector.create Detector.defaults [| Complex.Zero |]
                |> expectError ErrorKind.InvalidOption [ "zero" ]

                Detector.create Detector.defaults [| Complex.One; Complex.NaN |]
                |> expectError ErrorKind.InvalidOption [ "finite" ]

                Detector.create
                    { Detector.defaults with
                        Statistic = Statistic.Ace
                    }
                    [| Complex.One |]
                |> expectError ErrorKind.InvalidOption [ "ACE" ]

                create
                    { Detector.defaults with
                        TrainingPerSide = Some 4
                    }
                |> expectError ErrorKind.InvalidOption [ "from 5" ]

                create
                    { Detector.defaults with
                        FalseAlarmRate = 0.0
                    }
                |> expectError ErrorKind.InvalidOption [ "rate is 0" ]

                Detector.scan (detector Statistic.Amf 0.01 8 0.0) None profile
                |> expectError ErrorKind.DoesNotFit [ "8 channels" ]

                Detector.scan amf (Some(TrainingTests.mapOf [ 0; 59 ] [] [])) profile
                |> expectError ErrorKind.DoesNotFit [ "0:59"; "0:60" ]

                Detector.test amf profile [| 0..30 |] 30
                |> expectError ErrorKind.InvalidOption [ "cell 30 itself" ]

                Detector.scan amf None (changed (fun _ _ _ -> Complex.NaN))
                |> expectError ErrorKind.NotFinite [ "cell 0" ]
            }
        ]
