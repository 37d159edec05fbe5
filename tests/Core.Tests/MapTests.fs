module RadarClutter.Core.Tests.MapTests

open System
open System.Numerics
open System.Threading
open Expecto
open RadarClutter.Core

let private steps (levels: (int * float) list) =
    Scene.ofPatches [ for cells, db in levels -> Scene.patch cells db ]
    |> Scene.simulate 6L 0
    |> succeed

/// The profile with its cells renumbered, and each sample changed.
let private altered firstCell change (profile: Profile) =
    let samples =
        profile.Snapshots(profile.Cells).ToArray()
        |> Array.mapi (fun i x -> change (i / profile.Channels) x)

    Profile.ofSamples profile.Channels firstCell (ReadOnlySpan samples) |> succeed

let private mapper method =
    Mapper.create
        { Options.defaults with
            Method = method
        }
        None
    |> succeed

let private edgesOf (map: ClutterMap) = [ for edge in map.Edges -> edge.Cell ]
let private model2 = Method.Model2 Criterion.Bic

let private methods =
    [
        "Auto", Method.Auto Options.auto
        "Model 1", Method.Model1 Options.model1
        "Model 2", model2
    ]

let private coast = steps [ 60, 30.0; 50, 55.0; 70, 30.0 ]

/// Merges the ballots of the paper's window on 120 cells, each voting for what `vote` makes of its CUT's first cell.
let private merged vote =
    let held = { Start = 0; End = 120 }

    [|
        for start in 16..96 ->
            {
                Window = Window.around 16 0 held { Start = start; End = start + 8 }
                Rank = 3
                Edges = List.toArray (vote start)
            }
    |]
    |> Votes.merge held
    |> Array.toList

let private leads edge start = edge >= start - 13 && edge <= start

[<Tests>]
let tests =
    testList
        "maps"
        [
            for name, method in methods do
                test $"{name} finds a rise and a fall, and describes the regions between them" {
                    let map = Mapper.map (mapper method) coast |> succeed
                    Expect.equal (edgesOf map) [ 60; 110 ] "edges"

                    Expect.equal
                        [ for region in map.Regions -> region.Cells.Start, region.Cells.End ]
                        [ 0, 60; 60, 110; 110, 180 ]
                        "regions"

                    expectNear 1.5 25.0 map.Edges[0].SizeDb "the rise"
                    expectNear 1.5 -25.0 map.Edges[1].SizeDb "the fall"
                    Expect.all map.Edges (fun edge -> edge.Strength >= 1.0) "strength"

                    for region, clutter in Seq.zip map.Regions [ 3e3; 3.0 * 10.0 ** 5.5; 3e3 ] do
                        Expect.equal region.Rank 3 "rank"
                        expectNear 0.25 1.0 region.NoisePower "noise power"
                        expectNear 0.3 1.0 (Seq.sum region.ClutterEigenvalues / clutter) "clutter power"
                        expectNear 1.2 (10.0 * log10 (clutter / 9.0)) region.PowerDb "power"
                }

                test $"{name} follows the data's scale and numbering" {
                    let plain = Mapper.map (mapper method) coast |> succeed

                    let moved =
                        altered 1000 (fun _ x -> x * 1e100) coast
                        |> Mapper.map (mapper method)
                        |> succeed

                    Expect.equal (edgesOf moved) [ 1060; 1110 ] "edges"
                    expectNear 1e-6 (plain.Regions[1].PowerDb + 2000.0) moved.Regions[1].PowerDb "power"
                    expectNear 1e-4 plain.Regions[1].NoisePower (moved.Regions[1].NoisePower / 1e200) "noise power"
                }

                test $"{name} leaves blanked cells out of every estimate" {
                    let map =
                        steps [ 200, 30.0 ]
                        |> altered 0 (fun cell x -> if cell < 50 then Complex.Zero else x)
                        |> Mapper.map (mapper method)
                        |> succeed

                    Expect.sequenceEqual map.BlankedCells [ 0..49 ] "blanked"
                    Expect.isEmpty map.Edges "edges"
                    expectNear 1.0 (10.0 * log10 (3e3 / 9.0)) map.Regions[0].PowerDb "power"
                    Expect.isNonEmpty map.Warnings "warnings"
                }

                test $"{name} places a NaN" {
                    altered 0 (fun cell x -> if cell = 7 then Complex.NaN else x) coast
                    |> Mapper.map (mapper method)
                    |> expectError ErrorKind.NotFinite [ "cell 7" ]
                }

            test "each position of a sliding map is that window's classification" {
                let options =
                    { Options.defaults with
                        Method = model2
                        GuardPerSide = 2
                    }

                let classifier = Classifier.create options |> succeed
                let map = Mapper.map (Mapper.create options (Some 6) |> succeed) coast |> succeed

                Expect.equal
                    [ for window in map.Windows -> window.Cut.Start, window.Cut.Length ]
                    [ for start in 18..156 -> start, 6 ]
                    "positions"

                for window in map.Windows do
                    let alone = Classifier.classify classifier coast window.Cut |> succeed
                    Expect.equal window.Hypothesis alone.Hypothesis "hypothesis"
                    Expect.sequenceEqual window.TrainingCells alone.TrainingCells "training cells"
            }

            test "the sliding window finds edges from the rank plus two cells off either end" {
                let edgesAt distance =
                    steps [ distance, 60.0; 100 - 2 * distance, 30.0; distance, 60.0 ]
                    |> Mapper.map (
                        Mapper.create
                            { Options.defaults with
                                Method = model2
                                Rank = Some 3
                            }
                            None
                        |> succeed
                    )
                    |> succeed
                    |> edgesOf

                Expect.equal (edgesAt 5) [ 5; 95 ] "three windows see it"
                Expect.isEmpty (edgesAt 2) "too few windows see it"
            }

            test "the windows of one side carry an edge, and votes a cell apart are merged" {
                merged (fun start ->
                    if leads 50 start then
                        [ (if start % 4 = 0 then 51 else 50) ]
                    else
                        [])
                |> List.map fst
                |> Flip.Expect.equal "edges" [ 50 ]
            }

            test "an edge that every window names that could has a strength of 2" {
                Expect.equal (merged (fun start -> if leads 50 start then [ 50 ] else [])) [ 50, 2.0 ] "edges"
            }

            test "a minority, and votes that move with the window, make no edge" {
                Expect.isEmpty (merged (fun start -> if start >= 50 && start < 54 then [ 50 ] else [])) "4 of 14"
                Expect.isEmpty (merged (fun start -> [ start; start + 9 ])) "moving"
            }

            test "a wrong call is refused" {
                Mapper.create Options.defaults (Some 8)
                |> expectError ErrorKind.InvalidOption [ "ignored" ]

                Mapper.create
                    { Options.defaults with
                        GuardPerSide = 1
                    }
                    None
                |> expectError ErrorKind.InvalidOption [ "ignored" ]

                Mapper.map (mapper model2) (steps [ 39, 30.0 ])
                |> expectError ErrorKind.DoesNotFit [ "39 cells" ]

                Mapper.map (Mapper.create { Options.defaults with Rank = Some 10 } None |> succeed) coast
                |> expectError ErrorKind.InvalidOption [ "rank is 10" ]
            }

            test "a sliding map can be cancelled" {
                Expect.throwsT<OperationCanceledException>
                    (fun () -> Mapper.mapUntil (CancellationToken true) (mapper model2) coast |> ignore)
                    "cancelled"
            }

            law 60 "any short profile gets a consistent map of finite numbers"
            <| fun (seed: int64) (cells: byte) (channels: byte) ->
                let scene =
                    { Scene.ofPatches [ Scene.patch (1 + int cells % 7) 10.0; Scene.patch (int cells % 30) 50.0 ] with
                        Channels = 1 + int channels % 12
                    }

                let map =
                    Scene.simulate seed 0 scene
                    |> succeed
                    |> Mapper.map (mapper (Method.Auto Options.auto))
                    |> succeed

                ClutterMap.check map |> succeed |> ignore

                map.Regions
                |> Seq.forall (fun region ->
                    Double.IsFinite(region.PowerDb + region.NoisePower + Seq.sum region.ClutterEigenvalues))
        ]
