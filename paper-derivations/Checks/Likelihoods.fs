/// The checks of likelihoods.md.
module RadarClutter.Paper.Checks.Likelihoods

open FsCheck.FSharp
open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Product

let private methods = [ model1 0.0; model1 1.0; model2 ]

/// Fits every layout of every hypothesis, and compares the best with what the core reports.
let private expectSearch (sample: Sample) (method: Method) fit =
    for score in (classify method sample).Scores do
        let found =
            [
                for splits, own, foreign in Sample.layouts sample score.Hypothesis ->
                    splits, Models.logLikelihood sample (fit own foreign)
            ]

        expectClose (found |> List.map snd |> List.max) score.LogLikelihood $"The best fit of {score.Hypothesis}"

        expectClose
            (Map.find (List.ofSeq score.Splits) (Map found))
            score.LogLikelihood
            $"The fit of {score.Hypothesis} at its splits"

let private expectNested (result: Classification) (pairs: (int * int) list) =
    let h = logLikelihoods result

    for inner, outer in pairs do
        expectAtMost h[outer] h[inner] $"h_{inner} against h_{outer}"

[<Tests>]
let tests =
    testList
        "likelihoods"
        [
            law 200 "the reported likelihood is the Gaussian density at the reported covariances"
            <| Sample.forAll (fun sample _ ->
                for method in methods do
                    let result = classify method sample

                    let winner =
                        result.Scores |> Seq.find (fun score -> score.Hypothesis = result.Hypothesis)

                    expectClose (Models.logLikelihood sample (fitted result)) winner.LogLikelihood $"{method}")

            law 60 "Model 2 reports the best of all layouts, each fitted on its own"
            <| Sample.forAll (fun sample _ ->
                expectSearch sample model2 (fun own foreign -> Models.model2 sample (own :: foreign)))

            law 30 "Model 1 reports the best of all layouts, each fitted on its own"
            <| Sample.forAll (fun sample random ->
                let floor = float (random.Next 3) / 2.0
                expectSearch sample (model1 floor) (Models.model1 sample (Models.basis sample) floor))

            law 200 "in Model 1 a hypothesis fits at least as well as those nested in it"
            <| Sample.forAll (fun sample random ->
                expectNested (classify (model1 (random.NextDouble())) sample) [ 0, 1; 0, 2; 2, 3 ])

            law 200 "in Model 2 a hypothesis fits at least as well as those nested in it"
            <| Sample.forAll (fun sample _ ->
                let result = classify model2 sample

                let clipped =
                    result.Scores
                    |> Seq.collect (fun score -> Sample.layouts sample score.Hypothesis)
                    |> Seq.exists (fun (_, own, foreign) -> Models.isClipped sample (own :: foreign))

                not clipped ==> lazy (expectNested result [ 0, 1; 1, 4; 0, 2; 2, 3; 2, 4 ]))

            law 100 "scaling the data moves every likelihood by the same amount"
            <| Sample.forAll (fun sample random ->
                let factor = Gaussian.logUniform random 1e-30 1e30

                let scaled =
                    { sample with
                        Cells = sample.Cells * Gaussian.real factor
                    }

                let shift =
                    -2.0 * float (sample.Cells.RowCount * sample.Cells.ColumnCount) * log factor

                for method in methods do
                    for plain, moved in
                        List.zip (logLikelihoods (classify method sample)) (logLikelihoods (classify method scaled)) do
                        expectClose plain (moved - shift) $"{method}")
        ]
