/// The checks of selection.md and rank.md.
module RadarClutter.Paper.Checks.Selection

open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Product

let private models =
    [
        (fun criterion ->
            Method.Model1
                { Options.model1 with
                    Criterion = criterion
                })
        Method.Model2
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

let private allCells (sample: Sample) = [ 0 .. sample.Cells.ColumnCount - 1 ]

[<Tests>]
let tests =
    testList
        "selection"
        [
            law 100 "a score is minus twice the likelihood plus the criterion's charge for each parameter"
            <| Sample.forAll (fun sample random ->
                for model, (criterion, charge) in
                    List.allPairs models (criteria sample (1.0 + 9.0 * random.NextDouble())) do
                    let h = logLikelihoods (classify (model Criterion.Aic) sample)

                    for index, score in Seq.indexed (classify (model criterion) sample).Scores do
                        expectClose (-2.0 * h[index] + charge * float score.Parameters) score.Score $"{criterion}")

            law 200 "the least score wins, by the reported margin"
            <| Sample.forAll (fun sample _ ->
                for model, (criterion, _) in List.allPairs models (criteria sample 4.0) do
                    let result = classify (model criterion) sample
                    let ranked = result.Scores |> Seq.sortBy _.Score |> Seq.toList
                    Expect.equal result.Hypothesis ranked[0].Hypothesis "The winner"
                    expectNear (slack ranked[0].Score) (ranked[1].Score - ranked[0].Score) result.Margin "The margin")

            law 200 "a higher charge never selects more parameters"
            <| Sample.forAll (fun sample _ ->
                for model in models do
                    let chosen rho =
                        let result = classify (model (Criterion.Gic rho)) sample
                        (result.Scores |> Seq.find (fun score -> score.Hypothesis = result.Hypothesis)).Parameters

                    let counts = List.map chosen [ 1.0; 2.0; 4.0; 16.0; 256.0 ]
                    Expect.equal counts (List.sortDescending counts) "The winners' parameters")

            law 200 "the estimated rank has the least BIC score of the homogeneous fits"
            <| Sample.forAll (fun sample _ ->
                let channels = sample.Cells.RowCount

                let score rank =
                    -2.0
                    * Models.logLikelihood sample (Models.model2 { sample with Rank = rank } [ allCells sample ])
                    + bicCharge sample * float (rank * (2 * channels - rank))

                let best =
                    [ 1 .. List.min [ channels; (Sample.cut sample).Length; sample.Side ] - 1 ]
                    |> List.minBy score

                for model in models do
                    Expect.equal (classifyAt None (model Criterion.Aic) sample).Rank best "The rank")

            law 100 "classifying at an unknown rank is classifying at the estimated one"
            <| Sample.forAll (fun sample _ ->
                for model in models do
                    let blind = classifyAt None (model Criterion.Aic) sample
                    let told = classifyAt (Some blind.Rank) (model Criterion.Aic) sample
                    List.iter2 (fun a b -> expectClose a b "A likelihood") (logLikelihoods told) (logLikelihoods blind))
        ]
