/// What `Paper` says of arguments outside its domain.
module RadarClutter.Paper.Checks.Arguments

open System
open System.Numerics
open Expecto
open RadarClutter.Core
open RadarClutter.Core.Paper
open RadarClutter.Core.Tests

let private white (channels: int) (cells: int) =
    Gaussian.white (Random cells) channels cells

/// N = 5, K_P = 4 and K_S = 8, so the largest rank is 3.
let private window = succeed (ReferenceWindow.create (white 5 4) (white 5 8))

let private problem = Model1.gainProblem 1.0 window 2 window.Secondary

let private refuses (name: string) (phrase: string) (call: unit -> 'T) =
    test $"{name}: {phrase}" {
        match Expect.throwsC (call >> ignore) id with
        | :? ArgumentException as error ->
            Expect.equal error.ParamName name "The argument"
            Expect.stringContains error.Message phrase "The message"
        | other -> failtest $"{other}"
    }

let private refusals =
    [
        refuses "rank" "is 4. Give a value from 1 to 3" (fun () ->
            Model2.estimate window 4 Model2.Hypothesis.Homogeneous)
        refuses "rank" "is 0" (fun () -> Model1.estimate Options.model1 window 0 Model1.Hypothesis.OneEdge)
        refuses "rank" "is 9" (fun () -> Model1.parameterCount 9 9 Model1.Hypothesis.OneEdge)
        refuses "channels" "is 1" (fun () -> Model2.parameterCount 1 1 Model2.Hypothesis.OneEdge)
        refuses "splits" "from [2] to [6]" (fun () -> Model2.fitAt window 2 Model2.Hypothesis.OneEdge [ 7 ])
        refuses "splits" "from [2; 5] to [4; 6]" (fun () ->
            Model1.fitAt Options.model1 window 2 Model1.Hypothesis.TwoEdges [ 3 ])
        refuses "splits" "has no edge" (fun () -> Model2.fitAt window 2 Model2.Hypothesis.Homogeneous [ 3 ])
        refuses "options" "gain floor is 2" (fun () -> Model1.classify (Models.withFloor 2.0) window 2)
        refuses "criterion" "rho is 0.5" (fun () -> RankRule.estimate (Criterion.Gic 0.5) window)
        refuses "grouping" "each cell in one group" (fun () ->
            Model2.fit
                window
                2
                {
                    Splits = []
                    Own = window.Primary
                    Foreign = []
                })
        refuses "cell" "is 12" (fun () -> window.Columns [ 12 ])
        refuses "cells" "has 4 channels" (fun () -> Model1.energies (Model1.basis window) (white 4 3))
        refuses "gains" "one for each eigenvalue" (fun () -> Gains.objective problem [| 1.0 |])
        refuses "gains" "none below 0" (fun () -> Model1.logLikelihood window 2 [ window.Cells, [| 1.0; nan |] ])
        refuses "energies" "finite" (fun () -> Fit.logDensity 3 [| nan |] 1.0 [||])
        refuses "sweeps" "is 0" (fun () -> Gains.estimate 0 problem)
        refuses "rank" "noise floor" (fun () ->
            let clean cells = white 5 2 * white 2 cells
            Model2.classify Criterion.Aic (succeed (ReferenceWindow.create (clean 4) (clean 8))) 2)
    ]

let private windows =
    [
        test "faults of the data come back as errors" {
            let spoilt = white 5 8
            spoilt[2, 1] <- Complex.NaN

            ReferenceWindow.create (white 5 4) spoilt
            |> expectError ErrorKind.NotFinite [ "cell 1, channel 2" ]

            ReferenceWindow.create (white 5 4) (white 5 7)
            |> expectError ErrorKind.InvalidShape []

            ReferenceWindow.create (white 5 1) (white 5 8)
            |> expectError ErrorKind.InvalidShape [ "2 primary cells" ]

            ReferenceWindow.create (white 5 4 * Gaussian.real 1e120) (white 5 8)
            |> expectError ErrorKind.TooLarge [ "Rescale" ]
        }

        test "a window of a profile leaves out the guard cells, and must fit" {
            let samples = white 3 20
            let profile = succeed (Profile.ofArray 100 (samples.ToArray()))

            let guarded =
                succeed (ReferenceWindow.ofProfile 2 1 { Start = 105; End = 107 } profile)

            for cell, column in List.zip guarded.Cells [ 2; 3; 5; 6; 8; 9 ] do
                Expect.equal ((guarded.Columns [ cell ]).Column 0) (samples.Column column) $"Cell {cell}"

            ReferenceWindow.ofProfile 5 1 { Start = 105; End = 107 } profile
            |> expectError ErrorKind.DoesNotFit [ "100:120" ]
        }
    ]

[<Tests>]
let tests = testList "arguments" (refusals @ windows)
