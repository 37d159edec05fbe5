/// The checks of likelihoods.md.
module RadarClutter.Paper.Checks.Likelihoods

open FsCheck.FSharp
open Expecto
open RadarClutter.Core
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests
open RadarClutter.Paper.Checks.Models

let private models = [ model1 0.0; model1 1.0; model2 ]

/// A letter for each cell of a grouping: A for the primary cells' group, then B and C.
let private picture (grouping: Grouping) =
    List.indexed (grouping.Own :: grouping.Foreign)
    |> List.collect (fun (index, cells) -> [ for cell in cells -> cell, string "ABC".[index] ])
    |> List.sort
    |> List.map snd
    |> String.concat ""

/// With 3 training cells a side, 3 cells under test between them, and rank 2.
let private layouts =
    Map
        [
            Hypothesis.Homogeneous, [ [], "AAAAAAAAA" ]
            Hypothesis.PartiallyHomogeneous, [ [], "BBBAAABBB" ]
            Hypothesis.Heterogeneous, [ [], "BBBAAABBB" ]
            Hypothesis.OneEdge, [ [ 2 ], "BBAAAAAAA"; [ 3 ], "BBBAAAAAA"; [ 4 ], "AAAAAAABB" ]
            Hypothesis.TwoEdges, [ [ 2; 4 ], "BBAAAAACC"; [ 3; 4 ], "BBBAAAACC" ]
            Hypothesis.HeterogeneousEdge, [ [ 2 ], "BBCAAACCC"; [ 3 ], "BBBAAACCC"; [ 4 ], "BBBAAABCC" ]
        ]

let private expectNested (model: Candidate list) (pairs: (int * int) list) =
    let h = logLikelihoods model

    for inner, outer in pairs do
        expectAtMost h[outer] h[inner] $"h_{inner} against h_{outer}"

[<Tests>]
let tests =
    testList
        "likelihoods"
        [
            law 200 "a fit's likelihood is the Gaussian density at its covariances"
            <| Sample.forAll (fun sample random ->
                for model in models do
                    let fit = anyFit random (model sample)
                    expectClose (density sample (covariances fit)) fit.LogLikelihood $"The fit at {fit.Splits}")

            test "each hypothesis has the splits and the groups of the table" {
                let sample =
                    {
                        Rank = 2
                        Side = 3
                        Cells = Gaussian.white (System.Random 1) 4 9
                    }

                for candidate in model1 1.0 sample @ model2 sample do
                    Expect.equal
                        [
                            for splits in candidate.Splits -> splits, picture (candidate.GroupingAt splits)
                        ]
                        layouts[candidate.Name]
                        $"The layouts of {candidate.Name}"
            }

            law 20 "an estimate is the best of all layouts, each fitted on its own"
            <| Sample.forAll (fun sample _ ->
                for candidate in model1 0.5 sample @ model2 sample do
                    let best = candidate.Estimate()
                    expectClose (candidate.FitAt best.Splits).LogLikelihood best.LogLikelihood "The fit at its splits"

                    for splits in candidate.Splits do
                        expectAtMost best.LogLikelihood (candidate.FitAt splits).LogLikelihood $"The fit at {splits}")

            law 50 "in Model 1 a hypothesis fits at least as well as those nested in it"
            <| Sample.forAll (fun sample random ->
                expectNested (model1 (random.NextDouble()) sample) [ 0, 1; 0, 2; 2, 3 ])

            law 100 "in Model 2 a hypothesis fits at least as well as those nested in it"
            <| Sample.forAll (fun sample _ ->
                let clipped =
                    model2 sample
                    |> List.exists (fun candidate -> List.exists (candidate.FitAt >> isClipped) candidate.Splits)

                not clipped
                ==> lazy (expectNested (model2 sample) [ 0, 1; 1, 4; 0, 2; 2, 3; 2, 4 ]))

            law 100 "scaling the data moves every likelihood by the same amount"
            <| Sample.forAll (fun sample random ->
                let factor, seed = Gaussian.logUniform random 1e-30 1e30, random.Next()

                let scaled =
                    { sample with
                        Cells = sample.Cells * Gaussian.real factor
                    }

                let shift =
                    -2.0 * float (sample.Cells.RowCount * sample.Cells.ColumnCount) * log factor

                for model in models do
                    let h data =
                        (anyFit (System.Random seed) (model data)).LogLikelihood

                    expectClose (h sample) (h scaled - shift) "A likelihood")
        ]
