/// The checks of selection.md.
module RadarClutter.Paper.Checks.Selection

open Expecto
open RadarClutter.Core
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Models

/// Each model's hypotheses, and the one that it selects by a criterion.
let private models (sample: Sample) =
    [
        model1 1.0 sample,
        (fun criterion ->
            Model1.classify
                { Options.model1 with
                    Criterion = criterion
                }
                sample.Window
                sample.Rank
            |> Model1.reported)
        model2 sample, (fun criterion -> Model2.classify criterion sample.Window sample.Rank |> Model2.reported)
    ]

let private bicCharge (sample: Sample) =
    log (float (2 * sample.Cells.RowCount * sample.Cells.ColumnCount))

/// Each criterion with its κ.
let private criteria (sample: Sample) (rho: float) =
    [
        Criterion.Aic, 2.0
        Criterion.Gic rho, 1.0 + rho
        Criterion.Bic, bicCharge sample
    ]

[<Tests>]
let tests =
    testList
        "selection"
        [
            law 100 "a score is minus twice the likelihood plus the criterion's charge for each parameter"
            <| Sample.forAll (fun sample random ->
                let h, parameters = -1000.0 * random.NextDouble(), random.Next(1, 100)

                for criterion, charge in criteria sample (1.0 + 9.0 * random.NextDouble()) do
                    expectClose
                        (-2.0 * h + charge * float parameters)
                        (Criteria.score criterion sample.Window parameters h)
                        $"{criterion}")

            law 40 "no hypothesis gains more over the selected one than its further parameters cost"
            <| Sample.forAll (fun sample random ->
                let criterion, charge = List.randomChoiceWith random (criteria sample 4.0)

                for model, select in models sample do
                    let fits, selected = List.zip model (logLikelihoods model), select criterion

                    let winner, best =
                        fits |> List.find (fun (candidate, _) -> candidate.Name = selected)

                    for rival, h in fits do
                        expectAtMost
                            (charge * float (rival.Parameters - winner.Parameters))
                            (2.0 * (h - best))
                            $"{rival.Name}")

            law 20 "a higher charge never selects more parameters"
            <| Sample.forAll (fun sample _ ->
                for model, select in models sample do
                    let chosen rho =
                        let selected = select (Criterion.Gic rho)
                        (model |> List.find (fun candidate -> candidate.Name = selected)).Parameters

                    let counts = List.map chosen [ 1.0; 8.0; 256.0 ]
                    Expect.equal counts (List.sortDescending counts) "The winners' parameters")

            law 200 "the estimated rank has the least BIC score of the homogeneous fits"
            <| Sample.forAll (fun sample _ ->
                let channels, primary =
                    sample.Cells.RowCount, sample.Cells.ColumnCount - 2 * sample.Side

                let score rank =
                    let fit = Model2.estimate sample.Window rank Model2.Hypothesis.Homogeneous

                    -2.0 * density sample (covariances fit)
                    + bicCharge sample * float (rank * (2 * channels - rank))

                let best =
                    [ 1 .. List.min [ channels; primary; sample.Side ] - 1 ] |> List.minBy score

                Expect.equal (RankRule.estimate Criterion.Bic sample.Window) best "The rank")
        ]
