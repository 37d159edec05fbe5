/// Model 2's curves of P_cc. The paper plots AIC alone, with all positions of the edges in one plot.
module RadarClutter.Paper.Model2Curves

open RadarClutter.Core
open RadarClutter.MonteCarlo

/// `stated` holds the paper's points, the one at 0.75 first.
let private panel (file: string) (stated: (float * float) list) (cases: Case list) (settings: Settings) : Panel =
    let rules = [ Rule.model2 Criterion.Aic; Rule.auto ]

    let swept =
        [ for case in cases -> case, List.zip rules (Curves.sweep settings case rules) ]

    let curves =
        [
            for colour, (case, measured) in List.indexed swept do
                for rule, points in measured do
                    let place =
                        if case.Splits.IsEmpty then
                            ""
                        else
                            $", at {Case.positions case.Splits}"

                    let stroke =
                        if rule.Classifier.Options.Method.IsAuto then
                            Stroke.Dashed
                        else
                            Stroke.Solid

                    Panel.curve (rule.Name + place) colour stroke points
        ]

    let title = "Model 2: " + Case.name { cases.Head with Splits = [] }

    { Panel.create settings file (Curves.chart title curves (Panel.marks "paper: at least" stated)) with
        Crossings =
            [
                for case, measured in swept ->
                    {
                        Case = Case.name case
                        PaperDb = Some(fst stated.Head)
                        OursDb = [ for rule, points in measured -> rule.Name, Curves.crossing points ]
                    }
            ]
    }

/// One setting of the second region's power. `cases` has, for each position of the edges, the readings of the case.
let private part
    (file: string)
    (stated: (float * float) list)
    (cases: Case list list)
    : (Settings -> Panel) list * Claim list =
    let fileOf (case: Case) =
        match case.Second with
        | Factor.OnPower 1.0 -> file
        | Factor.OnPower _ -> $"{file}-on-power"
        | Factor.OnDb _ -> $"{file}-on-db"

    [
        for reading in List.transpose cases -> panel (fileOf reading.Head) stated reading
    ],
    [
        for readings in cases do
            for cprDb, least in stated -> Curves.claim readings Criterion.Aic cprDb (Stated.ProbabilityAtLeast least)
    ]

let private figure
    (name: string)
    (note: string)
    (ranked: Case)
    (parts: ((Settings -> Panel) list * Claim list) list)
    : Figure =
    {
        Name = name
        Title = $"Model 2: {Case.hypothesisName ranked.Truth}"
        Note = note
        Panels = List.collect fst parts
        Claims =
            List.collect snd parts
            @ [ Curves.ranking ranked Criterion.Aic (Criterion.Gic 2.0) ]
    }

let heterogeneous: Figure =
    let name, case = "model2-heterogeneous", Case.create 2 Hypothesis.Heterogeneous []

    [ part name [ 8.3, Curves.Level; 10.0, 0.9 ] [ [ case ] ] ]
    |> figure name "Auto calls this layout partially homogeneous, which counts as correct." case

let oneEdge: Figure =
    let name, cases =
        "model2-one-edge", List.map (Case.create 2 Hypothesis.OneEdge) Case.edges

    [ part name [ 7.85, Curves.Level ] (List.map List.singleton cases) ]
    |> figure
        name
        "The text does not name its three positions. We take Model 1's; the rank histograms also use 4."
        cases[1]

let twoEdges: Figure =
    let name, cases =
        "model2-two-edges", List.map (Case.create 2 Hypothesis.TwoEdges) Case.edgePairs

    [
        part name [ 8.2, Curves.Level ] (List.map List.singleton cases)
        part $"{name}-beta" [ 16.7, Curves.Level ] (List.map (Case.withFactor 0.5) cases)
    ]
    |> figure
        name
        "β is 1 unless a row says otherwise. The text does not name its three pairs of edges. We take Model 1's; the rank histograms also use 12 and 25."
        cases[1]

let heterogeneousEdge: Figure =
    let name = "model2-heterogeneous-edge"

    let cases =
        [
            for splits in Case.edges -> Case.create 2 Hypothesis.HeterogeneousEdge splits |> Case.withFactor 1.5
        ]

    [ part name [ 18.4, Curves.Level ] cases ]
    |> figure
        name
        "The text does not say where the edge is. We try Model 1's positions; the rank histograms use 10."
        cases[1].Head
