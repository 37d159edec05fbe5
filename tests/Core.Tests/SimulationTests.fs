module RadarClutter.Core.Tests.SimulationTests

open System
open System.Numerics
open Expecto
open RadarClutter.Core

let private samples (profile: Profile) =
    profile.Snapshots(profile.Cells).ToArray()

let private cellPowers (profile: Profile) =
    Array.init profile.Cells.Length (fun cell -> profile.Energy(cell, 1.0))

let private eigenvalues patch =
    let profile = Scene.ofPatches [ patch ] |> Scene.simulate 1L 0 |> succeed

    let values, _ =
        LowRank.eigen (LowRank.scatter profile 1.0 [| 0 .. patch.Cells - 1 |])

    values |> Array.map (fun value -> value / float patch.Cells)

[<Tests>]
let tests =
    testList
        "simulation"
        [
            test "a seed and a trial fix the samples, and another of either changes them" {
                let draw seed trial =
                    Scenario.simulate seed trial Scenario.paper |> succeed |> samples

                Expect.equal (draw 5L 2) (draw 5L 2) "same"
                Expect.notEqual (draw 5L 2) (draw 5L 3) "another trial"
                Expect.notEqual (draw 5L 2) (draw 6L 2) "another seed"
            }

            test "the paper's clutter has three directions of 30 dB over unit noise" {
                let values = eigenvalues (Scene.patch 10000 30.0)
                expectNear 60.0 3009.0 (Array.sum values) "trace"
                Expect.isGreaterThan values[2] 500.0 "third eigenvalue"
                expectNear 0.02 1.0 (Array.average values[3..]) "noise"
            }

            test "gains multiply the clutter's eigenvalues in order" {
                let plain = eigenvalues (Scene.patch 10000 30.0)

                let gained =
                    eigenvalues
                        { Scene.patch 10000 30.0 with
                            Gains = [ 8.0; 2.0; 0.5 ]
                        }

                for i, gain in List.indexed [ 8.0; 2.0; 0.5 ] do
                    expectNear (0.05 * gain) gain (gained[i] / plain[i]) "gain"
            }

            test "a texture keeps the mean power and raises its second moment by 1 + 1/shape" {
                let patch =
                    { Scene.patch 100000 40.0 with
                        AnglesDegrees = [ 0.0 ]
                        TextureShape = Some 2.0
                    }

                let powers =
                    Scene.ofPatches [ patch ] |> Scene.simulate 1L 0 |> succeed |> cellPowers

                expectNear 0.02 1.0 (Array.average powers / 1e4) "mean"
                expectNear 0.15 3.0 (Array.averageBy (fun power -> power * power) powers / 1e8) "second moment"
            }

            test "neighbouring cells correlate as asked" {
                let scene =
                    { Scene.ofPatches [ Scene.patch 20000 0.0 ] with
                        NeighbourCorrelation = 0.75
                    }

                let z = Scene.simulate 1L 0 scene |> succeed |> samples

                let lagged =
                    Seq.init (z.Length - 9) (fun i -> (z[i + 9] * Complex.Conjugate z[i]).Real)
                    |> Seq.sum

                expectNear 0.01 0.75 (lagged / Array.sumBy (fun (x: Complex) -> x.Magnitude ** 2.0) z) "correlation"
            }

            for hypothesis, splits, runs in
                [
                    Hypothesis.PartiallyHomogeneous, [], [ 1, 16; 0, 8; 1, 16 ]
                    Hypothesis.OneEdge, [ 10 ], [ 1, 10; 0, 30 ]
                    Hypothesis.OneEdge, [ 25 ], [ 0, 33; 1, 7 ]
                    Hypothesis.TwoEdges, [ 4; 20 ], [ 1, 4; 0, 24; 2, 12 ]
                    Hypothesis.HeterogeneousEdge, [ 10 ], [ 1, 10; 2, 6; 0, 8; 2, 16 ]
                ] do
                test $"{hypothesis} at {splits} puts each region on its cells" {
                    let scenario =
                        { Scenario.paper with
                            Hypothesis = hypothesis
                            Splits = splits
                            PowerRatioDb = 50.0
                            SecondPowerRatioDb = 100.0
                        }

                    let levels =
                        Scenario.simulate 1L 0 scenario
                        |> succeed
                        |> cellPowers
                        |> Array.map (fun power -> int (Math.Round(log10 (power / 3000.0) / 5.0)))

                    Expect.equal
                        levels
                        [|
                            for level, cells in runs do
                                yield! Array.create cells level
                        |]
                        "levels"
                }

            test "splits that do not suit the hypothesis are refused" {
                Scenario.simulate
                    1L
                    0
                    { Scenario.paper with
                        Hypothesis = Hypothesis.TwoEdges
                        Splits = [ 4 ]
                    }
                |> expectError ErrorKind.InvalidOption [ "[4]"; "two edges" ]
            }
        ]
