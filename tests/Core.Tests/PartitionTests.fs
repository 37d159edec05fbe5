/// The default map's search for edges.
module RadarClutter.Core.Tests.PartitionTests

open System
open Expecto
open FsCheck
open RadarClutter.Core
open RadarClutter.Core.Tests.AutoCases

let private patch = Scene.patch

let private mapsUnder clutter trials scene =
    let options =
        { Options.defaults with
            Method = Method.Auto { Options.auto with Clutter = clutter }
        }

    let mapper = Mapper.create options None |> succeed
    Array.Parallel.init trials (fun trial -> Mapper.map mapper (draw trial scene) |> succeed)

let private mapsOf = mapsUnder ClutterKind.Auto

let private expectEdgesUnder clutter tolerance (wanted: float) truth scene =
    let isRight map =
        (edgesOf map).Length = List.length truth
        && List.forall2 (fun found edge -> abs (found - edge) <= tolerance) (edgesOf map) truth

    let share =
        float (mapsUnder clutter 100 scene |> Array.filter isRight).Length / 100.0

    Expect.isGreaterThan share (wanted - samplingError 100 wanted) "the share of profiles with every edge and no other"

let private expectEdges = expectEdgesUnder ClutterKind.Auto

[<Tests>]
let tests =
    testList
        "The default map's edges"
        [
            for name, shape in [ "Gaussian", None; "spiky", Some 0.5 ] do
                test $"at most 1%% of {name} profiles get a false edge" {
                    let maps =
                        mapsOf
                            400
                            (patches
                                [
                                    { patch 400 30.0 with
                                        TextureShape = shape
                                    }
                                ])

                    let share =
                        float (maps |> Array.filter (fun map -> map.Edges.Count > 0)).Length / 400.0

                    Expect.isLessThan share (0.01 + samplingError 400 0.01) "the share"
                }

            test "steps of 6 dB are placed within 2 cells" {
                patches [ patch 150 30.0; patch 50 36.0; patch 70 30.0; patch 130 24.0 ]
                |> expectEdges 2 0.9 [ 150; 200; 270 ]
            }

            test "a step of 1.5 dB is found between long regions that are known to have no trend" {
                patches [ patch 300 30.0; patch 300 31.5 ]
                |> expectEdgesUnder ClutterKind.Gaussian 40 0.85 [ 300 ]
            }

            test "a change of direction alone is an edge of the arbitrary kind" {
                let scene =
                    patches
                        [
                            patch 100 30.0
                            { patch 60 30.0 with
                                AnglesDegrees = [ -20.0; 0.0; 25.0 ]
                            }
                        ]

                expectEdges 1 0.95 [ 100 ] scene
                Expect.equal (mapOf (draw 0 scene)).Edges[0].Kind Variation.Arbitrary "the kind"
            }

            test "discretes and a long blanked gap make no edges, and hide none" {
                let scene =
                    { patches [ patch 200 30.0; patch 200 50.0 ] with
                        Scatterers =
                            [
                                for cell in [ 40; 41; 42; 193 ] ->
                                    {
                                        Cell = cell
                                        AngleDegrees = 5.0
                                        SignalToNoiseDb = 58.0
                                    }
                            ]
                    }

                let map = draw 0 scene |> blanking [ 60..150 ] |> mapOf
                Expect.equal (edgesOf map) [ 200 ] "the edges"
                Expect.sequenceEqual map.Discretes [ 40; 41; 42; 193 ] "the discretes"
                Expect.sequenceEqual map.BlankedCells [ 60..150 ] "the blanked cells"
            }

            law
                300
                "any profile, however short or blank, is cut into regions that cover it"
                (fun (DoNotSize(seed: int)) ->
                    let random = Random seed
                    let whole, _, _ = anyWindow seed
                    let cells = cellsOf whole |> Array.truncate (random.Next(1, 60))

                    let blank =
                        [ for _ in 1 .. random.Next cells.Length -> random.Next(1, cells.Length) ]

                    let map = profileOf cells |> blanking blank |> mapOf
                    Expect.equal map.Cells { Start = 0; End = cells.Length } "the cells"
                    Expect.all map.Edges (fun edge -> edge.Strength > 1.0 && Double.IsFinite edge.SizeDb) "the edges"

                    Expect.all
                        map.Regions
                        (fun region -> region.NoisePower > 0.0 && Double.IsFinite region.NoisePower)
                        "the noise")
        ]
