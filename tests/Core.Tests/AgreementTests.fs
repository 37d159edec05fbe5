/// The tuned classifiers against the plain ones, and against the Gaussian density itself.
module RadarClutter.Core.Tests.AgreementTests

#nowarn "9"

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open Microsoft.FSharp.NativeInterop
open RadarClutter.Core
open RadarClutter.Core.Tests.Cases

/// Each score is the greatest of the plain search, and its splits reach that.
let private expectSearch (searched: (int list * float) list list) (result: Classification) =
    for layouts, score in Seq.zip searched result.Scores do
        let greatest = layouts |> List.map snd |> List.max
        expectNear (tolerance greatest) greatest score.LogLikelihood "A log-likelihood"

        expectNear
            (10.0 * tolerance greatest)
            greatest
            (Map layouts).[List.ofSeq score.Splits]
            "The log-likelihood at its splits"

let private plainData case (result: Classification) =
    Plain.ofWindow (profileOf (samples case)) result.Window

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
let private headroom (case: Case) =
    use frame = Frame.Open()
    let profile = profileOf (samples case)
    let cells = Window.around case.Side 0 profile.Cells case.Cut
    let window = Window.create profile cells |> succeed
    let snapshots = Snapshots.ofWindow frame window
    let spectra = WindowSpectra.solve frame snapshots case.Rank
    let ceilings = Ceilings.compute frame snapshots spectra
    let row = Ceilings.rowLength &spectra

    [
        for splits, exact in (Plain.model2 Plain.exactEigenvalues case.Rank (Plain.ofWindow profile cells))[3] do
            let ceiling =
                NativePtr.get ceilings (row * (splits[0] - case.Rank) + splits[1] - case.Side - 1)

            window.Scale.LogDensity(ceiling, case.Channels * case.Cells) - exact
    ]

let private paper =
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

let private model2Agrees case =
    let result = classify model2 case
    expectSearch (Plain.model2 Plain.exactEigenvalues case.Rank (plainData case result)) result

[<Tests>]
let tests =
    testList
        "Tuned agreement"
        [
            forWindows 120 "Model 2 finds what the plain search finds" model2Agrees

            forWindows 40 "Model 1 finds what the plain search finds" (fun case ->
                let result = classify (model1 case) case
                expectSearch (Plain.model1 (model1Options case) case.Rank (plainData case result)) result)

            forWindows 100 "the estimated rank is the plain rule's" (fun case ->
                let result =
                    Classifier.classify (classifier model2 None case.Side) (profileOf (samples case)) case.Cut
                    |> succeed

                Expect.equal result.Rank (Plain.rankByBic (plainData case result)) "The rank")

            forWindows 100 "Model 1's likelihood is the density at its estimates" (isDensity model1)
            forWindows 100 "Model 2's likelihood is the density at its estimates" (isDensity (fun _ -> model2))

            forWindows 80 "no layout is likelier than its ceiling" (fun case ->
                Expect.all (headroom case) (fun room -> room >= 0.0) "Every ceiling")

            test "ceilings are close in the paper's scenario" {
                Expect.isLessThan (List.average (headroom paper)) 1.0 "The mean excess"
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
