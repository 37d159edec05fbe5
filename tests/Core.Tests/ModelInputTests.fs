/// What the paper's models make of bad and awkward input.
module RadarClutter.Core.Tests.ModelInputTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Tests.Cases

let private cut = { Start = 16; End = 24 }

let private changed (change: Matrix<Complex> -> unit) =
    let samples = patches 1 9 3 true [ 10, 45.0; 30, 30.0 ]
    change samples
    samples

let private expectFinite (result: Classification) =
    let estimates =
        result.Regions
        |> Seq.collect (fun region -> [ region.NoisePower; region.PowerDb; yield! region.ClutterEigenvalues ])

    Expect.all [ result.Margin; yield! likelihoods result; yield! estimates ] Double.IsFinite "Every figure is a number"

let private suite name method =
    let at rank side cut samples =
        Classifier.classify (classifier method rank side) (profileOf samples) cut

    let run = at (Some 3) 16 cut

    testList
        name
        [
            test "a NaN or an infinity is placed" {
                run (changed (fun z -> z[4, 30] <- Complex(0.0, nan)))
                |> expectError ErrorKind.NotFinite [ "cell 30, channel 4"; "NaN" ]

                run (changed (fun z -> z[8, 17] <- Complex(-infinity, 0.0)))
                |> expectError ErrorKind.NotFinite [ "cell 17, channel 8"; "infinite" ]
            }

            test "all-zero data is refused" {
                run (changed _.Clear()) |> expectError ErrorKind.TooFewCells [ "0:40 is zero" ]
            }

            test "a blanked CUT is refused" {
                run (changed (fun z -> z.ClearColumns [| 16..23 |]))
                |> expectError ErrorKind.TooFewCells [ "Cells 16, 17"; "all zero" ]
            }

            test "a blanked training cell gives a warning" {
                let result = run (changed (fun z -> z.ClearColumn 2)) |> succeed
                expectFinite result
                Expect.stringContains (Seq.exactlyOne result.Warnings) "Cell 2 is all zero" "The warning"
            }

            test "data without noise is refused, at a given rank or an estimated one" {
                for rank in [ Some 3; None ] do
                    at rank 16 cut (gaussian (Random 1) 9 3 * gaussian (Random 2) 3 40)
                    |> expectError ErrorKind.NoNoiseFloor [ "no noise floor"; "rank 3" ]
            }

            test "dead channels are named when they leave no noise" {
                run (changed (fun z -> z.ClearRows [| 3..8 |]))
                |> expectError ErrorKind.NoNoiseFloor [ "Channels 3, 4, 5, 6, 7, 8" ]
            }

            test "a rank that the window cannot support is refused" {
                let samples = changed ignore

                at (Some 9) 16 cut samples
                |> expectError ErrorKind.InvalidOption [ "rank 9"; "channels"; "at most 7" ]

                at (Some 8) 16 cut samples
                |> expectError ErrorKind.InvalidOption [ "cells under test"; "16:24" ]

                at (Some 3) 3 cut samples
                |> expectError ErrorKind.InvalidOption [ "training cells a side" ]

                at None 16 { Start = 16; End = 17 } samples
                |> expectError ErrorKind.InvalidOption [ "more cells under test" ]
            }

            test "a window that does not fit is refused" {
                at (Some 3) 17 cut (changed ignore)
                |> expectError ErrorKind.DoesNotFit [ "-1:41"; "0:40" ]
            }

            test "too many channels are refused" {
                run (CreateMatrix.Dense(1025, 40, Complex.One))
                |> expectError ErrorKind.TooLarge [ "1025 channels" ]
            }

            test "512 channels are classified" {
                let result =
                    at (Some 2) 8 { Start = 8; End = 14 } (patches 1 512 2 true [ 4, 70.0; 18, 40.0 ])
                    |> succeed

                Expect.sequenceEqual result.Scores[2].Splits [ 4 ] "The likeliest single edge"
            }

            test "4096 cells are classified" {
                let samples = patches 1 2 1 true [ 100, 40.0; 3996, 20.0 ]
                Expect.contains (at (Some 1) 500 { Start = 500; End = 3596 } samples |> succeed).Edges 100 "The edge"
            }

            test "arrays are left as they were, and mismatched ones are refused" {
                let samples = changed ignore

                let primary, secondary =
                    samples.SubMatrix(0, 9, 0, 8), samples.SubMatrix(0, 9, 8, 32)

                let givenPrimary, givenSecondary = primary.ToArray(), secondary.ToArray()
                let classify = Classifier.classifyArrays (classifier method None 16)
                classify givenPrimary givenSecondary |> succeed |> ignore
                Expect.equal (givenPrimary, givenSecondary) (primary.ToArray(), secondary.ToArray()) "The arrays"

                classify givenPrimary givenSecondary[..7, *]
                |> expectError ErrorKind.InvalidShape [ "9 channels"; "has 8" ]
            }

            test "guard cells are never read" {
                let samples = changed ignore
                let guard = CreateMatrix.Dense(9, 1, Complex(nan, nan))
                let part start count = samples.SubMatrix(0, 9, start, count)

                let guarded =
                    (part 0 16).Append(guard).Append(part 16 8).Append(guard).Append(part 24 16)

                let classifier =
                    Classifier.create
                        { Options.defaults with
                            Method = method
                            Rank = Some 3
                            GuardPerSide = 1
                        }

                let result =
                    Classifier.classify (succeed classifier) (profileOf guarded) { Start = 17; End = 25 }

                Expect.equal (likelihoods (succeed result)) (likelihoods (succeed (run samples))) "The log-likelihoods"
            }

            forWindows 300 "damaged data gives finite figures or an error" (fun case ->
                let random, samples = Random case.Seed, samples case

                for _ in 0 .. random.Next 6 do
                    let cell, channel = random.Next case.Cells, random.Next case.Channels

                    match random.Next 6 with
                    | 0 -> samples.ClearRow channel
                    | 1 -> samples.ClearColumns [| cell .. random.Next(cell, case.Cells) |]
                    | 2 -> samples.SetRow(channel, samples.Row 0)
                    | 3 -> samples.SetColumn(cell, samples.Column 0)
                    | 4 ->
                        samples.SetColumn(
                            cell,
                            samples.Column cell * Complex(10.0 ** float (random.Next(-200, 5)), 0.0)
                        )
                    | _ -> samples.MapInplace(fun z -> Complex(round z.Real, round z.Imaginary))

                match at (if case.Seed % 2 = 0 then Some case.Rank else None) case.Side case.Cut samples with
                | Ok result -> expectFinite result
                | Error error ->
                    Expect.contains [ ErrorKind.NoNoiseFloor; ErrorKind.TooFewCells ] error.Kind error.Message)

            test "once warm, a window allocates only its result" {
                let classifier, profile = classifier method (Some 3) 16, profileOf (changed ignore)
                Classifier.classify classifier profile cut |> succeed |> ignore
                let before = GC.GetAllocatedBytesForCurrentThread()
                let result = Classifier.classify classifier profile cut
                let allocated = GC.GetAllocatedBytesForCurrentThread() - before
                Expect.isOk result "The result"
                Expect.isLessThan allocated 800L "The bytes of the fits, the estimates and the object that holds them"
            }
        ]

[<Tests>]
let tests =
    testList
        "Input"
        [
            suite "Model 1" (Method.Model1 Options.model1)
            suite "Model 2" model2

            test "a search that would take minutes is refused at once" {
                Classifier.classify
                    (classifier model2 (Some 3) 1000)
                    (profileOf (CreateMatrix.Dense(128, 2008, Complex.One)))
                    { Start = 1000; End = 1008 }
                |> expectError ErrorKind.TooLarge [ "minutes"; "fewer training cells" ]
            }
        ]
