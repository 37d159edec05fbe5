/// Model 2 with structured covariances.
module RadarClutter.Core.Tests.StructureTests

open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Tests.Cases

let private persymmetric = CovarianceStructure.Persymmetric

let private structured criterion structure rank side =
    classifier (Method.Model2 criterion) rank side
    |> Classifier.withStructure structure
    |> succeed

let private anyStructure (case: Case) =
    Paper.Structured.structures[1 + case.Seed % 3]

let private agrees structure (case: Case) (profile: Profile) =
    let window = Paper.ReferenceWindow.ofProfile case.Side 0 case.Cut profile |> succeed

    Classifier.classify (structured Criterion.Aic (Some structure) (Some case.Rank) case.Side) profile case.Cut
    |> succeed
    |> AgreementTests.expectSearch
        Paper.Model2.hypotheses
        Paper.Model2.reported
        (Paper.Structured.parameterCount case.Channels case.Rank structure)
        (Paper.Structured.estimate window case.Rank structure)
        (fun hypothesis ->
            Paper.Model2.grouping window case.Rank hypothesis
            >> Paper.Structured.fit window case.Rank structure)

[<Tests>]
let tuned =
    testList
        "Tuned structures"
        [
            forWindows 30 "the search finds what Paper defines" (fun case ->
                agrees (anyStructure case) case (profileOf (samples case)))

            test "it does so in clutter that has the structure, where bounds rule layouts out and the noise is far down" {
                for level in [ 30.0; 90.0 ] do
                    let patch cells powerDb =
                        { Scene.patch cells powerDb with
                            AnglesDegrees = [ -20.0; 0.0; 20.0 ]
                        }

                    let profile =
                        Scene.ofPatches [ patch 5 (level + 4.0); patch 25 level ]
                        |> Scene.simulate 1L 0
                        |> succeed

                    for structure in [ persymmetric; CovarianceStructure.Centrosymmetric ] do
                        agrees structure { AgreementTests.paper with Side = 11 } profile
            }

            forWindows 20 "each layout's ceiling is just above its likelihood" (fun case ->
                // One direction and its images fill the rank, so the ceilings are finite and close.
                let structure = anyStructure case
                let rank = structure.Images

                let case =
                    { case with
                        Channels = 9
                        Rank = rank
                        TrueRank = 1
                        Primary = rank + 1
                        Side = rank + 4
                        Levels = [ 53.0; 50.0; 48.0 ]
                        Outer = 2, 3
                        SharedDirections = true
                    }

                let headroom = AgreementTests.headroom structure case
                Expect.all headroom (fun room -> room >= 0.0) "Every ceiling"
                Expect.isLessThan (List.min headroom) 1.0 "The closest one")

            forWindows 16 "the chosen structure is Paper's" (fun case ->
                let profile = profileOf (samples case)
                let window = Paper.ReferenceWindow.ofProfile case.Side 0 case.Cut profile |> succeed

                let result =
                    Classifier.classify (structured Criterion.Bic None (Some case.Rank) case.Side) profile case.Cut
                    |> succeed

                Expect.equal result.Structure (Paper.Structured.choose Criterion.Bic window case.Rank) "The structure")

            forWindows 12 "a slide gives what single windows give" (fun case ->
                patches case.Seed case.Channels case.Rank true [ case.Cells, 20.0; 10, 30.0 ]
                |> SlideTests.allMatch (structured Criterion.Aic (Some(anyStructure case)) None case.Side) case.Primary
                |> ignore)
        ]

let private judge classifier profile =
    Classifier.classify classifier profile AgreementTests.paper.Cut |> succeed

let private rate trials patches (holds: Profile -> bool) =
    Curve.observe
        (TrialPlan.create trials 1L)
        (fun seed look -> Scene.simulate seed look (Scene.ofPatches patches))
        holds
    |> succeed
    |> Estimate.share id
    |> _.Value

/// With phase errors of 15° on alternate sides.
let private miscalibrated (profile: Profile) =
    CreateMatrix.Dense(
        9,
        profile.Cells.Length,
        fun i k ->
            profile.Snapshot(k)[i]
            * Complex.FromPolarCoordinates(1.0, if i % 2 = 0 then 0.26 else -0.26)
    )
    |> profileOf

[<Tests>]
let behaviour =
    let given, chosen =
        structured Criterion.Aic (Some persymmetric) None 16, structured Criterion.Bic None None 16

    let homogeneous = [ Scene.patch 40 30.0 ]

    testList
        "structures"
        [
            test "persymmetry finds an edge of 5 dB, and keeps homogeneous windows" {
                let edge = [ Scene.patch 10 35.0; Scene.patch 30 30.0 ]

                expectNear
                    (samplingError 2000 0.73)
                    0.73
                    (rate 2000 edge (judge given >> _.Hypothesis.IsOneEdge))
                    "The edge"

                expectNear
                    (samplingError 2000 0.94)
                    0.94
                    (rate 2000 homogeneous (judge given >> _.Hypothesis.IsHomogeneous))
                    "No edge"
            }

            test "the true structure is chosen, and none for an array with phase errors" {
                Expect.isGreaterThan
                    (rate 300 homogeneous (judge chosen >> _.Structure.IsPersymmetric))
                    0.98
                    "Calibrated"

                Expect.isGreaterThan
                    (rate 300 homogeneous (miscalibrated >> judge chosen >> _.Structure.IsHermitian))
                    0.98
                    "Not so"
            }

            test "a structure is warned of where it is lacking, and only there" {
                let warns = judge given >> _.Warnings >> Seq.exists _.Contains("not persymmetric")

                Expect.equal
                    (rate 300 homogeneous warns, rate 300 homogeneous (miscalibrated >> warns))
                    (0.0, 1.0)
                    "The warnings"
            }

            test "a map warns of it too, or names the structure that was chosen" {
                let profile =
                    Scene.ofPatches [ Scene.patch 50 30.0; Scene.patch 50 42.0 ]
                    |> Scene.simulate 1L 0
                    |> succeed

                let map structure profile =
                    Mapper.create chosen.Options None
                    |> Result.bind (Mapper.withStructure structure)
                    |> Result.bind (fun mapper -> Mapper.map mapper profile)
                    |> succeed

                Expect.isEmpty (map (Some persymmetric) profile).Warnings "Calibrated"

                Expect.exists
                    (map (Some persymmetric) (miscalibrated profile)).Warnings
                    _.Contains("not persymmetric")
                    "Not so"

                Expect.exists (map None profile).Warnings _.Contains("persymmetric in 61") "The choice"
            }

            test "only Model 2 takes a structure" {
                classifier (Method.Auto Options.auto) None 16
                |> Classifier.withStructure None
                |> expectError ErrorKind.InvalidOption [ "would be ignored" ]
            }

            test "with one cell under test no rank is advised, since none would do" {
                let profile = Scenario.simulate 1L 0 Scenario.paper |> succeed

                match Classifier.classify (classifier model2 (Some 3) 16) profile { Start = 20; End = 21 } with
                | Error error ->
                    Expect.stringEnds error.Message "has 1. Take more cells under test, or use Auto." "The advice"
                | Ok _ -> failtest "It was classified."
            }
        ]
