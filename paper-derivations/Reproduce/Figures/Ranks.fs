/// The histograms of the estimated rank.
module RadarClutter.Paper.Ranks

open RadarClutter.Core
open RadarClutter.MonteCarlo

/// Both models use one rank rule, and Model 1 is the quicker way to it.
let private rule: Rule =
    Rule.model1 1.0 Criterion.Bic
    |> Rule.changed (fun options -> { options with Rank = None })

let private ranks (settings: Settings) (case: Case) : int[] =
    Experiment.acrossCprs settings case (fun window -> (Rule.apply rule window).Rank)

let private panel (model: int) (cases: Case list) (least: float) (settings: Settings) : Panel =
    let candidates = [ 1..7 ]

    { Chart.create $"Model {model}: rank by BIC" "Estimated rank (the true rank is 3)" "Trials" [] with
        XTicks = Ticks.Named(List.map string candidates)
        Curves =
            cases
            |> List.mapi (fun i case -> Panel.histogram (Case.name case) i candidates (ranks settings case))
        Marks = Panel.marks "paper: at least" [ float (Rule.TrueRank - 1), least * float settings.Trials ]
    }
    |> Panel.create settings $"model{model}-rank"

/// Each case comes as the list of its readings.
let private figure (model: int) (least: float) (cases: Case list list) : Figure =
    let right (case: Case) (settings: Settings) =
        ranks settings case |> Estimate.share ((=) Rule.TrueRank)

    {
        Name = $"model{model}-rank"
        Title = $"Model {model}: rank"
        Note = "The paper gives no CPR for these histograms, so the trials are spread from 0 to 30 dB."
        Panels = [ panel model (List.concat cases) least ]
        Claims =
            [
                for readings in cases ->
                    Claim.create
                        $"Right rank, {Case.layoutName readings.Head}"
                        (Stated.ProbabilityAtLeast least)
                        [ for case in readings -> Case.factorName case, right case ]
            ]
    }

let model1: Figure =
    figure
        1
        0.997
        [
            [ Case.create 1 Hypothesis.Homogeneous [] ]
            [ Case.create 1 Hypothesis.PartiallyHomogeneous [] ]
            [ Case.create 1 Hypothesis.OneEdge [ 10 ] ]
            [ Case.create 1 Hypothesis.OneEdge [ 25 ] ]
            [ Case.create 1 Hypothesis.TwoEdges [ 4; 20 ] ]
            Case.create 1 Hypothesis.TwoEdges [ 10; 25 ] |> Case.withFactor 0.1
        ]

let model2: Figure =
    figure
        2
        1.0
        [
            [ Case.create 2 Hypothesis.Heterogeneous [] ]
            [ Case.create 2 Hypothesis.OneEdge [ 4 ] ]
            [ Case.create 2 Hypothesis.TwoEdges [ 12; 25 ] ]
            Case.create 2 Hypothesis.HeterogeneousEdge [ 10 ] |> Case.withFactor 1.5
        ]
