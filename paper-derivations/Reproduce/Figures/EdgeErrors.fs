/// The root-mean-square error of the estimated edges, with the true edges drawn at random.
module RadarClutter.Paper.EdgeErrors

open System
open RadarClutter.Core
open RadarClutter.MonteCarlo

/// For each trial, splits drawn uniformly from those that the hypothesis allows.
let private drawSplits (settings: Settings) (case: Case) : int list[] =
    let random = Random(int (Experiment.seedOf settings case))
    let least, most = Rule.TrueRank, 2 * case.Side - Rule.TrueRank

    Array.init settings.Trials (fun _ ->
        if case.Truth.IsTwoEdges then
            [ random.Next(least, case.Side + 1); random.Next(case.Side + 1, most + 1) ]
        else
            [ random.Next(least, most + 1) ])

/// The error of each edge in the true hypothesis's best fit, whether or not that hypothesis wins.
let private errors (case: Case) (rule: Rule) (cprDb: float) (settings: Settings) : Estimate list =
    let sized =
        rule
        |> Rule.changed (fun options ->
            { options with
                TrainingPerSide = case.Side
            })

    let splits = drawSplits settings case

    Trials.run settings.Trials (fun trial ->
        let window =
            Experiment.window settings { case with Splits = splits[trial] } cprDb trial

        let fit =
            (Rule.apply sized window).Scores
            |> Seq.find (fun score -> score.Hypothesis = case.Truth)

        List.map2 (fun found truth -> float (found - truth)) (List.ofSeq fit.Splits) splits[trial])
    |> List.transpose
    |> List.map (Array.ofList >> Estimate.rootMeanSquare)

let private sides: int list = [ 8; 16 ]

/// Every reading of a model's case, the printed one first. The criterion has no part in placing an edge.
let private readings (model: int) (truth: Hypothesis) (side: int) : (string list * Case * Rule) list =
    let case =
        { Case.create model truth [] with
            Side = side
        }

    [
        for reading in
            (if truth.IsHeterogeneousEdge then
                 Case.withFactor 1.5 case
             else
                 [ case ]) do
            for words, rule in Rule.readings model Criterion.Aic -> Case.factorName reading @ words, reading, rule
    ]

let private edgeNames (truth: Hypothesis) : string list list =
    if truth.IsTwoEdges then
        [ [ "first edge" ]; [ "second edge" ] ]
    else
        [ [] ]

/// The bound in cells that Model 1's text gives for CPRs above 20 dB.
let private bound (truth: Hypothesis) : float = if truth.IsTwoEdges then 1.0 else 2.0

let private panel (model: int) (truth: Hypothesis) (settings: Settings) : Panel =
    let curves =
        [
            for size, side in List.indexed sides do
                let all = readings model truth side

                for index, (words, case, rule) in List.indexed all do
                    let stroke =
                        if index < all.Length - 1 then
                            Stroke.Dotted
                        else
                            Stroke.Solid

                    let swept = [ for cprDb in Experiment.cprs -> errors case rule cprDb settings ]

                    for edge, name in List.indexed (edgeNames truth) ->
                        List.zip Experiment.cprs (List.map (List.item edge) swept)
                        |> Panel.curve
                            (String.concat ", " ($"K_S = {2 * side}" :: name @ words))
                            (size + 2 * edge)
                            stroke
        ]

    let name = Case.hypothesisName truth

    { Chart.create $"Model {model}: edge error, {name}" "Clutter power ratio (dB)" "RMS error (cells)" [] with
        Curves = curves
        Marks =
            Panel.marks
                "paper: below, from here on"
                [
                    if model = 1 then
                        20.0, bound truth
                ]
    }
    |> Panel.create settings $"model{model}-edge-error-{name.Replace(' ', '-')}"

let private bounds (truth: Hypothesis) : Claim list =
    [
        for side in sides do
            for edge, name in List.indexed (edgeNames truth) ->
                Claim.create
                    (String.concat
                        ", "
                        ([ "RMS error at 21 dB"; Case.hypothesisName truth; $"K_S = {2 * side}" ] @ name))
                    (Stated.Below(bound truth))
                    [
                        for words, case, rule in readings 1 truth side -> words, errors case rule 21.0 >> List.item edge
                    ]
    ]

let private longerIsWorse (model: int) (truth: Hypothesis) : Claim =
    let excess (case: Case) (rule: Rule) (settings: Settings) =
        let error (side: int) =
            (errors { case with Side = side } rule 0.0 settings).Head

        Estimate.difference (error 16) (error 8)

    Claim.create
        (String.concat
            ", "
            ([
                "RMS error at 0 dB with K_S = 32 less that with 16"
                Case.hypothesisName truth
             ]
             @ (edgeNames truth).Head))
        (Stated.Exceeds 0.0)
        [ for words, case, rule in readings model truth 16 -> words, excess case rule ]

let figure (model: int) : Figure =
    let truths = List.skip 2 (Case.hypotheses model)

    {
        Name = $"model{model}-edge-error"
        Title = $"Model {model}: edge error"
        Note =
            "The error is that of the true hypothesis's best fit, whether or not it wins, in cells."
            + (if model = 1 then
                   " The bounds are stated for CPRs above 20 dB, and we test them at 21."
               else
                   "")
        Panels = List.map (panel model) truths
        Claims =
            (if model = 1 then List.collect bounds truths else [])
            @ List.map (longerIsWorse model) truths
    }
