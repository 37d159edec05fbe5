module RadarClutter.Core.Tests.EchoTests

open System
open System.Numerics
open System.Threading
open Expecto
open MathNet.Numerics
open RadarClutter.Core

let private ok result =
    match result with
    | Ok value -> value
    | Error(error: ClutterError) -> failtest error.Message

let private message result =
    match result with
    | Ok _ -> failtest "It was accepted."
    | Error(error: ClutterError) -> error.Message

let private noise (seed: int) count =
    let random = Random seed
    Array.init count (fun _ -> Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))

let private profileOf first (rows: Complex[][]) =
    Profile.ofArray first (array2D rows) |> ok

let private row (profile: Profile) channel =
    [|
        for cell in profile.Cells.Start .. profile.Cells.End - 1 -> profile.Snapshot(cell)[channel]
    |]

let private expectClose (actual: Complex[]) (expected: Complex[]) =
    Expect.equal actual.Length expected.Length "cells"

    let worst =
        Array.map2 (fun (a: Complex) b -> Complex.Abs(a - b)) actual expected
        |> Array.max

    Expect.isLessThan worst 1e-10 "the largest error"

let private transform (weights: float[]) (samples: Complex[]) =
    Array.init samples.Length (fun k ->
        samples
        |> Array.mapi (fun n sample ->
            sample
            * Complex.FromPolarCoordinates(weights[n], -Math.Tau * float (n * k) / float samples.Length))
        |> Array.reduce (+))

let private correlate (replica: Complex[]) (samples: Complex[]) =
    Array.windowed replica.Length samples
    |> Array.map (
        Array.map2 (fun pulse sample -> sample * Complex.Conjugate pulse) replica
        >> Array.reduce (+)
    )

[<Tests>]
let tests =
    testList
        "Echoes"
        [
            test "The range FFT is the plain sum, at any length and with each taper" {
                for length in [ 2; 3; 16; 53; 128; 424 ] do
                    for taper, weights in
                        [
                            Taper.Hann, Window.Hann
                            Taper.Hamming, (fun n -> Window.Hann n |> Array.map (fun w -> 0.08 + 0.92 * w))
                            Taper.Rectangular, Window.Dirichlet
                        ] do
                        let rows = [| noise 1 length; noise 2 length |]
                        let cells = profileOf 5 rows |> Echoes.compress (Compression.RangeFft taper) |> ok
                        Expect.equal cells.Cells.Start 0 "the first cell"
                        expectClose (row cells 1) (transform (weights length) rows[1])
            }

            test "Real samples give the cells that are not mirrored" {
                for length, kept in [ 16, 9; 15, 8 ] do
                    let samples = noise 3 length |> Array.map (fun sample -> Complex(sample.Real, 0.0))

                    let cells =
                        profileOf 0 [| samples |]
                        |> Echoes.compress (Compression.RealRangeFft Taper.Hann)
                        |> ok

                    expectClose (row cells 0) (transform (Window.Hann length) samples |> Array.take kept)
            }

            test "The matched filter is the plain correlation, by sums, in one block and in many" {
                for lags, length in [ 1, 5; 8, 40; 9, 9; 9, 120; 9, 128; 9, 129; 13, 1000; 64, 64; 100, 3000 ] do
                    let replica, rows = noise 4 lags, [| noise 5 length; noise 6 length |]

                    let cells =
                        profileOf 7 rows |> Echoes.compress (Compression.MatchedFilter replica) |> ok

                    Expect.equal cells.Cells.Start 7 "the first cell"
                    expectClose (row cells 1) (correlate replica rows[1])
            }

            test "A blanked stretch stays exactly zero through the matched filter" {
                let replica, samples = noise 7 20, noise 8 600
                Array.Clear(samples, 200, 100)

                let cells =
                    profileOf 0 [| samples |]
                    |> Echoes.compress (Compression.MatchedFilter replica)
                    |> ok

                Expect.equal
                    (row cells 0 |> Array.map _.Equals(Complex.Zero))
                    (Array.init 581 (fun cell -> cell >= 200 && cell <= 280))
                    "zeros"
            }

            test "A useless replica is refused" {
                for replica, cause in
                    [
                        [||], "empty"
                        Array.zeroCreate 3, "all zero"
                        [| Complex.NaN |], "NaN"
                        noise 1 11, "only 10"
                    ] do
                    let result =
                        profileOf 0 [| noise 1 10 |]
                        |> Echoes.compress (Compression.MatchedFilter replica)

                    Expect.stringContains (message result) cause "the cause"
            }

            test "Compression sees its token" {
                let compress () =
                    profileOf 0 [| noise 1 10 |]
                    |> Echoes.compressUntil (CancellationToken true) (Compression.RangeFft Taper.Hann)
                    |> ignore

                Expect.throwsT<OperationCanceledException> compress "cancelled"
            }

            test "Dwells are consecutive pulses, without the remainder" {
                let rows = Array.init 7 (fun pulse -> noise pulse 5)
                let dwells = profileOf 2 rows |> Echoes.dwells 3 |> ok

                Expect.equal
                    [|
                        for dwell in dwells do
                            for pulse in 0..2 -> row dwell pulse
                    |]
                    rows[..5]
                    "pulses"

                Expect.stringContains (profileOf 2 rows |> Echoes.dwells 8 |> message) "run of 7" "too long"
            }

            test "An invalid sample is placed before compression spreads it, and its cell can be blanked" {
                for bad, word in [ 1e20, "1e20"; nan, "NaN"; infinity, "infinite" ] do
                    let rows = [| noise 1 40; noise 2 40 |]
                    rows[1][17] <- Complex(0.0, bad)
                    let profile = profileOf 100 rows
                    let result = Echoes.compress (Compression.RangeFft Taper.Hann) profile
                    Expect.stringContains (message result) $"cell 117, channel 1 is {word}" "the place"

                    Expect.equal
                        (row (Echoes.blankInvalid profile) 0)
                        (Array.updateAt 17 Complex.Zero rows[0])
                        "blanked"
            }

            test "A lost channel is blanked without its cells" {
                let blanked =
                    profileOf 0 [| noise 1 9; Array.create 9 Complex.NaN |] |> Echoes.blankInvalid

                Expect.equal (row blanked 0, row blanked 1) (noise 1 9, Array.zeroCreate 9) "channels"
            }

            test "A target of 120 dB, a blank profile and data without noise are not called corrupt" {
                let scaled factor =
                    noise 1 40 |> Array.mapi (fun cell sample -> sample * (factor cell: float))

                for samples in
                    [
                        scaled (fun cell -> if cell = 9 then 1e6 else 1.0)
                        scaled (fun _ -> 0.0)
                        scaled (fun cell -> if cell < 30 then 1e-16 else 1.0)
                    ] do
                    Expect.isOk (Echoes.check (profileOf 0 [| samples |])) "sound"
            }
        ]
