/// The classifiers, which use `Search`, against `Paper`, and against the Gaussian density itself.
module RadarClutter.Core.Tests.AgreementTests

#nowarn "9"

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open Microsoft.FSharp.NativeInterop
open RadarClutter.Core
open RadarClutter.Core.Tests.Cases

let private paperWindow (case: Case) =
    Paper.ReferenceWindow.ofProfile case.Side 0 case.Cut (profileOf (samples case))
    |> succeed

/// A winner's regions have the cells and the estimates of `Paper`'s fit.
let private expectRegions (fit: Paper.Fit) (result: Classification) =
    Expect.equal result.Regions.Count fit.Groups.Length "The number of regions"

    for group in fit.Groups do
        let region =
            result.Regions |> Seq.find (fun region -> List.ofSeq region.Cells = group.Cells)

        let expected = Paper.Fit.covariance fit.NoisePower group
        expectNear (1e-6 * fit.NoisePower) fit.NoisePower region.NoisePower "The noise power"
        let difference = CreateMatrix.DenseOfArray(region.Covariance()) - expected
        expectNear 1e-5 0.0 (difference.FrobeniusNorm() / expected.FrobeniusNorm()) "The covariance"

/// Each score is that of `Paper`'s estimate, and its splits reach that. They may differ from `Paper`'s in a tie.
let expectSearch hypotheses reported parameterCount (estimate: 'H -> Paper.Fit) fitAt (result: Classification) =
    Expect.sequenceEqual (result.Scores |> Seq.map _.Hypothesis) (List.map reported hypotheses) "The hypotheses"

    for hypothesis, score in Seq.zip hypotheses result.Scores do
        let greatest = (estimate hypothesis).LogLikelihood
        let found: Paper.Fit = fitAt hypothesis (List.ofSeq score.Splits)
        Expect.equal score.Parameters (parameterCount hypothesis) "The parameters"
        expectNear (tolerance greatest) greatest score.LogLikelihood "A log-likelihood"
        expectNear (10.0 * tolerance greatest) greatest found.LogLikelihood "The log-likelihood at its splits"

        if score.Hypothesis = result.Hypothesis then
            expectRegions found result

/// The log-density of every cell under its region's covariance.
let private density (samples: Matrix<Complex>) (result: Classification) =
    result.Regions
    |> Seq.sumBy (fun region ->
        let covariance = CreateMatrix.DenseOfArray(region.Covariance())
        let factor = (times 0.5 (covariance + covariance.ConjugateTranspose())).Cholesky()

        region.Cells
        |> Seq.sumBy (fun cell ->
            let z = samples.Column cell

            -(float z.Count * log Math.PI
              + factor.DeterminantLn.Real
              + (z.ConjugateDotProduct(factor.Solve z)).Real)))

let private isDensity (method: Case -> Method) (case: Case) =
    // A covariance matrix in doubles holds too few digits of a noise power far under the clutter.
    let case =
        { case with
            Levels = List.map (min 40.0) case.Levels
        }

    let result = classify (method case) case
    let winner = result.Scores |> Seq.minBy _.Score
    let allowed = 1e-6 + 1e-8 * abs winner.LogLikelihood
    expectNear allowed (density (samples case) result) winner.LogLikelihood "The winner's log-likelihood"

/// By how much each two-edge layout's ceiling exceeds its log-likelihood.
let headroom (structure: CovarianceStructure) (case: Case) =
    use frame = Frame.Open()
    let profile = profileOf (samples case)
    let cells = Window.around case.Side 0 profile.Cells case.Cut
    let window = Window.create profile cells |> succeed

    let snapshots =
        Snapshots.withImages frame structure (Snapshots.ofWindow frame window)

    let spectra = WindowSpectra.solve frame snapshots case.Rank
    let ceilings = Ceilings.compute frame snapshots spectra
    let row = Ceilings.rowLength &spectra

    [
        let plain, hypothesis = paperWindow case, Paper.Model2.Hypothesis.TwoEdges

        for splits in Paper.Model2.splits plain case.Rank hypothesis do
            let exact =
                (Paper.Structured.fit
                    plain
                    case.Rank
                    structure
                    (Paper.Model2.grouping plain case.Rank hypothesis splits))
                    .LogLikelihood

            let ceiling =
                NativePtr.get ceilings (row * (splits[0] - case.Rank) + splits[1] - case.Side - 1)

            window.Scale.LogDensity(ceiling, case.Channels * case.Cells) - exact
    ]

let paper =
    {
        Channels = 9
        Rank = 3
        TrueRank = 3
        Primary = 8
        Side = 16
        Outer = 5, 9
        Levels = [ 30.0; 30.0; 30.0 ]
        SharedDirections = true
        GainFloor = 1.0
        Seed = 1
    }

let private model1Agrees case =
    let window, options = paperWindow case, model1Options case

    classify (model1 case) case
    |> expectSearch
        Paper.Model1.hypotheses
        Paper.Model1.reported
        (Paper.Model1.parameterCount case.Channels case.Rank)
        (Paper.Model1.estimate options window case.Rank)
        (Paper.Model1.fitAt options window case.Rank)

let private model2Agrees case =
    let window = paperWindow case

    classify model2 case
    |> expectSearch
        Paper.Model2.hypotheses
        Paper.Model2.reported
        (Paper.Model2.parameterCount case.Channels case.Rank)
        (Paper.Model2.estimate window case.Rank)
        (Paper.Model2.fitAt window case.Rank)

[<Tests>]
let tests =
    testList
        "Tuned agreement"
        [
            forWindows 120 "Model 2 finds what Paper defines" model2Agrees
            forWindows 40 "Model 1 finds what Paper defines" model1Agrees

            forWindows 100 "the estimated rank is that of Paper's rule" (fun case ->
                let result =
                    Classifier.classify (classifier model2 None case.Side) (profileOf (samples case)) case.Cut
                    |> succeed

                Expect.equal result.Rank (Paper.RankRule.estimate Criterion.Bic (paperWindow case)) "The rank")

            forWindows 100 "Model 1's likelihood is the density at its estimates" (isDensity model1)
            forWindows 100 "Model 2's likelihood is the density at its estimates" (isDensity (fun _ -> model2))

            forWindows 60 "no layout is likelier than its ceiling" (fun case ->
                Expect.all (headroom CovarianceStructure.Hermitian case) (fun room -> room >= 0.0) "Every ceiling")

            test "ceilings are close in the paper's scenario" {
                Expect.isLessThan (List.average (headroom CovarianceStructure.Hermitian paper)) 1.0 "The mean excess"
            }

            test "Model 2 is exact across a step of 80 dB" {
                for levels in
                    [
                        [ 100.0; 20.0; 20.0 ]
                        [ 20.0; 100.0; 20.0 ]
                        [ 0.0; 0.0; 80.0 ]
                        [ 80.0; 80.0; 80.0 ]
                    ] do
                    model2Agrees { paper with Levels = levels }
            }
        ]
