/// Curves of the probability of correct classification, P_cc, against the clutter power ratio.
module RadarClutter.Paper.Curves

open RadarClutter.Core
open RadarClutter.MonteCarlo

/// The level at which the paper quotes its curves.
[<Literal>]
let Level = 0.75

/// Each rule's curve, all from the same windows.
let sweep (settings: Settings) (case: Case) (rules: Rule list) : (float * Estimate) list list =
    List.map (Experiment.curve settings case Experiment.cprs) rules

let private reach (points: (float * float) list) : float =
    match List.tryFindIndexBack (fun (_, y) -> y < Level) points with
    | None -> fst points.Head
    | Some last when last = points.Length - 1 -> infinity
    | Some last ->
        let (x0, y0), (x1, y1) = points[last], points[last + 1]
        x0 + (x1 - x0) * (Level - y0) / (y1 - y0)

/// Where a curve, drawn with straight lines, rises to the level for good. The interval is where its band does.
let crossing (points: (float * Estimate) list) : Estimate =
    let along (part: Estimate -> float) =
        reach [ for x, y in points -> x, part y ]

    {
        Value = along _.Value
        Low = along _.High
        High = along _.Low
    }

let chart (title: string) (curves: Curve list) (marks: Marks list) : Chart =
    { Chart.create title "Clutter power ratio (dB)" "Probability of correct classification" [] with
        YTicks = Ticks.Probability
        Curves = curves
        Marks = marks
    }

/// A claim about P_cc at one CPR, under every reading of the case and of the model.
let claim (readings: Case list) (criterion: Criterion) (cprDb: float) (stated: Stated) : Claim =
    Claim.create
        (String.concat
            ", "
            ($"P_cc of {Rule.criterionName criterion} at {cprDb} dB"
             :: Case.layoutName readings.Head
             :: Case.factorValue readings.Head))
        stated
        [
            for case in readings do
                for words, rule in Rule.readings case.Model criterion ->
                    Case.factorName case @ words, Experiment.correct case cprDb rule
        ]

/// A claim that one criterion classifies a case better than another.
let ranking (case: Case) (better: Criterion) (worse: Criterion) : Claim =
    Claim.create
        $"Mean lead of {Rule.criterionName better} over {Rule.criterionName worse}, {Case.name case}"
        (Stated.Exceeds 0.0)
        [
            for (words, rule), (_, rival) in List.zip (Rule.readings case.Model better) (Rule.readings case.Model worse) ->
                words, Experiment.lead case rule rival
        ]
