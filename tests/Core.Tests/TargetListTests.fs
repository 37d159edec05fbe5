/// Banks, and the merging of detections into targets.
module RadarClutter.Core.Tests.TargetListTests

open System.Numerics
open Expecto
open RadarClutter.Core
open RadarClutter.Core.Tests.DetectorCases

let private short = { plain with Cells = 300 }

let private spaceTime dopplers angles =
    SteeringBank.spaceTime
        (SteeringBank.ofFrequencies 4 dopplers |> succeed)
        (SteeringBank.ofAngles 4 angles |> succeed)

[<Tests>]
let tests =
    testList
        "banks and target lists"
        [
            test "a bank gives each bin the statistic of its own vector" {
                let profile = look 0 short

                for statistic in
                    [
                        Statistic.Amf
                        Statistic.Kelly
                        Statistic.Ace
                        Statistic.Auto
                        Statistic.Cfar
                    ] do
                    let values bank =
                        Detector.scan (detector statistic 1e-6 bank) None profile
                        |> succeed
                        |> Seq.map _.Statistic.Value
                        |> Seq.toArray

                    let all, third =
                        values (SteeringBank.ofDopplerBins 8 8), values (SteeringBank.ofFrequencies 8 [| 0.375 |])

                    for cell in 0..299 do
                        expectNear 1e-8 third[cell] all[8 * cell + 3] $"{statistic}, cell {cell}"
            }

            for name, scene in
                [
                    "independent", short
                    "Hann", { short with HannWeighted = true }
                    "oversampled", { short with Oversampling = 2.0 }
                ] do
                test $"a strong target half a bin off is listed once, at its Doppler, in {name} cells" {
                    for statistic, sinrDb in List.allPairs [ Statistic.Auto; Statistic.Amf ] [ 30.0; 50.0 ] do
                        for bin in 2..6 do
                            let frequency = (float bin + 0.5) / 8.0

                            let result =
                                find
                                    (doppler statistic 1e-8 8)
                                    (look
                                        bin
                                        { scene with
                                            Targets = [ target 150 frequency sinrDb ]
                                        })

                            Expect.equal (peakCells result) [ 150 ] $"{statistic}, {sinrDb} dB, bin {bin}"

                            expectNear
                                0.01
                                (frequency - round frequency)
                                result.Targets[0].Frequency.Value
                                "The Doppler"
                }

            test "Auto finds a strong target between two bins inside the clutter, and its SINR" {
                for number in 0..9 do
                    let result =
                        find
                            (doppler Statistic.Auto 1e-8 8)
                            (look
                                number
                                { short with
                                    Targets = [ target 150 0.1875 30.0 ]
                                })

                    Expect.equal (peakCells result) [ 150 ] "listed"
                    expectNear 2.5 30.0 result.Targets[0].SinrDb "The SINR"
            }

            test "two targets are told apart in Doppler within a cell, and in range within a bin" {
                let targets =
                    [
                        target 100 0.33 30.0
                        target 100 -0.3 24.0
                        target 200 0.4 40.0
                        target 205 0.4 22.0
                    ]

                let result =
                    find
                        (doppler Statistic.Auto 1e-6 16)
                        (look
                            0
                            { short with
                                Channels = 16
                                Targets = targets
                            })

                Expect.equal (peakCells result) [ 100; 100; 200; 205 ] "cells"

                for planted, found in Seq.zip targets result.Targets do
                    expectNear 0.01 planted.Frequency found.Frequency.Value "The Doppler"
            }

            test "a space-time target is placed between the bins in Doppler and in angle" {
                let vector = (spaceTime [| -0.31 |] [| 23.0 |] |> succeed).Vectors[0]

                let profile =
                    look
                        0
                        { short with
                            Channels = 16
                            ClutterToNoiseDb = 0.0
                        }
                    |> changed (fun cell x ->
                        if cell = 77 then
                            Array.map2 (fun x (v: Complex) -> x + v * 100.0) x vector
                        else
                            x)

                let bank =
                    spaceTime [| -0.5; -0.25; 0.0; 0.25 |] [| -60.0; -30.0; 0.0; 30.0; 60.0 |]

                let found =
                    (find (detector Statistic.Auto 1e-6 bank) profile).Targets |> Seq.exactlyOne

                Expect.equal (found.PeakCell, found.Bin) (77, 8) "cell and bin"
                expectNear 0.005 -0.31 found.Frequency.Value "The Doppler"
                expectNear 0.5 23.0 found.AngleDegrees.Value "The angle"
            }

            test "a target of many cells is tested against its surroundings, and listed once" {
                for statistic, length in List.allPairs [ Statistic.Amf; Statistic.Auto ] [ 4; 10; 30 ] do
                    let ship =
                        { target 0 0.3 30.0 with
                            Cells = { Start = 100; End = 100 + length }
                        }

                    let result =
                        find (doppler statistic 1e-8 8) (look length { short with Targets = [ ship ] })

                    Expect.equal [ for found in result.Targets -> found.Cells ] [ ship.Cells ] $"{statistic}"
            }

            test "Auto finds an object that is shaped like the clutter, as a ship is in an image" {
                let scene = DopplerScene.withTexture 3.0 10.0 { short with SpectralWidth = 1.0 }

                let profile =
                    look 0 scene
                    |> changed (fun cell -> Array.map (fun x -> if cell / 10 = 15 then x * 30.0 else x))

                let found = (find (doppler Statistic.Auto 1e-6 8) profile).Targets |> Seq.exactlyOne
                Expect.equal (found.PeakCell / 10) 15 "The peak is in the object."
            }

            test "a wrong bank is refused" {
                SteeringBank.ofDopplerBins 8 0
                |> expectError ErrorKind.InvalidOption [ "bins is 0" ]

                SteeringBank.ofDopplerBins 8 4097
                |> expectError ErrorKind.InvalidOption [ "4096" ]

                SteeringBank.ofAngles 8 [| 0.0; nan |]
                |> expectError ErrorKind.InvalidOption [ "angle" ]

                SteeringBank.ofVectors [| [| Complex.One |]; [| Complex.One; Complex.One |] |]
                |> expectError ErrorKind.InvalidOption [ "another has 2" ]

                let bins = SteeringBank.ofDopplerBins 4 4 |> succeed

                SteeringBank.spaceTime bins bins
                |> expectError ErrorKind.InvalidOption [ "one of angles" ]

                Detector.test (doppler Statistic.Amf 1e-6 8) (look 0 short) [| 1..20 |] 0
                |> expectError ErrorKind.InvalidOption [ "one steering vector" ]
            }
        ]
