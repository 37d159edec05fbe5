/// Adjacent looks that join into areas, and repeats that join into a running map.
module RadarClutter.Core.Tests.JoinTests

open System
open System.Numerics
open Expecto
open FsCheck
open RadarClutter.Core
open RadarClutter.Core.Tests.AutoCases

let private mapper = Mapper.create Options.defaults None |> succeed

let private scene name =
    { (dict DopplerScene.named)[name] with
        Cells = 300
    }

let private frozen (scene: DopplerScene) =
    { scene with
        Texture = scene.Texture |> Option.map (fun texture -> { texture with Frozen = true })
    }

let private raised stepDb start stop (scene: DopplerScene) =
    { scene with
        Changes =
            [
                {
                    Cells = { Start = start; End = stop }
                    StepDb = stepDb
                    DopplerShift = 0.0
                }
            ]
    }

let private looksOf seed count sceneOf =
    Array.init count (fun look -> DopplerScene.simulate seed look (sceneOf look) |> succeed)

let private joined wraps seed sceneOf =
    looksOf seed 64 sceneOf |> ScanMap.join mapper wraps |> succeed

let private mapsOf (scan: ScanMap) =
    scan.Looks |> Seq.map succeed |> Seq.toArray

let private shareOf outcomes =
    outcomes |> Seq.averageBy (fun good -> if good then 1.0 else 0.0)

let private isOnlyEdge truth map =
    match edgesOf map with
    | [ edge ] -> abs (edge - truth) <= 3
    | _ -> false

let private island look =
    int (sqrt (max 0.0 (1.0 - (float (look - 32) / 20.0) ** 2.0)) * 60.0)

let private adjacent =
    [
        for name, stepDb, wanted in [ "plain", 2.0, 0.9; "mild-texture", 6.0, 0.95; "long-texture", 10.0, 0.95 ] do
            test $"a coast of {stepDb} dB in {name} is placed within 3 cells" {
                let isRight seed =
                    joined false seed (fun look -> DopplerScene.withCoast stepDb 0.0 look (scene name))
                    |> mapsOf
                    |> Array.mapi (DopplerScene.coastline 300 >> isOnlyEdge)

                Expect.isGreaterThan (Array.collect isRight [| 1L .. 4L |] |> shareOf) wanted "the share of looks"
            }

        for shape, half in
            [
                "a coast along range", (fun look -> if look >= 29 then 150 else 0)
                "an island", island
            ] do
            test $"{shape} closes into an area" {
                let scan =
                    joined false 5L (fun look -> raised 10.0 (150 - half look) (150 + half look) (scene "mild-texture"))

                let right =
                    [
                        for look, map in Array.indexed (mapsOf scan) do
                            for cell in 0..299 ->
                                map.RegionHolding(cell).Area =
                                    Some(if abs (2 * cell - 299) < 2 * half look then 1 else 0)
                    ]

                Expect.equal scan.Areas.Count 2 "the areas"
                Expect.isGreaterThan (shareOf right) 0.97 "the share of cells"
                expectNear 1.0 10.0 (scan.Areas[1].PowerDb - scan.Areas[0].PowerDb) "the step"
                expectNear 0.005 0.1 scan.Areas[1].Frequency "the Doppler"
                Expect.equal (scan.Areas |> Seq.sumBy _.Size) (64 * 300) "the cells"
            }

        for name, plain in DopplerScene.named do
            test $"{name} without an edge is one area, also when its texture is frozen" {
                let counts =
                    [
                        for seed in 1L .. 2L do
                            for kind in [ id; frozen ] ->
                                (joined false seed (fun _ -> kind { plain with Cells = 300 })).Areas.Count
                    ]

                Expect.all counts ((=) 1) "the areas"
            }

        test "a sector across the first look is one area only if the scan wraps" {
            let sector look =
                raised 10.0 0 (if look < 10 || look >= 50 then 300 else 0) (scene "plain")

            Expect.equal [ for wraps in [ false; true ] -> (joined wraps 1L sector).Areas.Count ] [ 3; 2 ] "the areas"
        }

        test "a strip through all looks is an area, and a patch as narrow is an object" {
            let strip = joined false 1L (fun _ -> raised 10.0 140 160 (scene "plain"))

            let patch =
                joined false 1L (fun look -> raised 6.0 140 (if look / 8 = 3 then 160 else 140) (scene "plain"))

            Expect.equal (strip.Areas.Count, patch.Areas.Count) (3, 1) "the areas"

            Expect.isGreaterThan
                (mapsOf strip |> Array.map (fun map -> map.IsOrdinary 150) |> shareOf)
                0.95
                "the strip's cells"

            Expect.equal
                [
                    for look, map in Array.indexed (mapsOf patch) do
                        if not (map.IsOrdinary 150) then
                            look
                ]
                [ 24..31 ]
                "the patch's looks"
        }

        for looks in [ 2; 6; 14; 40 ] do
            test $"in {looks} looks a fixed scatterer cuts no area, and hides no coast" {
                let mast: DopplerTarget =
                    {
                        Cells = { Start = 60; End = 61 }
                        Frequency = 0.3
                        Strength = TargetStrength.PowerDb 45.0
                    }

                let sceneOf look =
                    { DopplerScene.withCoast 10.0 0.0 look (scene "plain") with
                        Targets = [ mast ]
                    }

                let maps =
                    looksOf 1L looks sceneOf |> ScanMap.join mapper false |> succeed |> mapsOf

                Expect.allEqual (maps |> Array.mapi (DopplerScene.coastline 300 >> isOnlyEdge)) true "the coast"
                Expect.all maps (fun map -> map.Discretes |> Seq.contains 60) "the scatterer"
            }

        test "a straight edge is found in a frozen texture" {
            let shifted = DopplerScene.withCoast 0.0 0.05 0 (frozen (scene "long-texture"))

            Expect.isGreaterThan
                (joined false 1L (fun _ -> shifted)
                 |> mapsOf
                 |> Array.map (isOnlyEdge 150)
                 |> shareOf)
                0.9
                "the share"
        }

        test "bad looks are left out, and blanked cells make no area" {
            let looks =
                looksOf 1L 32 (fun look -> DopplerScene.withCoast 10.0 0.0 look (scene "plain"))
                |> Array.map (blanking [ 20..90 ])

            looks[0] <- blanking [ 0..299 ] looks[0]
            looks[17] <- DopplerScene.simulate 1L 0 DopplerScene.plain |> succeed
            let scan = ScanMap.join mapper false looks |> succeed
            expectError ErrorKind.TooFewCells [ "zero" ] scan.Looks[0]
            expectError ErrorKind.InvalidShape [ "same cells" ] scan.Looks[17]
            Expect.equal scan.Areas.Count 2 "the areas"
            Expect.isTrue (isOnlyEdge (DopplerScene.coastline 300 18) (succeed scan.Looks[18])) "the coast"
        }

        test "joining can be cancelled" {
            let looks = looksOf 1L 2 (fun _ -> scene "plain")

            Expect.throwsT<OperationCanceledException>
                (fun () ->
                    ScanMap.joinUntil (Threading.CancellationToken true) mapper false looks
                    |> ignore)
                "cancelled"
        }

        test "a wrong call is refused" {
            let look = DopplerScene.simulate 1L 0 DopplerScene.plain |> succeed

            let models =
                Mapper.create
                    { Options.defaults with
                        Method = Method.Model2 Criterion.Bic
                    }
                    None
                |> succeed

            ScanMap.join mapper false [||]
            |> expectError ErrorKind.InvalidShape [ "no looks" ]

            ScanMap.join mapper false (Array.create 70000 look)
            |> expectError ErrorKind.TooLarge [ "part of the looks" ]

            ScanMap.join models false [| look |]
            |> expectError ErrorKind.InvalidOption [ "Auto" ]

            RunningMap.start models None |> expectError ErrorKind.InvalidOption [ "Auto" ]

            RunningMap.start mapper (Some 0.0)
            |> expectError ErrorKind.InvalidOption [ "memory" ]
        }

        law 150 "any small scan, however rough or blank, gets consistent maps in both modes"
        <| fun (DoNotSize(seed: int)) ->
            let random = Random seed
            let cells, channels = random.Next(1, 90), random.Next(1, 6)

            let sceneOf _ =
                let start = random.Next cells

                raised
                    (40.0 * random.NextDouble() - 15.0)
                    start
                    (random.Next(start, cells + 1))
                    { scene "short-texture" with
                        Cells = cells
                        Channels = channels
                    }

            let looks =
                looksOf (int64 seed) (random.Next(1, 30)) sceneOf
                |> Array.map (fun look -> blanking [ for _ in 2 .. random.Next cells -> random.Next(1, cells) ] look)

            let scan, running =
                ScanMap.join mapper (seed % 2 = 0) looks |> succeed, RunningMap.start mapper (Some 3.0) |> succeed

            for map in Array.append (mapsOf scan) (Array.map (running.Add >> succeed) looks) do
                ClutterMap.check map |> succeed |> ignore

                Expect.all
                    map.Edges
                    (fun edge -> edge.Strength >= 1.0 && Double.IsFinite(edge.SizeDb + edge.Strength))
                    "the edges"

            Expect.sequenceEqual (scan.Areas |> Seq.map _.Number) [ 0 .. scan.Areas.Count - 1 ] "the numbers"

            Expect.all
                scan.Areas
                (fun area -> Double.IsFinite(area.PowerDb + area.Frequency + area.TextureDb))
                "the areas"
    ]

let private repeated memory looks =
    let running = RunningMap.start mapper memory |> succeed
    Array.map (running.Add >> succeed) looks

let private repeats =
    [
        for name, stepDb, wanted in [ "plain", 1.5, 0.99; "long-texture", 6.0, 0.95 ] do
            test $"16 repeats find {stepDb} dB in {name}" {
                let isRight seed =
                    looksOf seed 16 (fun _ -> raised stepDb 150 300 (scene name))
                    |> repeated None
                    |> Array.last
                    |> isOnlyEdge 150

                Expect.isGreaterThan
                    (Array.map isRight [| 1L .. 60L |] |> shareOf)
                    (wanted - samplingError 60 wanted)
                    "the share"
            }

        test "repeats of a frozen texture are no evidence of an edge" {
            let isClean seed =
                looksOf seed 16 (fun _ -> frozen (scene "long-texture"))
                |> repeated None
                |> Array.forall (edgesOf >> List.isEmpty)

            Expect.isGreaterThan
                (Array.Parallel.map isClean [| 1L .. 100L |] |> shareOf)
                (0.97 - samplingError 100 0.97)
                "the share"
        }

        test "a map with a short memory follows a front, and one without keeps where it was" {
            let looks =
                looksOf 1L 60 (fun look -> raised 6.0 (if look < 30 then 100 else 200) 300 (scene "plain"))

            Expect.isTrue (repeated (Some 4.0) looks |> Array.last |> isOnlyEdge 200) "with a memory of 4"
            Expect.equal (repeated None looks |> Array.last |> edgesOf) [ 100; 200 ] "without"
        }

        test "a mover is an object of its look, and leaves no trace" {
            let moving look =
                let cells =
                    {
                        Start = 50 + 10 * look
                        End = 60 + 10 * look
                    }

                { scene "plain" with
                    Targets =
                        [
                            {
                                Cells = cells
                                Frequency = 0.3
                                Strength = TargetStrength.PowerDb 35.0
                            }
                        ]
                }

            let last = looksOf 1L 12 moving |> repeated None |> Array.last

            Expect.equal
                ([ for found in last.Objects -> found.Cells.Start ], edgesOf last)
                ([ 160 ], [])
                "objects and edges"
        }

        test "a look that fails leaves the map as it was" {
            let looks = looksOf 1L 3 (fun _ -> raised 3.0 150 300 (scene "plain"))
            let running = RunningMap.start mapper None |> succeed
            running.Add looks[0] |> succeed |> ignore

            running.Add(DopplerScene.simulate 1L 0 DopplerScene.plain |> succeed)
            |> expectError ErrorKind.InvalidShape [ "same cells" ]

            running.Add(Profile.ofSamples 8 0 (ReadOnlySpan(Array.create 2400 Complex.NaN)) |> succeed)
            |> expectError ErrorKind.NotFinite [ "NaN" ]

            running.Add looks[1] |> succeed |> ignore
            let last = running.Add looks[2] |> succeed

            Expect.equal
                (running.Looks, last.Edges[0].Strength)
                (3L, (repeated None looks |> Array.last).Edges[0].Strength)
                "the map"
        }
    ]

[<Tests>]
let tests = testList "Joined maps" (adjacent @ repeats)
