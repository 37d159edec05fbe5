/// How well the default map holds in clutter with decay, texture, a range response, interference and drift.
module RadarClutter.Studies.SceneStudy

open RadarClutter.Core
open RadarClutter.MonteCarlo

let private mapper: Mapper = Mapper.create Options.defaults None |> Study.value

let private scenes: (string * HarderScene) list =
    [ for name, scene in DopplerScene.named -> name, HarderScene.ofScene scene ]
    @ HarderScene.named

let private edgesOf (settings: Settings) (name: string) (scene: HarderScene) : int[][] =
    Trials.run settings.Trials (fun trial ->
        let map =
            HarderScene.simulate (Trials.seedFor settings.Seed name) trial scene
            |> Result.bind (Mapper.map mapper)
            |> Study.value

        [| for edge in map.Edges -> edge.Cell |])

let private percent (holds: int[] -> bool) (found: int[][]) : string =
    $"{100.0 * float (Array.filter holds found).Length / float found.Length:F1}"

/// Channels and cells.
let private sizes: (int * int) list =
    [ 8, 20; 8, 50; 8, 100; 16, 300; 4, 500; 8, 1000 ]

let private falseEdges (settings: Settings) (name: string, scene: HarderScene) : string list =
    [
        name
        for channels, cells in sizes do
            HarderScene.map
                (fun scene ->
                    { scene with
                        Channels = channels
                        Cells = cells
                    })
                scene
            |> edgesOf settings name
            |> percent (Array.isEmpty >> not)
    ]

let private steps (settings: Settings) (name: string, scene: HarderScene) : string list =
    [
        name
        for stepDb, shift in [ 10.0, 0.0; 15.0, 0.0; 0.0, 0.05 ] do
            edgesOf settings name (HarderScene.map (DopplerScene.withSteps stepDb shift) scene)
            |> Array.map (fun found -> [| 250; 500; 750 |], found)
            |> Study.precisionAndRecall 5
    ]

let private fade (settings: Settings) (shape: float) : string list =
    let found, isWithin =
        edgesOf settings "fade" (HarderScene.fade shape), (fun cell -> cell >= 205 && cell < 248)

    [
        string shape
        percent (Array.exists isWithin) found
        percent (Array.exists (isWithin >> not)) found
    ]

let study: Study =
    {
        Name = "scenes"
        Summary = "the default map in decay, texture and correlated cells"
        DefaultTrials = 1000
        Run =
            fun settings ->
                scenes
                |> Seq.map (falseEdges settings)
                |> Study.table
                    "Percent of profiles without an edge that get one"
                    ("scene" :: [ for channels, cells in sizes -> $"{channels} x {cells}" ])

                scenes
                |> Seq.map (steps settings)
                |> Study.table "Precision and recall within 5 cells" [ "scene"; "10 dB"; "15 dB"; "Doppler shift" ]

                Seq.map (fade settings) [ 1.0; 2.0; 3.0 ]
                |> Study.table "Percent of fades with an edge" [ "texture shape"; "in cells 205:248"; "elsewhere" ]
    }
