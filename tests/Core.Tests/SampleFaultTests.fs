module RadarClutter.Core.Tests.SampleFaultTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics.Distributions
open RadarClutter.Core

/// Pulses x antennas x samples of leakage, twenty still points and one strong mover, in noise of 8 steps of the converter.
let private room (seed: int) (pulses, antennas, samples) =
    let random = Random seed
    let draw scale = scale * random.NextDouble()

    let points =
        [
            0.4, 0.0, 60.0
            float samples * (0.1 + draw 0.25), 0.1 + draw 0.3, 200.0
            for _ in 1..20 do
                draw (float samples / 2.0), 0.0, 10.0 ** draw 1.5
        ]

    let frame =
        Array.init (pulses * antennas * samples) (fun _ ->
            Complex(Normal.Sample(random, 0.0, 8.0), Normal.Sample(random, 0.0, 8.0)))

    for cell, doppler, size in points do
        let start, bearing = draw 1.0, draw 1.0
        let step = Complex.FromPolarCoordinates(1.0, 2.0 * Math.PI * cell / float samples)

        for sweep in 0 .. pulses * antennas - 1 do
            let turns =
                start + doppler * float (sweep / antennas) + bearing * float (sweep % antennas)

            let mutable value = Complex.FromPolarCoordinates(size, 2.0 * Math.PI * turns)

            for n in 0 .. samples - 1 do
                frame[sweep * samples + n] <- frame[sweep * samples + n] + value
                value <- value * step

    frame

/// The warnings, on which the int16 and the complex forms must agree.
let private warnings (pulses, antennas, samples) isReal (frame: Complex[]) =
    let whole =
        frame
        |> Array.map (fun z -> Complex(round z.Real, (if isReal then 0.0 else round z.Imaginary)))

    let values =
        whole
        |> Array.collect (fun z ->
            if isReal then
                [| int16 z.Real |]
            else
                [| int16 z.Real; int16 z.Imaginary |])

    let found =
        SampleFaults.ofInt16 pulses antennas samples isReal (ReadOnlySpan values)

    let other =
        SampleFaults.ofComplex pulses antennas samples false (ReadOnlySpan whole)

    Expect.equal other.Length found.Length "The two forms disagree."
    found

let private says (phrase: string) found =
    Expect.stringContains (List.exactlyOne found) phrase "The fault is not named."

let private shape = 32, 2, 200

[<Tests>]
let tests =
    testList
        "Faults of raw samples"
        [
            test "sound frames of any size get no warning" {
                for seed in 1..20 do
                    for size in [ shape; 16, 1, 64; 5, 3, 256; 1, 1, 7; 2, 1, 130 ] do
                        Expect.isEmpty (warnings size (seed % 2 = 0) (room seed size)) $"Seed {seed}, {size}"
            }

            test "clipping of three values in a thousand is named, with its limit" {
                for isReal in [ false; true ] do
                    let frame = room 1 shape
                    let sizes = frame |> Array.map (fun z -> abs z.Real) |> Array.sortDescending
                    let limit = round sizes[3 * frame.Length / 1000]
                    let clip (value: float) = Math.Clamp(value, -limit, limit)

                    frame
                    |> Array.map (fun z -> Complex(clip z.Real, clip z.Imaginary))
                    |> warnings shape isReal
                    |> says (string limit)
            }

            test "a lost packet is counted, but padding and an antenna that is off are not" {
                let frame =
                    room 2 shape
                    |> Array.mapi (fun k z -> if k % 400 >= 150 then Complex.Zero else z)

                Expect.isEmpty (warnings shape false frame) "Zeros in every pulse are no loss."
                Array.Clear(frame, 7 * 400 + 20, 91)
                warnings shape false frame |> says "91 samples are zeros, in runs from pulse 7"
            }

            test "an image is given its depth" {
                for seed in 1..5 do
                    room seed shape
                    |> Array.map (fun z -> z + 0.1 * Complex.Conjugate z)
                    |> warnings shape false
                    |> says "20 dB weaker"
            }

            test "a late start is placed in most rooms, and never misplaced" {
                let found =
                    [
                        for seed in 1..20 do
                            let stream = room seed (33, 2, 200)
                            yield! warnings shape false stream[70 .. 70 + 32 * 400 - 1]
                    ]

                Expect.isGreaterThanOrEqual found.Length 15 "Too few were noticed."

                let near (warning: string) =
                    [ 68..72 ]
                    |> List.exists (fun late -> warning.Contains $"about {late} samples late")

                Expect.all found near "One is misplaced."
            }

            test "a burst of interference in one sweep is no late start" {
                let frame = room 3 shape
                frame[90] <- Complex(20000.0, 0.0)
                Expect.isEmpty (warnings shape false frame) "The other sweeps are whole."
            }
        ]
