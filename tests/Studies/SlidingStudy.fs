/// How good are the edges that the paper's sliding window votes for?
module RadarClutter.Studies.SlidingStudy

open RadarClutter.Core
open RadarClutter.MonteCarlo

let private regionCells: int = 50
let private trueEdges: int list = [ for i in 1..5 -> i * regionCells ]

let private methods: (string * Method) list =
    [
        "Model 1, AIC", Method.Model1 Options.model1
        "Model 1, BIC",
        Method.Model1
            { Options.model1 with
                Criterion = Criterion.Bic
            }
        "Model 2, AIC", Method.Model2 Criterion.Aic
        "Model 2, BIC", Method.Model2 Criterion.Bic
    ]

let private row (settings: Settings) (name: string, method: Method) : string list =
    let mapper =
        Mapper.create
            { Options.defaults with
                Method = method
            }
            None
        |> Study.value

    let edges (stepDb: float) =
        let scene =
            Scene.ofPatches
                [
                    for i in 0 .. trueEdges.Length -> Scene.patch regionCells (30.0 + stepDb * float (i % 2))
                ]

        Trials.run settings.Trials (fun trial ->
            let profile =
                Scene.simulate (Trials.seedFor settings.Seed $"sliding {stepDb}") trial scene
                |> Study.value

            [ for edge in (Mapper.map mapper profile |> Study.value).Edges -> edge.Cell ])

    let near (others: int list) (edge: int) =
        others |> List.exists (fun other -> abs (other - edge) <= 2)

    [
        name
        edges 0.0 |> Estimate.share (List.isEmpty >> not) |> Study.interval 100.0
        for stepDb in [ 6.0; 10.0; 20.0 ] do
            let found = edges stepDb

            let right =
                [|
                    for one in found do
                        yield! List.map (near trueEdges) one
                |]

            let recall =
                [|
                    for one in found do
                        yield! List.map (near one) trueEdges
                |]
                |> Estimate.share id

            let precision =
                if right.Length = 0 then
                    "none found"
                else
                    $"{(Estimate.share id right).Value:F2}"

            $"{precision} / {recall.Value:F2}"
    ]

let study: Study =
    {
        Name = "sliding"
        Summary = "Edges from the votes of the paper's sliding window"
        DefaultTrials = 400
        Run =
            fun settings ->
                methods
                |> Seq.map (row settings)
                |> Study.table
                    "Profiles of 300 cells: without an edge, and precision / recall within 2 cells of five edges"
                    [ "method"; "edge-free profiles that get an edge, %"; "6 dB"; "10 dB"; "20 dB" ]
    }
