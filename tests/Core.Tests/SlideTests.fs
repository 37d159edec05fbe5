/// The sliding scan against single windows.
module RadarClutter.Core.Tests.SlideTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Tests.Cases

/// Compares every window, and returns the scan.
let private matches (classifier: Classifier) cutCells (samples: Matrix<Complex>) =
    let profile = Profile.ofArray 1000 (samples.ToArray()) |> succeed
    let reach = classifier.Options.TrainingPerSide + classifier.Options.GuardPerSide
    let scan = Classifier.slide classifier profile cutCells |> Seq.toArray
    Expect.equal scan.Length (samples.ColumnCount - 2 * reach - cutCells + 1) "One result a position"

    for index, slid in Array.indexed scan do
        let start = 1000 + reach + index

        match
            slid,
            Classifier.classify
                classifier
                profile
                {
                    Start = start
                    End = start + cutCells
                }
        with
        | Ok slid, Ok single ->
            Expect.equal
                (slid.Window, slid.Rank, slid.Hypothesis)
                (single.Window, single.Rank, single.Hypothesis)
                $"At {start}"

            Expect.sequenceEqual slid.Edges single.Edges $"The edges at {start}"

            for a, b in Seq.zip single.Scores slid.Scores do
                expectNear (tolerance a.LogLikelihood) a.LogLikelihood b.LogLikelihood $"A log-likelihood at {start}"

            for a, b in Seq.zip single.Regions slid.Regions do
                expectNear (1e-7 * a.NoisePower) a.NoisePower b.NoisePower $"The noise at {start}"
        | slid, single -> Expect.equal (Result.map ignore slid) (Result.map ignore single) $"The error at {start}"

    scan

let allMatch classifier cutCells samples =
    matches classifier cutCells samples |> Array.map succeed

let private paperSize rank = classifier model2 rank 16

[<Tests>]
let tests =
    testList
        "Tuned slide"
        [
            forWindows 20 "it gives what single windows give, at a known rank or an estimated one" (fun case ->
                let rank = if case.Seed % 2 = 0 then Some case.Rank else None

                [ for level in case.Levels -> 2 * case.Cells / 3, level ]
                |> patches case.Seed case.Channels case.TrueRank case.SharedDirections
                |> allMatch (classifier model2 rank case.Side) case.Primary
                |> ignore)

            test "it stays right across steps of 80 dB, up and down" {
                for rank in [ Some 3; None ] do
                    let scan =
                        patches 1 9 3 true [ 50, 20.0; 50, 100.0; 60, 20.0 ]
                        |> allMatch (paperSize rank) 8

                    Expect.sequenceEqual scan[20].Edges [ 1050 ] "The step up"
                    Expect.sequenceEqual scan[90].Edges [ 1100 ] "The step down"
                    expectNear 0.25 1.0 scan[110].Regions[0].NoisePower "The noise after the step"
            }

        ]

[<Tests>]
let bookkeeping =
    testList
        "Slide"
        [
            test "it follows a rank that changes back and forth" {
                let part seed rank = patches seed 9 rank true [ 100, 30.0 ]

                let scan =
                    (part 1 1).Append(part 2 4).Append(part 1 1) |> allMatch (paperSize None) 8

                Expect.equal [ scan[0].Rank; scan[130].Rank; scan[260].Rank ] [ 1; 4; 1 ] "The ranks"
            }

            test "it follows a gain that falls by 3000 dB" {
                (patches 3 3 1 true [ 500, 10.0 ]).MapIndexed(fun _ cell x -> x * 10.0 ** (75.0 - 0.3 * float cell))
                |> allMatch (classifier model2 None 4) 3
                |> ignore
            }

            test "a NaN and a blanked stretch spoil only the windows that they must" {
                let samples = patches 4 9 3 true [ 240, 30.0 ]
                samples[4, 60] <- Complex(nan, 0.0)
                samples.ClearColumns [| 140..199 |]

                for rank in [ Some 3; None ] do
                    let scan = matches (paperSize rank) 8 samples
                    Expect.equal (scan[..100] |> Array.filter Result.isError).Length 40 "The windows over the NaN"
                    Expect.isError scan[150] "A window of zeros"
                    Expect.isOk scan[200] "A window after them"
            }

            test "guard cells and Model 1 slide too" {
                for method, guard in [ model2, 2; Method.Model1 Options.model1, 0 ] do
                    let classifier =
                        Classifier.create
                            { Options.defaults with
                                Method = method
                                GuardPerSide = guard
                            }

                    patches 5 9 3 true [ 30, 30.0; 30, 45.0 ]
                    |> allMatch (succeed classifier) 8
                    |> ignore
            }

            test "a scan can be read twice at once" {
                let scan =
                    Classifier.slide (paperSize None) (profileOf (patches 6 9 3 true [ 150, 30.0 ])) 8
                    |> Seq.map (succeed >> likelihoods)

                let alone = Seq.toArray scan

                for index, (early, late) in Seq.zip scan (Seq.skip 45 scan) |> Seq.indexed do
                    Expect.equal (early, late) (alone[index], alone[index + 45]) "The same bits"
            }

            test "a profile shorter than a window gives one error" {
                Classifier.slide (paperSize None) (profileOf (gaussian (Random 1) 9 39)) 8
                |> Seq.exactlyOne
                |> expectError ErrorKind.DoesNotFit [ "39 cells" ]
            }
        ]
