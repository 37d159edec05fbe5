/// What Auto finds in a window, and how often.
module RadarClutter.Core.Tests.AutoTests

open System
open System.Numerics
open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests.AutoCases

let private patch = Scene.patch

let private share trials holds =
    float (Array.Parallel.init trials holds |> Array.filter id).Length
    / float trials

let private expectAtLeast trials (wanted: float) holds =
    Expect.isGreaterThan (share trials holds) (wanted - samplingError trials wanted) "the share of trials"

let private expectAtMost trials (wanted: float) holds =
    Expect.isLessThan (share trials holds) (wanted + samplingError trials wanted) "the share of trials"

let private alarms options scene trial =
    (draw trial scene |> tryJudge options 16 (16, 24) |> succeed).Hypothesis
    <> Hypothesis.Homogeneous

let private foreign (result: Classification) =
    [
        for region in result.Regions do
            if not region.HoldsCut then
                region
    ]

/// Nine times in ten, the scene gives this hypothesis, these edges and these variations.
let private finds name scene hypothesis edges variations =
    test name {
        expectAtLeast 100 0.9 (fun trial ->
            let result = judge (draw trial scene)

            result.Hypothesis = hypothesis
            && List.ofSeq result.Edges = edges
            && List.choose (fun (region: WindowRegion) -> region.Variation) (foreign result) = variations)
    }

let private rates =
    [
        test "Gaussian clutter gives the false-alarm rate that was asked" {
            let options =
                { withKind ClutterKind.Gaussian with
                    FalseAlarmRate = 0.05
                }

            let scene = patches [ patch 40 30.0 ]
            expectAtMost 3000 0.05 (alarms options scene)
            expectAtLeast 3000 0.03 (alarms options scene)
        }

        test "noise in more channels than cells gives 1% of false alarms" {
            let scene =
                { patches [ { patch 17 0.0 with AnglesDegrees = [] } ] with
                    Channels = 32
                }

            expectAtMost 2000 0.01 (fun trial ->
                (draw trial scene |> tryJudge (withKind ClutterKind.Gaussian) 8 (8, 9) |> succeed).Hypothesis
                <> Hypothesis.Homogeneous)
        }

        test "spiky clutter is safe by default, and not when it is said to be Gaussian" {
            let scene =
                patches
                    [
                        { patch 40 30.0 with
                            TextureShape = Some 0.5
                        }
                    ]

            expectAtMost 2000 0.02 (alarms Options.auto scene)
            expectAtLeast 100 0.7 (alarms (withKind ClutterKind.Gaussian) scene)
            expectAtLeast 100 0.95 (fun trial -> (judge (draw trial scene)).Spiky)
        }

        test "correlated neighbours are measured, allowed for and warned of" {
            let scene =
                { patches [ patch 40 30.0 ] with
                    NeighbourCorrelation = 0.75
                }

            let results = Array.init 200 (fun trial -> judge (draw trial scene))

            expectNear
                0.05
                0.75
                (Array.averageBy (fun (result: Classification) -> result.NeighbourCorrelation) results)
                "the correlation"

            Expect.all results (fun result -> result.Warnings[0].Contains "correlate") "the warning"
            expectAtMost 1000 0.01 (alarms Options.auto scene)

            expectAtLeast
                200
                0.1
                (alarms
                    { Options.auto with
                        NeighbourCorrelation = Some 0.0
                    }
                    scene)
        }

        for name, scenario in
            [
                "Model 1's partially homogeneous window at 8.5 dB",
                { Scenario.paper with
                    Hypothesis = Hypothesis.PartiallyHomogeneous
                    PowerRatioDb = 8.5
                    RandomGains = true
                }
                "two edges at 6.5 dB",
                { Scenario.paper with
                    Hypothesis = Hypothesis.TwoEdges
                    Splits = [ 4; 20 ]
                    PowerRatioDb = 6.5
                    SecondPowerRatioDb = 6.5
                }
            ] do
            test $"three trials in four find {name}" {
                expectAtLeast 1000 0.75 (fun trial ->
                    let profile = Scenario.simulate 11L trial scenario |> succeed

                    (tryJudge (withKind ClutterKind.Gaussian) 16 (16, 24) profile |> succeed).Hypothesis =
                        scenario.Hypothesis)
            }

        test "a region 10 dB up is found in K-distributed clutter" {
            let scene =
                patches
                    [
                        for part in [ patch 10 40.0; patch 30 30.0 ] -> { part with TextureShape = Some 2.0 }
                    ]

            expectAtLeast 500 0.9 (fun trial -> (judge (draw trial scene)).Hypothesis = Hypothesis.OneEdge)
        }
    ]

let private layouts =
    let power = Variation.Power

    [
        finds
            "a weaker region is one edge"
            (patches [ patch 10 30.0; patch 30 50.0 ])
            Hypothesis.OneEdge
            [ 10 ]
            [ power ]
        finds
            "an edge just after the CUT can be named"
            (patches [ patch 24 30.0; patch 16 50.0 ])
            Hypothesis.OneEdge
            [ 24 ]
            [ power ]
        finds
            "an 80 dB step is one edge"
            (patches [ patch 30 60.0; patch 10 140.0 ])
            Hypothesis.OneEdge
            [ 30 ]
            [ power ]
        finds
            "a staircase is two edges"
            (patches [ patch 10 20.0; patch 20 40.0; patch 10 60.0 ])
            Hypothesis.TwoEdges
            [ 10; 30 ]
            [ power; power ]
        finds
            "a weak CUT is partially homogeneous"
            (patches [ patch 16 50.0; patch 8 30.0; patch 16 50.0 ])
            Hypothesis.PartiallyHomogeneous
            []
            [ power ]
        finds
            "an edge among foreign training cells is told from two edges"
            (patches [ patch 10 70.0; patch 6 50.0; patch 8 30.0; patch 16 50.0 ])
            Hypothesis.HeterogeneousEdge
            [ 10 ]
            [ power; power ]
        finds
            "unequal gains are directional"
            (patches
                [
                    { patch 12 30.0 with
                        Gains = [ 3000.0; 30.0; 1.0 ]
                    }
                    patch 28 30.0
                ])
            Hypothesis.OneEdge
            [ 12 ]
            [ Variation.Directional ]
        finds
            "other directions are arbitrary"
            (patches
                [
                    { patch 10 30.0 with
                        AnglesDegrees = [ -50.0; 30.0; 60.0 ]
                    }
                    patch 20 30.0
                    patch 10 50.0
                ])
            Hypothesis.TwoEdges
            [ 10; 30 ]
            [ Variation.Arbitrary; power ]
        finds
            "one channel gives a power-edge detector"
            { patches [ patch 10 70.0; patch 30 30.0 ] with
                Channels = 1
            }
            Hypothesis.OneEdge
            [ 10 ]
            [ power ]

        test "a step in the noise alone is an edge, and no power step" {
            expectAtLeast 100 0.9 (fun trial ->
                let quiet = draw trial (patches [ patch 10 30.0; patch 30 40.0 ])

                let louder cell =
                    Array.map (fun (sample: Complex) -> if cell < 10 then sample * sqrt 10.0 else sample)

                let result = judge (changed louder quiet)

                List.ofSeq result.Edges = [ 10 ]
                && (foreign result).Head.Variation <> Some power)
        }

        test "regions carry their size in dB, rank, noise and clutter power" {
            let results =
                Array.init 200 (fun trial -> judge (draw trial (patches [ patch 12 50.0; patch 28 30.0 ])))

            let mean (figure: Classification -> float) = Array.averageBy figure results
            expectNear 0.3 20.0 (mean (fun result -> result.Regions[0].RelativePowerDb)) "the step"
            expectNear 0.02 3.0 (mean (fun result -> float result.Rank)) "the rank"
            expectNear 0.04 1.0 (mean (fun result -> result.Regions[0].NoisePower)) "the short region's noise"

            expectNear
                100.0
                3000.0
                (mean (fun result -> Seq.sum result.Regions[1].ClutterEigenvalues))
                "the CUT's clutter"
        }

        test "a window at the end of the range axis has one side" {
            let result =
                draw 0 (patches [ patch 9 30.0; patch 8 60.0 ])
                |> tryJudge Options.auto 16 (0, 1)
                |> succeed

            Expect.sequenceEqual result.Edges [ 9 ] "the edge"
            Expect.sequenceEqual result.TrainingCells [ 1..8 ] "the training cells"

            Expect.isFalse
                (result.Scores
                 |> Seq.exists (fun score -> score.Hypothesis = Hypothesis.TwoEdges))
                "no room for two edges"
        }
    ]

let private oddCells =
    let withTargets cells scene =
        { scene with
            Scatterers =
                [
                    for cell in cells ->
                        {
                            Cell = cell
                            AngleDegrees = 5.0
                            SignalToNoiseDb = 55.0
                        }
                ]
        }

    [
        for cells in [ [ 0 ]; [ 7; 8 ]; [ 3; 30 ]; [ 20 ] ] do
            test $"strong cells at {cells} are discretes, and no edges" {
                expectAtLeast 100 0.95 (fun trial ->
                    let result = judge (draw trial (withTargets cells (patches [ patch 40 30.0 ])))

                    result.Hypothesis = Hypothesis.Homogeneous
                    && List.ofSeq result.Discretes = cells
                    && List.ofSeq result.TrainingCells = List.except cells ([ 0..15 ] @ [ 24..39 ]))
            }

        test "a target in the only cell under test leaves the window homogeneous" {
            expectAtLeast 100 0.95 (fun trial ->
                let profile = draw trial (withTargets [ 16 ] (patches [ patch 33 30.0 ]))
                (tryJudge Options.auto 16 (16, 17) profile |> succeed).TrainingCells.Count = 32)
        }

        test "a strong region does not hide a discrete beside it" {
            expectAtLeast 100 0.8 (fun trial ->
                let result =
                    judge (draw trial (withTargets [ 13 ] (patches [ patch 9 50.0; patch 31 30.0 ])))

                List.ofSeq result.Discretes = [ 13 ] && List.ofSeq result.Edges = [ 9 ])
        }

        test "blanked cells are left out, with a warning" {
            let result =
                draw 0 (patches [ patch 10 60.0; patch 30 30.0 ])
                |> blanking [ 0; 1; 12; 20; 39 ]
                |> judge

            Expect.sequenceEqual result.BlankedCells [ 0; 1; 12; 20; 39 ] "the blanked cells"
            Expect.sequenceEqual result.Edges [ 10 ] "the edge"
            Expect.sequenceEqual result.TrainingCells ([ 10; 11; 13; 14; 15 ] @ [ 24..38 ]) "the training cells"
            Expect.stringContains result.Warnings[0] "0, 1, 12, 20, 39" "the warning"
        }

        test "a cell that has dropped out hides no edge" {
            let fade cell =
                Array.map (fun (sample: Complex) -> if cell = 30 then sample * 1e-4 else sample)

            expectAtLeast 200 0.9 (fun trial ->
                let result =
                    draw trial (patches [ patch 10 38.0; patch 30 30.0 ]) |> changed fade |> judge

                result.Hypothesis = Hypothesis.OneEdge)
        }

        test "dead and repeated channels do no harm" {
            let profile = draw 0 (patches [ patch 10 45.0; patch 30 30.0 ])

            let result =
                profile
                |> changed (fun _ samples -> Array.append samples [| Complex.Zero; samples[0] |])
                |> judge

            Expect.sequenceEqual result.Edges [ 10 ] "the edge"
            Expect.equal result.Rank 3 "the rank"
        }

        test "data that is nearly all blank, or has no noise, is refused" {
            let profile = draw 0 (patches [ patch 40 30.0 ])
            let attempt = tryJudge Options.auto 16 (16, 24)

            blanking [ 2..38 ] profile
            |> attempt
            |> expectError ErrorKind.TooFewCells [ "37 of them are all zero" ]

            draw 0 (patches [ patch 40 290.0 ])
            |> attempt
            |> expectError ErrorKind.NoNoiseFloor [ "0:40"; "Add receiver noise" ]
        }

        test "a window with no room for training cells does not fit" {
            draw 0 (patches [ patch 40 30.0 ])
            |> tryJudge Options.auto 16 (0, 40)
            |> expectError ErrorKind.DoesNotFit [ "0 training cells" ]
        }

        test "a rank above the channels is refused" {
            Classifier.create { Options.defaults with Rank = Some 10 }
            |> Result.bind (fun classifier ->
                Classifier.classify classifier (draw 0 (patches [ patch 40 30.0 ])) { Start = 16; End = 24 })
            |> expectError ErrorKind.InvalidOption [ "10"; "9 channels" ]
        }

        test "cells of constant power are homogeneous" {
            let tone =
                Array.init 40 (fun cell -> [| Complex.FromPolarCoordinates(1.0, float (cell * cell)) |])

            let result = judge (profileOf tone)
            Expect.equal result.Hypothesis Hypothesis.Homogeneous "the hypothesis"
            Expect.isTrue (Double.IsFinite result.Margin) "the margin"
        }
    ]

[<Tests>]
let tests = testList "Auto" (rates @ layouts @ oddCells)
