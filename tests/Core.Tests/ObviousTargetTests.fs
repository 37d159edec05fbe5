/// Targets that anyone can see are listed, each once, and what is put down to clutter is named.
module RadarClutter.Core.Tests.ObviousTargetTests

open System
open Expecto
open RadarClutter
open RadarClutter.Core
open RadarClutter.Core.Tests.DetectorCases
open RadarClutter.FrameScenes

let private holds (cell: float, frequency: float) (pulses: int) (found: Target) =
    cell >= float found.Cells.Start - 1.0
    && cell <= float found.Cells.End
    && abs (Aims.wrapped (found.Frequency.Value - frequency)) * float pulses < 1.0

/// In 20 looks, 95% of the targets are listed, with at most 0.1 other entries a look.
let private expectListed (statistic: Statistic) (what: string) (lookOf: int -> Profile * (float * float) list) =
    let counts =
        List.init 20 (fun number ->
            let profile, truth = lookOf number
            let listed = (find (doppler statistic 1e-6 profile.Channels) profile).Targets

            let found =
                truth |> List.filter (fun one -> Seq.exists (holds one profile.Channels) listed)

            truth.Length, found.Length, max 0 (listed.Count - found.Length))

    let planted, found, others =
        counts |> List.reduce (fun (a, b, c) (x, y, z) -> a + x, b + y, c + z)

    Expect.isGreaterThanOrEqual (20 * found) (19 * planted) $"{what}: {found} of {planted} are listed"
    Expect.isLessThanOrEqual others 2 $"{what}: other entries"

/// Raw sweeps of one antenna after a range FFT. The points are given a random part of a cell and a small shift in Doppler.
let private compressed
    (pulses: int)
    (samples: int)
    (taper: Taper)
    (points: float -> float -> Point list)
    (number: int)
    =
    let random = Random number
    let planted = points (random.NextDouble() - 0.5) (0.03 * random.NextDouble())
    let frame = simulate random (line pulses 1 1 samples) planted

    let echoes =
        Array.init frame.Length (fun index -> frame[index % pulses * samples + index / pulses])

    Profile.ofSamples pulses 0 (ReadOnlySpan echoes)
    |> Result.bind (Echoes.compress (Compression.RangeFft taper))
    |> succeed,
    [ for one in planted -> one.Cell, one.Frequency ]

let private neighbours: (string * (float -> float -> Point list)) list =
    [
        "a mover 6 cells from a reflector",
        (fun part shift -> [ point (40.0 + part) 0.0 40.0; point (46.0 - part) (0.2 + shift) 30.0 ])
        "a mover 4 cells from a far stronger one",
        (fun part shift -> [ point (40.0 + part) 0.0 60.0; point (44.0 - part) (0.2 + shift) 30.0 ])
        "two targets in one cell",
        (fun part shift ->
            [
                point (40.0 + part) (0.1 + shift) 48.0
                point (40.0 + part) (0.3 + shift) 30.0
            ])
        "two targets of one Doppler",
        (fun part shift ->
            [
                point (40.0 + part) (0.2 + shift) 45.0
                point (48.0 - part) (0.2 + shift) 35.0
            ])
        "one target of 90 dB", (fun part shift -> [ point (40.0 + part) (0.2 + shift) 90.0 ])
    ]

let private inScene (scene: DopplerScene) (targets: int -> DopplerTarget list) (number: int) =
    look number { scene with Targets = targets number },
    [
        for one in targets number -> 0.5 * float (one.Cells.Start + one.Cells.End - 1), one.Frequency
    ]

let private stepped (scene: DopplerScene) =
    { scene with
        Cells = 400
        Changes =
            [
                {
                    Cells = { Start = 200; End = 400 }
                    StepDb = 20.0
                    DopplerShift = 0.0
                }
            ]
    }

let private long first length frequency sinrDb =
    { target first frequency sinrDb with
        Cells = { Start = first; End = first + length }
    }

let private responses =
    [
        "independent", plain
        "Hann", { plain with HannWeighted = true }
        "oversampled", { plain with Oversampling = 2.0 }
    ]

[<Tests>]
let tests =
    testList
        "obvious targets"
        [
            for (name, points), taper in List.allPairs neighbours [ Taper.Hann; Taper.Hamming; Taper.Rectangular ] do
                test $"{name}: each is listed once under a {taper} taper" {
                    for pulses, samples in [ 32, 256; 8, 200 ] do
                        expectListed Statistic.Auto $"{pulses} pulses" (compressed pulses samples taper points)
                }

            for statistic in [ Statistic.Auto; Statistic.Cfar ] do
                test $"{statistic} lists a mover beside leakage, and a target that crosses three cells once" {
                    expectListed
                        statistic
                        "leakage"
                        (compressed 32 256 Taper.Hann (fun part shift ->
                            [ point (0.3 + 0.5 * part) 0.0 60.0; point (5.0 + part) (0.2 + shift) 25.0 ]))

                    expectListed
                        statistic
                        "walk"
                        (compressed 32 256 Taper.Hann (fun part shift ->
                            [
                                { point (60.0 + part) (0.2 + shift) 45.0 with
                                    Walk = 3.0
                                }
                            ]))
                }

            test "a target two cells before an edge is listed at any power" {
                for sinrDb in [ 16.0; 24.0; 28.0; 32.0 ] do
                    expectListed
                        Statistic.Auto
                        $"{sinrDb} dB"
                        (inScene (stepped plain) (fun _ -> [ target 198 0.25 sinrDb ]))
            }

            test "a point far from an edge is listed at every Doppler" {
                expectListed
                    Statistic.Auto
                    "35 dB"
                    (inScene (stepped plain) (fun number -> [ target 150 (0.05 * float number - 0.5) 35.0 ]))
            }

            for name, scene in List.take 2 responses do
                test $"a convoy in 5%% of {name} cells does not hide itself" {
                    for frequency in [ 0.27; -0.3 ] do
                        expectListed
                            Statistic.Auto
                            $"at {frequency}"
                            (inScene { scene with Cells = 400 } (fun number ->
                                [
                                    for cell in 5..20..390 -> target (cell + (7 * cell + number) % 9) frequency 39.0
                                ]))
                }

            test "a long target that touches an end of the range is listed" {
                for first in [ 0; 394 ] do
                    expectListed
                        Statistic.Auto
                        $"from cell {first}"
                        (inScene { plain with Cells = 400 } (fun _ -> [ long first 6 0.3 69.0 ]))
            }

            law
                24
                "a stronger target is found no less often, beside an edge, at the ends, among others and under each response"
            <| fun (place: byte) (response: byte) (doppler: byte) (seed: byte) ->
                let cell, frequency =
                    [ 0; 1; 110; 198; 201; 399 ].[int place % 6], float doppler / 256.0 - 0.5

                let others =
                    [ target 104 frequency 40.0; target 60 frequency 55.0; target 300 -0.2 30.0 ]

                let scene, auto =
                    stepped (snd responses[int response % 3]), DetectorCases.doppler Statistic.Auto 1e-6 8

                let found (sinrDb: float) =
                    [ 0..4 ]
                    |> List.filter (fun number ->
                        find
                            auto
                            (look
                                (5 * int seed + number)
                                { scene with
                                    Targets = target cell frequency sinrDb :: others
                                })
                        |> isDetected cell)
                    |> List.length

                // One look in five is let off, since the map changes with the target.
                let counts = List.map found [ 15.0; 25.0; 35.0; 50.0; 70.0; 90.0 ]

                Expect.all
                    (List.zip (List.tail (List.scan max 0 counts)) counts)
                    (fun (most, own) -> own >= most - 1)
                    $"{counts} in cell {cell} at {frequency}"

                Expect.equal (List.last counts) 5 "At 90 dB it is always found."

            test "every cell is tested, however short the map's regions are" {
                let map = TrainingTests.mapOf [ 0; 2; 6; 9; 196; 200 ] [] []

                let result =
                    look
                        0
                        { plain with
                            Cells = 200
                            Targets = [ target 4 0.3 25.0 ]
                        }
                    |> Detector.detect (doppler Statistic.Auto 1e-6 8) (Some map)
                    |> succeed

                Expect.equal (result.Tested, peakCells result) (200, [ 4 ]) "tested, and found"
            }

            test "what CFAR finds with 10 dB to spare is a target to Auto, or is explained" {
                let scene = HarderScene.withLogNormal 10.0 2.0 plain

                let reasons =
                    [
                        for number in 0..9 do
                            let profile = HarderScene.simulate 11L number scene |> succeed
                            let auto = find (doppler Statistic.Auto 1e-6 8) profile

                            for test in (find (doppler Statistic.Cfar 1e-6 8) profile).Detections do
                                if test.Statistic.Value > 10.0 * test.Threshold.Value then
                                    let named =
                                        Seq.append auto.Targets auto.Explained
                                        |> Seq.tryFind (fun entry ->
                                            abs (entry.PeakCell - test.Cell) <= max 2 entry.Cells.Length)

                                    Expect.isSome named $"Cell {test.Cell} of look {number}"
                                    named.Value.Reason
                    ]

                Expect.isGreaterThan
                    (reasons |> List.filter ((=) (Some "texture"))).Length
                    10
                    "The spikes of this clutter are put down to its texture."
            }

            test "the result of findTargets carries its map" {
                let result = find (doppler Statistic.Auto 1e-6 8) (look 0 (stepped plain))
                Expect.equal [ for edge in result.Map.Value.Edges -> edge.Cell ] [ 200 ] "edges"
            }
        ]
