/// How well the default map finds the edges of long profiles.
module RadarClutter.Studies.MapStudy

open System
open RadarClutter.Core
open RadarClutter.MonteCarlo

[<Literal>]
let private Cells = 1000

[<Literal>]
let private LeastRegion = 45

let private mapper: Mapper = Mapper.create Options.defaults None |> Study.value

let private edgesOf (seed: int64) (trial: int) (scene: Scene) : int[] =
    let map =
        Scene.simulate seed trial scene
        |> Result.bind (Mapper.map mapper)
        |> Study.value

    [| for edge in map.Edges -> edge.Cell |]

/// Profiles with 0 to 8 edges, whose sizes are uniform between two bounds in dB.
type private Family =
    {
        Name: string
        StepsDb: float * float
        Shape: float option
        /// Whether all inner regions have the least length, which is the hardest case.
        Crowded: bool
        /// How many cells an edge may be off.
        Tolerance: int
    }

/// The true edges, and a scene whose clutter stays between 15 and 55 dB over the noise.
let private draw (family: Family) (random: Random) : int[] * Scene =
    let count, (least, most) = random.Next 9, family.StepsDb

    let slack () =
        random.Next(Cells - LeastRegion * (count + 1))

    let edges =
        (if family.Crowded then
             Array.create count (slack ())
         else
             Array.init count (fun _ -> slack ()))
        |> Array.sort
        |> Array.mapi (fun index offset -> offset + LeastRegion * (index + 1))

    let next (powerDb: float) (_: int) =
        let step = least + (most - least) * random.NextDouble()

        if powerDb + step > 55.0 || (powerDb - step >= 15.0 && random.Next 2 = 0) then
            powerDb - step
        else
            powerDb + step

    let patches =
        Array.pairwise [| 0; yield! edges; Cells |]
        |> Array.map2
            (fun powerDb (start, stop) ->
                { Scene.patch (stop - start) powerDb with
                    TextureShape = family.Shape
                })
            (Array.scan next 30.0 edges)

    edges, Scene.ofPatches (List.ofArray patches)

let private accuracy (settings: Settings) (family: Family) : string list =
    let seed = Trials.seedFor settings.Seed family.Name

    let outcomes =
        Trials.run settings.Trials (fun trial ->
            let truth, scene = draw family (Draws(seed, -1L - int64 trial))
            truth, edgesOf seed trial scene)

    [
        family.Name
        string family.Tolerance
        Study.precisionAndRecall family.Tolerance outcomes
    ]

let private families: Family list =
    [
        for clutter, shape, least, tolerance in
            [ "Gaussian", None, 6.0, 2; "K-distributed of shape 2", Some 2.0, 10.0, 3 ] do
            for steps, most, crowded in
                [
                    $"{least} to 20 dB", 20.0, false
                    $"{least} dB", least, false
                    $"{least} dB, {LeastRegion} cells apart", least, true
                ] do
                {
                    Name = $"{clutter}, {steps}"
                    StepsDb = least, most
                    Shape = shape
                    Crowded = crowded
                    Tolerance = tolerance
                }
    ]

let private falseEdges (settings: Settings) : unit =
    let plain (shape: float option) =
        Scene.ofPatches
            [
                { Scene.patch Cells 30.0 with
                    TextureShape = shape
                }
            ]

    seq {
        for name, scene in
            [
                "Gaussian", plain None
                "K-distributed of shape 15", plain (Some 15.0)
                "K-distributed of shape 2", plain (Some 2.0)
                "K-distributed of shape 0.5", plain (Some 0.5)
                "Gaussian, neighbours correlated at 0.75",
                { plain None with
                    NeighbourCorrelation = 0.75
                }
                "one channel", { plain None with Channels = 1 }
            ] do
            let seed = Trials.seedFor settings.Seed name

            let rate =
                Trials.proportion settings.Trials (fun trial -> (edgesOf seed trial scene).Length > 0)

            [ name; Study.interval 100.0 rate ]
    }
    |> Study.table "Profiles without an edge that get one" [ "clutter"; "percent" ]

let study: Study =
    {
        Name = "map"
        Summary = "the default map's precision, recall and false edges"
        DefaultTrials = 1000
        Run =
            fun settings ->
                families
                |> Seq.map (accuracy settings)
                |> Study.table
                    "Edges of profiles of 1000 cells"
                    [ "clutter and steps"; "within, cells"; "precision, recall" ]

                falseEdges settings
    }
