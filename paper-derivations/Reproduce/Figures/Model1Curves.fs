/// Model 1's curves of P_cc: one plot for each case, with every criterion at both gain floors.
module RadarClutter.Paper.Model1Curves

open RadarClutter.Core
open RadarClutter.MonteCarlo

let private panel (file: string) (case: Case) (paperDb: float option) (marks: Marks list) (settings: Settings) : Panel =
    let styled =
        [
            for colour, criterion in List.indexed Rule.criteria do
                Rule.model1 0.0 criterion, colour, Stroke.Dotted
                Rule.model1 1.0 criterion, colour, Stroke.Solid
            Rule.auto, Rule.criteria.Length, Stroke.Dashed
        ]

    let curves =
        Curves.sweep settings case [ for rule, _, _ in styled -> rule ]
        |> List.map2 (fun (rule: Rule, colour, stroke) -> Panel.curve rule.Name colour stroke) styled

    let quoted =
        Panel.marks "paper: at least" [ for cprDb in Option.toList paperDb -> cprDb, Curves.Level ]

    { Panel.create settings file (Curves.chart $"Model 1: {Case.name case}" curves (quoted @ marks)) with
        Crossings =
            [
                {
                    Case = Case.name case
                    PaperDb = paperDb
                    OursDb =
                        [
                            for curve in List.take 2 curves @ [ List.last curves ] ->
                                curve.Label, Curves.crossing curve.Points
                        ]
                }
            ]
    }

let private atLeast: Stated = Stated.ProbabilityAtLeast Curves.Level

let partiallyHomogeneous: Figure =
    let case = Case.create 1 Hypothesis.PartiallyHomogeneous []

    {
        Name = "model1-partially-homogeneous"
        Title = "Model 1: partially homogeneous windows"
        Note = "A mean lead is the difference in P_cc on the same windows, averaged over the plotted CPRs."
        Panels = [ panel "model1-partially-homogeneous" case (Some 15.7) [] ]
        Claims =
            [
                for criterion in Rule.criteria do
                    Curves.claim [ case ] criterion 15.7 atLeast
                Curves.ranking case Criterion.Bic Criterion.Aic
            ]
    }

let oneEdge: Figure =
    let quoted =
        List.zip (List.map (Case.create 1 Hypothesis.OneEdge) Case.edges) [ 15.1; 9.1; 9.4 ]

    {
        Name = "model1-one-edge"
        Title = "Model 1: one edge"
        Note = "A decision counts as correct when it names the hypothesis, wherever it puts the edge."
        Panels =
            [
                for case, cprDb in quoted -> panel $"model1-one-edge-{case.Splits.Head}" case (Some cprDb) []
            ]
        Claims =
            [
                for case, cprDb in quoted -> Curves.claim [ case ] Criterion.Aic cprDb atLeast
            ]
            @ [
                for case, _ in quoted -> Curves.ranking case Criterion.Aic (Criterion.Gic 2.0)
            ]
    }

let private twoEdgePanels (case: Case) : (Settings -> Panel) list =
    let file = $"model1-two-edges-{case.Splits[0]}-{case.Splits[1]}"

    // The paper quotes values for its first pair of edges only.
    let marks (legend: string) (points: (float * float) list) =
        Panel.marks legend (if case.Splits = Case.edgePairs.Head then points else [])

    [
        panel file case None (marks "paper, AIC" [ 10.0, 0.57; 20.0, 1.0 ])
        for reading in Case.withFactor 0.1 case do
            let unit = if reading.Second.IsOnDb then "db" else "power"

            marks "paper, AIC" [ 10.0, 0.0 ] @ marks "paper, AIC: below" [ 20.0, 0.9 ]
            |> panel $"{file}-alpha-on-{unit}" reading None
    ]

let twoEdges: Figure =
    let cases = List.map (Case.create 1 Hypothesis.TwoEdges) Case.edgePairs
    let unequal = Case.withFactor 0.1 cases.Head

    {
        Name = "model1-two-edges"
        Title = "Model 1: two edges"
        Note = "α is 1 unless a row says otherwise."
        Panels = List.collect twoEdgePanels cases
        Claims =
            [
                Curves.claim [ cases.Head ] Criterion.Aic 10.0 (Stated.Probability 0.57)
                Curves.claim [ cases.Head ] Criterion.Aic 20.0 (Stated.Probability 1.0)
                Curves.claim unequal Criterion.Aic 10.0 (Stated.Probability 0.0)
                Curves.claim unequal Criterion.Aic 20.0 (Stated.ProbabilityBelow 0.9)
                Curves.ranking cases.Head Criterion.Aic (Criterion.Gic 2.0)
                Curves.ranking cases.Head (Criterion.Gic 4.0) Criterion.Bic
            ]
    }
