/// How well the default map holds in clutter with decay, texture and a range response.
module RadarClutter.Studies.SceneStudy

open RadarClutter.Core
open RadarClutter.MonteCarlo

let private mapper: Mapper = Mapper.create Options.defaults None |> Study.value

let private edgesOf (settings: Settings) (name: string) (scene: DopplerScene) : int[][] =
    Trials.run settings.Trials (fun trial ->
        let map =
            DopplerScene.simulate (Trials.seedFor settings.Seed name) trial scene
            |> Result.bind (Mapper.map mapper)
            |> Study.value

        [| for edge in map.Edges -> edge.Cell |])

let private falseEdges (settings: Settings) (name: string, scene: DopplerScene) : string list =
    [
        name
        for channels, cells in [ 8, 1000; 4, 1000; 16, 1000; 8, 300; 8, 3000 ] do
            let found =
                edgesOf
                    settings
                    name
                    { scene with
                        Channels = channels
                        Cells = cells
                    }

            $"{100.0 * (found |> Array.averageBy (fun edges -> float (sign edges.Length))):F1}"
    ]

let private steps (settings: Settings) (name: string, scene: DopplerScene) : string list =
    [
        name
        for stepDb, shift in [ 6.0, 0.0; 10.0, 0.0; 15.0, 0.0; 0.0, 0.05 ] do
            edgesOf settings name (DopplerScene.withSteps stepDb shift scene)
            |> Array.map (fun found -> [| 250; 500; 750 |], found)
            |> Study.precisionAndRecall 5
    ]

let study: Study =
    {
        Name = "scenes"
        Summary = "the default map in decay, texture and correlated cells"
        DefaultTrials = 1000
        Run =
            fun settings ->
                DopplerScene.named
                |> Seq.map (falseEdges settings)
                |> Study.table
                    "Percent of profiles without an edge that get one"
                    [ "scene"; "8 x 1000"; "4 channels"; "16 channels"; "300 cells"; "3000 cells" ]

                DopplerScene.named
                |> Seq.map (steps settings)
                |> Study.table
                    "Precision and recall within 5 cells"
                    [ "scene"; "6 dB"; "10 dB"; "15 dB"; "Doppler shift" ]
    }
