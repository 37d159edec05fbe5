/// Counts of what the classifiers say: the two null tables, and Model 2's confusions.
module RadarClutter.Paper.Decisions

open RadarClutter.Core
open RadarClutter.MonteCarlo

let private decisions (case: Case) (cprDb: float) (rule: Rule) (settings: Settings) : Hypothesis[] =
    Experiment.at settings case cprDb (fun window -> (Rule.apply rule window).Hypothesis)

let private chart (title: string) (model: int) (counted: (string * Hypothesis[]) list) : Chart =
    let hypotheses = Case.hypotheses model

    { Chart.create title "Decision" "Trials" [] with
        XTicks = Ticks.Named(List.map Case.hypothesisName hypotheses)
        Curves =
            counted
            |> List.mapi (fun colour (label, said) -> Panel.histogram label colour hypotheses said)
    }

let private homogeneous (model: int) : Case =
    Case.create model Hypothesis.Homogeneous []

/// The paper's share of each decision on homogeneous windows, in the order of the hypotheses.
let private published (model: int) (criterion: Criterion) : float list =
    match model, criterion with
    | 2, Criterion.Aic -> [ 0.983; 0.001; 0.015; 0.001; 0.0 ]
    | _ ->
        [
            for hypothesis in Case.hypotheses model -> if hypothesis.IsHomogeneous then 1.0 else 0.0
        ]

let private nullPanel (model: int) (file: string) (rule: Criterion -> Rule) (settings: Settings) : Panel =
    let counted =
        [
            for rule in List.map rule Rule.criteria -> rule.Name, decisions (homogeneous model) 0.0 rule settings
        ]

    // Each marker stands over the bar of its criterion.
    let stated =
        [
            for place, criterion in List.indexed Rule.criteria do
                for x, share in List.indexed (published model criterion) ->
                    float x - 0.3 + 0.2 * float place, share * float settings.Trials
        ]

    { chart $"Model {model}: decisions on homogeneous windows" model counted with
        Marks = Panel.marks "paper" stated
    }
    |> Panel.create settings file

let private nullClaims (model: int) : Claim list =
    [
        for criterion in Rule.criteria do
            let shares = List.zip (Case.hypotheses model) (published model criterion)

            // A row that is all in its first column makes one claim.
            for hypothesis, share in (if snd shares.Head = 1.0 then [ shares.Head ] else shares) ->
                Claim.create
                    $"{Rule.criterionName criterion} says \"{Case.hypothesisName hypothesis}\""
                    (Stated.Probability share)
                    [
                        for words, rule in Rule.readings model criterion ->
                            words, decisions (homogeneous model) 0.0 rule >> Estimate.share ((=) hypothesis)
                    ]
    ]

let model1Null: Figure =
    {
        Name = "model1-null"
        Title = "Model 1: homogeneous windows"
        Note = "The paper's first table."
        Panels =
            [
                for floor in Rule.floors -> nullPanel 1 $"model1-null-floor-{floor}" (Rule.model1 floor)
            ]
        Claims = nullClaims 1
    }

let model2Null: Figure =
    {
        Name = "model2-null"
        Title = "Model 2: homogeneous windows"
        Note = "The paper's second table."
        Panels = [ nullPanel 2 "model2-null" Rule.model2 ]
        Claims = nullClaims 2
    }

/// For each position of the edges, the readings of the case.
let private confusable (truth: Hypothesis) : Case list list =
    let positions, factor =
        if truth.IsTwoEdges then
            Case.edgePairs, 0.5
        else
            Case.edges, 1.5

    [
        for splits in positions -> Case.create 2 truth splits |> Case.withFactor factor
    ]

let private confusions (case: Case) (settings: Settings) : Hypothesis[] =
    decisions case 10.0 (Rule.model2 Criterion.Aic) settings

let private confusionPanel (file: string) (truth: Hypothesis) (settings: Settings) : Panel =
    let label (case: Case) =
        String.concat ", " (Case.positions case.Splits :: Case.factorName case)

    [
        for case in List.concat (confusable truth) -> label case, confusions case settings
    ]
    |> chart $"Model 2, AIC: decisions on \"{Case.hypothesisName truth}\" at a CPR of 10 dB" 2
    |> Panel.create settings file

let private shareOfErrors (mistake: Hypothesis) (case: Case) (settings: Settings) : Estimate =
    match confusions case settings |> Array.filter ((<>) case.Truth) with
    | [||] -> { Value = 0.0; Low = 0.0; High = 1.0 }
    | errors -> Estimate.share ((=) mistake) errors

let model2Confusion: Figure =
    {
        Name = "model2-confusion"
        Title = "Model 2: confusions at 10 dB"
        Note = "The paper names the main mistake in each case, which we take to mean more than half of the errors."
        Panels =
            [
                confusionPanel "model2-confusion-two-edges" Hypothesis.TwoEdges
                confusionPanel "model2-confusion-heterogeneous-edge" Hypothesis.HeterogeneousEdge
            ]
        Claims =
            [
                for truth, mistake in
                    [
                        Hypothesis.TwoEdges, Hypothesis.OneEdge
                        Hypothesis.HeterogeneousEdge, Hypothesis.Heterogeneous
                    ] do
                    for readings in confusable truth ->
                        Claim.create
                            $"Share of errors that say \"{Case.hypothesisName mistake}\", {Case.layoutName readings.Head}"
                            (Stated.Exceeds 0.5)
                            [ for case in readings -> Case.factorName case, shareOfErrors mistake case ]
            ]
    }
