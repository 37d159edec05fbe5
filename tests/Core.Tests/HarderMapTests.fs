/// The maps in interference, drift, rising power, fading terrain, long profiles, wide scans and moving fronts.
module RadarClutter.Core.Tests.HarderMapTests

open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests.AutoCases

let private mapper = Mapper.create Options.defaults None |> succeed

let private withCells cells =
    HarderScene.map (fun scene -> { scene with Cells = cells })

let private edgesIn trials scene =
    Array.Parallel.init trials (fun trial -> HarderScene.simulate 21L trial scene |> succeed |> mapOf |> edgesOf)

let private expectShare (wanted: float) what (outcomes: bool[]) =
    let share = outcomes |> Array.averageBy (fun good -> if good then 1.0 else 0.0)
    Expect.isGreaterThan share (wanted - samplingError outcomes.Length wanted) what

let private raised stepDb start (scene: DopplerScene) =
    { scene with
        Changes =
            [
                {
                    Cells = { Start = start; End = scene.Cells }
                    StepDb = stepDb
                    DopplerShift = 0.0
                }
            ]
    }

[<Tests>]
let tests =
    testList
        "Maps of harder clutter"
        [
            for name, scene in HarderScene.named do
                test $"{name}: at most 2%% of profiles get a false edge, long or short" {
                    for cells, trials in [ 1000, 80; 100, 200; 30, 200 ] do
                        edgesIn trials (withCells cells scene)
                        |> Array.map List.isEmpty
                        |> expectShare 0.98 $"{cells} cells"
                }

            for name, recall in [ "jammer", 0.8; "rain", 0.86; "drift", 0.98 ] do
                test $"{name}: a Doppler shift is still found" {
                    (dict HarderScene.named)[name]
                    |> HarderScene.map (DopplerScene.withSteps 0.0 0.05)
                    |> edgesIn 50
                    |> Array.collect (fun edges ->
                        [|
                            for truth in [ 250; 500; 750 ] -> List.exists (fun edge -> abs (edge - truth) <= 5) edges
                        |])
                    |> expectShare recall "recall"
                }

            for shape, wanted in [ 1.0, 0.93; 3.0, 0.99 ] do
                test $"terrain that fades out in a texture of shape {shape} has an edge" {
                    edgesIn 150 (HarderScene.fade shape)
                    |> Array.map (List.exists (fun edge -> edge >= 205 && edge < 248))
                    |> expectShare wanted "the share"
                }

            test "a strong target hides no step beside it in a short profile" {
                let target: DopplerTarget =
                    {
                        Cells = { Start = 20; End = 21 }
                        Frequency = 0.3
                        Strength = TargetStrength.PowerDb 53.0
                    }

                { DopplerScene.plain with
                    Cells = 128
                    SpectralWidth = 2.0
                    HannWeighted = true
                    Targets = [ target ]
                }
                |> raised 20.0 40
                |> HarderScene.ofScene
                |> edgesIn 100
                |> Array.map (List.exists (fun edge -> abs (edge - 40) <= 2))
                |> expectShare 0.98 "the share"
            }

            test "reversing range mirrors the map of a decay with steps" {
                Array.Parallel.init 60 (fun trial ->
                    let look =
                        DopplerScene.withSteps 10.0 0.0 ((dict DopplerScene.named)["decay"])
                        |> DopplerScene.simulate 21L trial
                        |> succeed

                    let mirrored = cellsOf look |> Array.rev |> profileOf |> mapOf |> edgesOf
                    edgesOf (mapOf look) = List.rev (List.map ((-) 1000) mirrored))
                |> expectShare 0.98 "the share"
            }

            test "a profile that is fitted in sections has each edge once, wherever they meet" {
                for edge in [ 15360; 15872; 16384 ] do
                    let look =
                        raised
                            10.0
                            edge
                            { DopplerScene.plain with
                                Cells = 26000
                            }
                        |> DopplerScene.simulate 21L 0
                        |> succeed

                    Expect.equal (edgesOf (mapOf look)) [ edge ] "the edges"
            }

            test "a profile too long to keep its coordinates still shows a Doppler shift" {
                let look =
                    DopplerScene.withSteps
                        0.0
                        0.05
                        { DopplerScene.plain with
                            Cells = 70000
                        }
                    |> DopplerScene.simulate 21L 0
                    |> succeed

                let edges = edgesOf (mapOf look)
                Expect.equal (List.map (fun edge -> (edge + 2) / 5 * 5) edges) [ 17500; 35000; 52500 ] "the edges"
            }

            test "a wide scan whose texture correlates across looks is one area" {
                let scene =
                    { (dict DopplerScene.named)["long-texture"] with
                        Cells = 300
                    }

                Array.Parallel.init 6 (fun trial ->
                    (HarderScene.scan (int64 trial) 3.0 400 (fun _ -> scene)
                     |> ScanMap.join mapper false
                     |> succeed)
                        .Areas.Count)
                |> Flip.Expect.equal "the areas" (Array.create 6 1)
            }

            for memory in [ Some 5.0; Some 50.0; None ] do
                test $"a running map with the memory {Option.toNullable memory} keeps up with a front, either way" {
                    for speed in [ -0.1; 0.1 ] do
                        let running = RunningMap.start mapper memory |> succeed

                        Array.init 150 (fun look ->
                            let front = 150 + int (speed * float look)

                            raised 20.0 front { DopplerScene.plain with Cells = 300 }
                            |> DopplerScene.simulate 21L look
                            |> Result.bind running.Add
                            |> succeed
                            |> edgesOf
                            |> List.contains front)
                        |> expectShare 0.99 "the share of looks with the edge on the front"
                }
        ]
