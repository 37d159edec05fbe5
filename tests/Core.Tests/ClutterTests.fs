/// The default map in clutter with decay, texture and a range response, and the objects in it.
module RadarClutter.Core.Tests.ClutterTests

open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests.AutoCases

let private named = dict DopplerScene.named

let private look trial scene =
    DopplerScene.simulate 11L trial scene |> succeed

let private mapsOf trials scene =
    Array.Parallel.init trials (fun trial -> mapOf (look trial scene))

let private expectShare (wanted: float) (what: string) (outcomes: bool[]) =
    let share = outcomes |> Array.averageBy (fun good -> if good then 1.0 else 0.0)
    Expect.isGreaterThan share (wanted - samplingError outcomes.Length wanted) what

let private withTarget start stop frequency powerDb (scene: DopplerScene) =
    let target: DopplerTarget =
        {
            Cells = { Start = start; End = stop }
            Frequency = frequency
            Strength = TargetStrength.PowerDb powerDb
        }

    { scene with Targets = [ target ] }

let private objectsOf (map: ClutterMap) =
    [ for found in map.Objects -> found.Cells.Start, found.Cells.End ]

let private scenes =
    [
        // Precision and recall are those of docs/accuracy.md.
        for name, stepDb, ofSteps, ofShifts in
            [
                "plain", 10.0, (0.995, 0.995), (0.995, 0.995)
                "decay", 10.0, (0.995, 0.995), (0.995, 0.995)
                "short-texture", 15.0, (0.94, 0.94), (0.99, 0.99)
                "long-texture", 15.0, (0.96, 0.88), (0.98, 0.98)
                "mild-texture", 15.0, (0.99, 0.995), (0.995, 0.995)
                "all", 15.0, (0.98, 0.96), (0.96, 0.94)
            ] do
            test $"{name}: at most 1%% of profiles get a false edge" {
                mapsOf 300 named[name]
                |> Array.map (fun map -> map.Edges.Count = 0)
                |> expectShare 0.99 "the share without an edge"
            }

            for change, stepDb, shift, (precision, recall) in
                [ "steps", stepDb, 0.0, ofSteps; "Doppler shifts", 0.0, 0.05, ofShifts ] do
                test $"{name}: {change} are found within 5 cells" {
                    let found =
                        DopplerScene.withSteps stepDb shift named[name]
                        |> mapsOf 100
                        |> Array.map edgesOf

                    let isNear cells edge =
                        cells |> List.exists (fun cell -> abs (cell - edge) <= 5)

                    let truth = [ 250; 500; 750 ]

                    [|
                        for edges in found do
                            yield! List.map (isNear edges) truth
                    |]
                    |> expectShare recall "recall"

                    [|
                        for edges in found do
                            yield! List.map (isNear truth) edges
                    |]
                    |> expectShare precision "precision"
                }
    ]

let private measures =
    [
        test "the noise floor, the range response and the texture are measured" {
            let plain, rough =
                (mapOf (look 0 DopplerScene.plain)).Clutter.Value, (mapOf (look 0 named["long-texture"])).Clutter.Value

            expectNear 0.15 1.0 plain.NoisePower "the noise floor"
            Expect.equal (plain.RangeResponse.Count, plain.TextureDb) (0, 0.0) "plain clutter"
            // The logarithm of an exponential texture has a deviation of 5.6 dB, of which the noise hides the deepest fades.
            expectNear 1.2 5.0 rough.TextureDb "the texture's depth"
            expectNear 5.0 10.0 rough.TextureCells "its length"
            expectNear 0.04 0.667 (mapOf (look 0 named["all"])).Clutter.Value.RangeResponse[0] "Hann's response"
        }

        test "the trend follows the decay, and level clutter has none" {
            let trends =
                mapsOf 20 named["decay"]
                |> Array.map (fun map -> Seq.toArray map.Regions[0].TrendDb)

            let trend = trends |> Array.transpose |> Array.map Array.average

            for index, levelDb in Seq.indexed trend do
                let cell = 999.0 * float index / float (trend.Length - 1)
                expectNear 1.0 (45.0 - 30.0 * log10 (1.0 + cell / 100.0)) levelDb $"the trend at {cell}"

            Expect.isGreaterThan trend.Length 10 "the places"
            Expect.isEmpty (mapOf (look 0 DopplerScene.plain)).Regions[0].TrendDb "level clutter"
        }

        test "an edge in decay has the size of its step" {
            for edge in (mapOf (look 0 (DopplerScene.withSteps 10.0 0.0 named["decay"]))).Edges do
                expectNear 1.5 10.0 (abs edge.SizeDb) $"the edge at {edge.Cell}"
        }

        test "Gaussian clutter, when asked for, cuts decay into a staircase" {
            let options =
                { Options.defaults with
                    Method =
                        Method.Auto
                            { Options.auto with
                                Clutter = ClutterKind.Gaussian
                            }
                }

            let map =
                Mapper.map (Mapper.create options None |> succeed) (look 0 named["decay"])
                |> succeed

            Expect.isGreaterThan map.Edges.Count 5 "the edges"
        }
    ]

let private objects =
    [
        for name in [ "plain"; "long-texture"; "all" ] do
            for length in [ 4; 12; 30 ] do
                test $"{name}: a target of {length} cells is an object, and is not trained on" {
                    withTarget 400 (400 + length) 0.35 30.0 named[name]
                    |> mapsOf 40
                    |> Array.map (fun map ->
                        map.Edges.Count = 0
                        && ClutterMap.trainingCells map 32 0 401
                           |> succeed
                           |> Array.forall (fun cell -> cell < 400 || cell >= 400 + length))
                    |> expectShare 0.95 "the share"
                }

        test "a run is a region if it is too long, if it reaches an end, or if objects are off" {
            let ship = withTarget 400 430 0.1 45.0 DopplerScene.plain |> look 0

            let mapUpTo largest =
                Mapper.create Options.defaults None
                |> Result.bind (Mapper.withLargestObject largest)
                |> Result.bind (fun mapper -> Mapper.map mapper ship)
                |> succeed

            Expect.equal (objectsOf (mapUpTo 30), edgesOf (mapUpTo 30)) ([ 400, 430 ], []) "at the limit"
            expectNear 0.5 45.0 (mapUpTo 30).Objects[0].PowerDb "its power"

            for largest in [ 0; 29 ] do
                Expect.equal (objectsOf (mapUpTo largest), edgesOf (mapUpTo largest)) ([], [ 400; 430 ]) $"{largest}"

            let shore = withTarget 980 1000 0.1 45.0 DopplerScene.plain |> look 0 |> mapOf
            Expect.equal (objectsOf shore, edgesOf shore) ([], [ 980 ]) "at an end"
        }

        for side, start, stop in [ "before a rise", 244, 250; "after a fall", 500, 506; "of one cell", 249, 250 ] do
            test $"a target {side} stays on the weak side" {
                DopplerScene.withSteps 20.0 0.0 DopplerScene.plain
                |> withTarget start stop 0.35 30.0
                |> mapsOf 40
                |> Array.map (fun map ->
                    [ start .. stop - 1 ]
                    |> List.forall (fun cell -> not (map.IsOrdinary cell) && map.RegionHolding(cell).PowerDb < 30.0))
                |> expectShare 0.95 "the share"
            }

        test "a wrong largest object is refused" {
            Mapper.create Options.defaults None
            |> Result.bind (Mapper.withLargestObject -1)
            |> expectError ErrorKind.InvalidOption [ "largest object" ]

            Mapper.create
                { Options.defaults with
                    Method = Method.Model2 Criterion.Bic
                }
                None
            |> Result.bind (Mapper.withLargestObject 10)
            |> expectError ErrorKind.InvalidOption [ "ignored" ]
        }
    ]

[<Tests>]
let tests = testList "Maps of real clutter" (scenes @ measures @ objects)
