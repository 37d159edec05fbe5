/// From an image to its areas and its list of targets.
module RadarClutter.Core.Tests.ImageTests

open System
open System.Numerics
open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests.ImageScenes

let private cfar =
    { ImageMap.defaults with
        Statistic = Statistic.Cfar
    }

let private overAsked (options: ImageOptions) rate image =
    let result = search { options with FalseAlarmRate = rate } image |> succeed
    float result.Detections / float result.Tested / rate

let private rates =
    let gamma shape length =
        texture 1 700 length (GammaTexture.ofNormal shape)

    let logNormal db length =
        texture 1 700 length (fun z -> 10.0 ** (0.1 * db * z))

    testList
        "The rate holds"
        [
            for name, scene in
                [
                    "speckle", fun () -> speckle 1 700 700 even
                    "oversampled speckle", fun () -> speckle 2 700 700 even |> tapered
                    "K of shape 1", fun () -> speckle 3 700 700 (gamma 1.0 3.0)
                    "oversampled K of shape 2", fun () -> speckle 4 700 700 (gamma 2.0 5.0) |> tapered
                    "log-normal of 8 dB", fun () -> speckle 5 700 700 (logNormal 8.0 3.0)
                    "a coast", fun () -> speckle 6 700 700 (coast 15.0)
                ] do
                test $"for Auto in {name}" {
                    let image = imageOf [ scene () ]
                    expectNear 0.35 1.15 (overAsked ImageMap.defaults 1e-3 image) "At 1e-3"
                    expectNear 0.6 1.1 (overAsked ImageMap.defaults 1e-4 image) "At 1e-4, from 49 crossings"
                }

            test "for the CFAR in speckle, and not in texture" {
                expectNear 0.2 1.0 (overAsked cfar 1e-3 (imageOf [ speckle 7 700 700 even |> tapered ])) "Speckle"

                Expect.isGreaterThan
                    (overAsked cfar 1e-3 (imageOf [ speckle 3 700 700 (gamma 1.0 3.0) ]))
                    10.0
                    "Texture"
            }

            test "in unequal, correlated and repeated channels, whose covariance changes at a coast" {
                let first, second =
                    speckle 8 400 500 (coast 10.0), speckle 9 400 500 (fun row cell -> 0.01 * coast 25.0 row cell)

                let mixed =
                    first
                    |> Array2D.mapi (fun row cell pixel -> Complex(0.0, 0.8) * pixel + second[row, cell])

                expectNear 0.35 1.0 (overAsked ImageMap.defaults 1e-3 (imageOf [ first; mixed; mixed ])) "At 1e-3"
            }
        ]

let private ships =
    testList
        "A target"
        [
            test "is one entry in the sea, however strong and long the ship, and whatever strips it lies in" {
                for seed, length, db in [ 1, 1, 45.0; 2, 20, 30.0; 3, 40, 35.0; 4, 25, 45.0; 5, 40, 50.0; 6, 12, 50.0 ] do
                    let pixels = speckle seed 256 400 (coast 12.0)
                    launch seed pixels (127.6, 170.3) length db
                    let result = detect pixels

                    match near 60 (128, 170) result with
                    | [ ship ] ->
                        Expect.equal [ ship.Area ] (List.ofSeq result.Map.DarkestAreas) "It is in the sea."
                        let diagonal = Double.Hypot(float ship.Looks.Length, float ship.Cells.Length)
                        expectNear 12.5 (float length + 7.5) diagonal "Its box takes in only the nearest sidelobes"
                    | entries -> failtest $"A ship of {length} pixels and {db} dB gives {entries.Length} entries."
            }

            test "is kept beside a far stronger one that has no sidelobes" {
                let pixels = speckle 10 200 200 even
                pixels[100, 80] <- Complex(1000.0, 0.0)
                pixels[100, 104] <- Complex(20.0, 0.0)

                let found =
                    (detect (tapered pixels)).Targets
                    |> Seq.map (fun target -> target.Look, target.PeakCell)

                Expect.sequenceEqual found [ 100, 80; 100, 104 ] "Both, the stronger first."
            }

            test "is one entry beside its shadow, and neither is texture" {
                let vehicle row cell =
                    if row < 50 || row >= 75 || cell < 25 || cell >= 80 then 1.0
                    elif cell < 55 then 0.03
                    else 50.0

                let result = detect (speckle 11 128 128 vehicle |> tapered)

                let target, area =
                    Seq.exactlyOne result.Targets, Seq.maxBy (fun (area: MapArea) -> area.Size) result.Map.Areas

                expectNear 100.0 600.0 (float target.Size) "Pixels"
                expectNear 1.0 (10.0 * log10 (625.0 * 50.0)) target.PowerDb "Power"
                expectNear 0.3 0.0 area.PowerDb "The grass's power"
                Expect.isLessThan area.TextureDb 1.0 "The grass's texture"
            }

            test "near a coast is found by Auto, where the CFAR's ring holds land" {
                let pixels = speckle 12 512 400 (coast 12.0)
                let places = [ for row in 16..24..500 -> row, int (coastAt row) - 16 ]
                places |> List.iter (fun (row, cell) -> pixels[row, cell] <- Complex(6.0, 0.0))

                let found options =
                    let result = search options (imageOf [ pixels ]) |> succeed

                    places
                    |> List.filter (fun place -> not (near 1 place result).IsEmpty)
                    |> List.length

                Expect.isGreaterThanOrEqual (found ImageMap.defaults) (places.Length - 1) "Auto"
                Expect.isLessThanOrEqual (found cfar) 2 "CFAR"
            }

            test "that only a weak channel shows is found" {
                let weak = speckle 14 200 200 (fun _ _ -> 0.001)
                weak[60, 70] <- Complex(0.3, 0.0)

                let result =
                    search ImageMap.defaults (imageOf [ speckle 13 200 200 even; weak ]) |> succeed

                Expect.equal (result.Targets.Count, (near 0 (60, 70) result).Length) (1, 1) "It alone."
            }

            test "that texture explains goes into the second list" {
                let pixels = speckle 15 300 300 (texture 15 300 1.0 (fun z -> 10.0 ** (0.7 * z)))
                pixels[150, 150] <- Complex(30.0, 0.0)
                let result = detect pixels

                let entry =
                    result.Explained
                    |> Seq.find (fun entry -> entry.Look = 150 && entry.PeakCell = 150)

                Expect.equal entry.Reason (Some "texture") "The reason."
                Expect.isEmpty (near 0 (150, 150) result) "It is no target."
            }
        ]

let private areas =
    testList
        "Areas"
        [
            test "follow a coast across all strips, in small and large images" {
                for rows in [ 300; 1500 ] do
                    let map = (detect (speckle 16 rows 400 (coast 8.0))).Map

                    let error row =
                        Seq.find (fun cell -> map.AreaAt(row, cell) = 1) (seq { 0..399 })
                        - int (coastAt row)

                    Expect.equal map.Areas.Count 2 "Sea and land."
                    expectNear 0.2 8.0 (map.Areas[1].PowerDb - map.Areas[0].PowerDb) "The step"

                    Expect.isLessThan
                        (List.averageBy (error >> abs >> float) [ 0 .. rows - 1 ])
                        3.0
                        "The coast's mean error"
            }

            test "find the water between close coasts, calm or windy" {
                let height row cell =
                    sin (float row / 30.0) + sin (float cell / 25.0)

                let power row cell =
                    if height row cell > 0.3 then 15.0
                    elif row < 300 then 1.0
                    else 0.35

                let map = (detect (speckle 22 600 700 power)).Map

                let isRight (row, cell) =
                    Seq.contains (map.AreaAt(row, cell)) map.DarkestAreas = (height row cell <= 0.3)

                let right = List.allPairs [ 0..6..599 ] [ 0..7..699 ] |> List.filter isRight
                Expect.isGreaterThan right.Length 9500 "Of 10,000 places."
            }

            test "hold an island that is larger than the largest object, which is else a target" {
                let island row cell =
                    if abs (row - 150) < 20 && abs (cell - 200) < 45 then
                        30.0
                    else
                        1.0

                let image = imageOf [ speckle 17 300 400 island ]

                let counts (result: ImageResult) =
                    result.Map.Areas.Count, result.Targets.Count

                Expect.equal (search ImageMap.defaults image |> succeed |> counts) (2, 0) "An area."

                Expect.equal
                    (search
                        { ImageMap.defaults with
                            ObjectCells = 120
                        }
                        image
                     |> succeed
                     |> counts)
                    (1, 1)
                    "A target."
            }

            test "leave out a zero border and a mask, but not a lone zero" {
                let pixels =
                    speckle 18 200 300 (fun row cell -> if row < 22 || cell >= 270 then 0.0 else 1.0)

                pixels[100, 100] <- Complex.Zero
                pixels[150, 30] <- Complex(100.0, 0.0)

                let image =
                    imageOf [ pixels ] |> Image.without (Func<_, _, _>(fun _ cell -> cell < 50))

                let result = search ImageMap.defaults image |> succeed

                Expect.equal
                    (result.Tested, result.Targets.Count, result.Map.Areas.Count)
                    (178 * 220, 0, 1)
                    "Tested, targets, areas."

                Expect.equal (result.Map.AreaAt(5, 100), result.Map.AreaAt(100, 100)) (-1, 0) "The border has no area."
                expectNear 0.1 0.0 result.Map.Areas[0].PowerDb "The zeros do not lower the level"
            }

            test "and targets do not depend on the unit of the samples" {
                let pixels = speckle 19 128 400 (coast 10.0)
                launch 19 pixels (60.0, 100.0) 15 35.0

                let entries (factor: float) =
                    (detect (pixels |> Array2D.map (fun pixel -> pixel * factor))).Targets
                    |> Seq.map string
                    |> Seq.toList

                Expect.isNonEmpty (entries 1.0) "The ship."
                Expect.equal (entries 1e-100, entries 1e100) (entries 1.0, entries 1.0) "The same entries."
            }

            test "are found in the smallest, narrowest and flattest images" {
                for rows, cells in [ 8, 8; 9, 700; 700, 9; 33, 31 ] do
                    for pixels in [ speckle 20 rows cells even; Array2D.create rows cells Complex.One ] do
                        let result = detect pixels
                        Expect.equal (result.Tested, result.Targets.Count) (rows * cells, 0) $"{rows} x {cells}"
            }
        ]

let private faults =
    test "Bad images and options get an error that names the cause" {
        let pixels = speckle 21 32 32 even
        let image = imageOf [ pixels ]

        search cfar image
        |> expectError ErrorKind.DoesNotFit [ "guard"; "smaller largest object" ]

        Expect.equal
            (search
                { cfar with
                    ObjectRows = 10
                    ObjectCells = 10
                }
                image
             |> succeed)
                .Tested
            1024
            "The advice works."

        search { cfar with Statistic = Statistic.Amf } image
        |> expectError ErrorKind.InvalidOption [ "steering" ]

        search { cfar with FalseAlarmRate = nan } image
        |> expectError ErrorKind.InvalidOption [ "rate" ]

        search ImageMap.defaults (imageOf [ Array2D.zeroCreate 16 16 ])
        |> expectError ErrorKind.TooFewCells [ "zero" ]

        Image.ofSamples 7 1 (ReadOnlyMemory(Array.zeroCreate 100))
        |> expectError ErrorKind.InvalidShape [ "whole number of rows" ]

        pixels[13, 22] <- Complex(nan, 0.0)

        search ImageMap.defaults (imageOf [ pixels ])
        |> expectError ErrorKind.NotFinite [ "rows 12:16, cells 20:24" ]
    }

[<Tests>]
let tests = testList "Images" [ rates; ships; areas; faults ]
