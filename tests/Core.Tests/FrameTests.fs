/// Frames: the transforms, the rate, the gain of an array, and angles.
module RadarClutter.Core.Tests.FrameTests

open System
open System.Numerics
open System.Threading
open Expecto
open RadarClutter.Core
open RadarClutter.FrameScenes

let private none = CancellationToken.None
let private hann = Compression.RangeFft Taper.Hann

let private radarOf (sensor: Sensor) =
    Radar.Create(
        77e9,
        1.2e-4,
        0.2,
        antennas =
            [
                for place, delay, _ in sensor.Antennas -> { X = place; Y = 0.0; Delay = delay }
            ]
    )
    |> succeed

let private movers (sensor: Sensor) (radar: Radar) (statistic: Statistic) (rate: float) =
    let options =
        { Detector.auto with
            Statistic = statistic
            FalseAlarmRate = rate
        }

    FrameDetector.Create(sensor.Pulses, sensor.Antennas.Length, sensor.Samples, hann, radar, options, true)
    |> succeed

let private search (detector: FrameDetector) (frame: Complex[]) =
    detector.Detect(ReadOnlySpan frame, none) |> succeed

let private inRoom (seed: int) (sensor: Sensor) (points: Random -> Point list) =
    let random = Random seed
    simulate random sensor (points random @ room random sensor.Samples)

[<Tests>]
let tests =
    testList
        "frames"
        [
            test "the range-Doppler map of any size is that of the plain transforms" {
                for pulses, antennas, samples in [ 16, 2, 32; 5, 1, 9; 67, 3, 30; 24, 1, 134; 1, 2, 7 ] do
                    let frame =
                        simulate (Random 1) (line pulses 1 antennas samples) [ point 2.3 0.21 20.0 ]

                    let powers =
                        (FrameDetector.Create(pulses, antennas, samples, hann) |> succeed).PowersDb(ReadOnlySpan frame)
                        |> succeed

                    for bin, cell in [ 0, 0; pulses - 1, 2; pulses / 2, samples - 1; 1 % pulses, 3 ] do
                        let output (antenna: int) =
                            Seq.allPairs [ 0 .. pulses - 1 ] [ 0 .. samples - 1 ]
                            |> Seq.map (fun (p, s) ->
                                let weight =
                                    (if pulses > 3 then
                                         Double.SinPi(float p / float pulses) ** 2.0
                                     else
                                         0.5)
                                    * Double.SinPi(float s / float (samples - 1)) ** 2.0

                                frame[(p * antennas + antenna) * samples + s]
                                * Complex.FromPolarCoordinates(
                                    weight,
                                    -Math.Tau * (float (p * bin) / float pulses + float (s * cell) / float samples)
                                ))
                            |> Seq.reduce (+)

                        let expected =
                            List.averageBy
                                (fun antenna -> (output antenna).Magnitude ** 2.0 / float pulses)
                                [ 0 .. antennas - 1 ]

                        expectNear
                            1e-3
                            (10.0 * log10 expected)
                            powers[bin, cell]
                            $"{pulses} x {antennas} x {samples}, bin {bin}, cell {cell}"
            }

            test "words and complex samples give the same targets, at any scale" {
                let sensor = line 32 2 2 64

                let detector, words =
                    movers sensor (radarOf sensor) Statistic.Auto 1e-6,
                    inRoom 1 sensor (fun _ -> [ point 40.3 0.2 20.0 ]) |> digitise 16.0

                let facts (result: DetectionResult) =
                    [ for found in result.Targets -> found.PeakCell, round (100.0 * found.SinrDb) ]

                let expected = facts (detector.Detect(ReadOnlySpan words, none) |> succeed)
                Expect.equal (List.map fst expected) [ 40 ] "cells"

                for scale in [ 1.0; 2.0 ** 200.0; 2.0 ** -200.0 ] do
                    let frame =
                        Array.init (words.Length / 2) (fun index ->
                            Complex(float words[2 * index], float words[2 * index + 1]) * scale)

                    Expect.equal (facts (search detector frame)) expected $"at {scale}"
            }

            for transmitters in 1..3 do
                test $"with {transmitters} transmitters a mover is listed once, in metres, at its speed and angle" {
                    let sensor = line 32 transmitters 4 128

                    for seed in 0..5 do
                        let cell, frequency, degrees =
                            70.0 + 3.17 * float seed, 0.45 - 0.17 * float seed, 20.0 * float seed - 50.0

                        let frame =
                            inRoom seed sensor (fun _ ->
                                [
                                    { point cell frequency 30.0 with
                                        Degrees = degrees
                                    }
                                ])

                        let found =
                            (search (movers sensor (radarOf sensor) Statistic.Auto 1e-7) frame).Targets
                            |> Seq.exactlyOne

                        expectNear 1.0 degrees found.AngleDegrees.Value "The angle"
                        expectNear 0.02 (0.2 * cell) found.RangeMetres.Value "The range"

                        expectNear
                            0.03
                            (frequency * 299792458.0 / 77e9 / 2.4e-4)
                            found.RangeRateMetresPerSecond.Value
                            "The range rate"
                }

            test "two targets that differ only in angle are two" {
                let sensor = line 32 2 4 128

                let frame =
                    inRoom 1 sensor (fun _ ->
                        [
                            { point 80.2 0.3 30.0 with
                                Degrees = -20.0
                            }
                            { point 80.2 0.3 24.0 with
                                Degrees = 15.0
                            }
                        ])

                let angles =
                    [
                        for found in (search (movers sensor (radarOf sensor) Statistic.Auto 1e-7) frame).Targets ->
                            round found.AngleDegrees.Value
                    ]

                Expect.equal (List.sort angles) [ -20.0; 15.0 ] "angles"
            }

            test "antennas that differ in height give an elevation" {
                let places =
                    [
                        for x in 0..3 do
                            for y in 0..1 ->
                                {
                                    X = 0.5 * float x
                                    Y = 0.5 * float y
                                    Delay = 0.0
                                }
                    ]

                let sensor =
                    { line 32 1 8 64 with
                        Antennas =
                            [|
                                for one in places -> one.X, 0.0, one.Y * sin (Double.DegreesToRadians 25.0)
                            |]
                    }

                let frame =
                    simulate
                        (Random 2)
                        sensor
                        [
                            { point 30.0 0.2 35.0 with
                                Degrees = -10.0
                            }
                        ]

                let found =
                    (search (movers sensor (Radar.Create(antennas = places) |> succeed) Statistic.Auto 1e-7) frame)
                        .Targets
                    |> Seq.exactlyOne

                expectNear 1.0 -10.0 found.AngleDegrees.Value "The angle"
                expectNear 1.0 25.0 found.ElevationDegrees.Value "The elevation"
            }

            test "an uncalibrated array sums its powers, gives no angle, and says so" {
                let sensor, random = line 32 2 4 128, Random 5

                let skewed =
                    { sensor with
                        Antennas =
                            sensor.Antennas
                            |> Array.map (fun (place, delay, _) -> place, delay, random.NextDouble())
                    }

                let result =
                    search
                        (movers sensor (radarOf sensor) Statistic.Auto 1e-7)
                        (inRoom 1 skewed (fun _ -> [ point 80.0 0.3 30.0; point 100.0 -0.2 10.0 ]))

                Expect.equal
                    [ for found in result.Targets -> found.PeakCell, found.AngleDegrees ]
                    [ 80, None; 100, None ]
                    "targets"

                Expect.stringContains (Seq.exactlyOne result.Warnings) "uncalibrated" "warning"
            }

            test "Auto holds its rate in a room and in foliage, and CFAR in the room" {
                let sensor = line 64 2 2 128
                let foliage (random: Random) = windblown random 64 70 120 0.02 30.0

                for statistic, radar, points in
                    [
                        Statistic.Auto, radarOf sensor, (fun _ -> [])
                        Statistic.Auto, Radar.Unknown, foliage
                        Statistic.Cfar, Radar.Unknown, (fun _ -> [])
                    ] do
                    let detector = movers sensor radar statistic 1e-2

                    let alarms =
                        List.sumBy (fun seed -> (search detector (inRoom seed sensor points)).Detections.Count) [ 0..3 ]

                    expectNear 0.35 1.0 (float alarms / (4.0 * 63.0 * 128.0 * 1e-2)) $"{statistic}"
            }

            test "an array in known places finds at 4 dB what CFAR needs 6 dB for" {
                let sensor = line 64 2 4 128

                let found (statistic: Statistic) (db: float) =
                    let detector = movers sensor (radarOf sensor) statistic 1e-6

                    [ 0..7 ]
                    |> List.sumBy (fun seed ->
                        let points (random: Random) =
                            [
                                for cell in 8.0..14.0..120.0 ->
                                    { point (cell + random.NextDouble()) (0.1 + 0.8 * random.NextDouble()) db with
                                        Degrees = 30.0
                                    }
                            ]

                        (search detector (inRoom seed sensor points)).Targets.Count)

                Expect.isGreaterThan (found Statistic.Auto 4.0) (found Statistic.Cfar 6.0) "targets of 72"
            }

            test "a gate and a least speed leave other targets unlisted" {
                let sensor = line 32 1 1 128

                let frame =
                    inRoom 3 sensor (fun _ -> [ point 30.0 0.3 30.0; point 80.0 0.3 30.0; point 90.0 0.07 30.0 ])

                let detector =
                    FrameDetector.Create(
                        32,
                        1,
                        128,
                        hann,
                        radarOf sensor,
                        leastSpeed = 2.0,
                        gate = { Start = 50; End = 500 }
                    )
                    |> succeed

                let result = search detector frame

                Expect.equal
                    ([ for found in result.Targets -> found.PeakCell ], result.Tested)
                    ([ 80 ], 78)
                    "targets, and cells tested"
            }

            law 60 "on a frame of any small size, partly blank or constant, every figure is finite"
            <| fun (pulses: byte) (antennas: byte) (samples: byte) (kind: byte) (moving: bool) (adaptive: bool) ->
                let sensor =
                    line (2 + int pulses % 40) 1 (1 + int antennas % 3) (4 + int samples % 50)

                let frame =
                    simulate (Random(int kind)) sensor [ point 2.0 0.2 40.0 ]
                    |> Array.mapi (fun index x ->
                        [ x; Complex.One; (if index % 5 = 0 then x else Complex.Zero) ].[int kind % 3])

                let options =
                    { Detector.auto with
                        Statistic = (if adaptive then Statistic.Auto else Statistic.Cfar)
                        FalseAlarmRate = 1e-2
                    }

                let radar = radarOf sensor

                let detector =
                    FrameDetector.Create(
                        sensor.Pulses,
                        sensor.Antennas.Length,
                        sensor.Samples,
                        ?compression = (if kind % 2uy = 0uy then Some hann else None),
                        radar = radar,
                        options = options,
                        moving = moving
                    )
                    |> succeed

                match detector.Detect(ReadOnlySpan frame, none) with
                | Ok result ->
                    Expect.all
                        result.Targets
                        (fun found ->
                            Double.IsFinite(
                                found.SinrDb
                                + found.RangeMetres.Value
                                + found.Frequency.Value
                                + defaultArg found.AngleDegrees 0.0
                            ))
                        "targets"
                | Error error -> Expect.isTrue (error.Kind.IsNoNoiseFloor && kind % 3uy > 0uy) error.Message

            test "a wrong frame or size is refused, and a cancelled call stops" {
                let detector = FrameDetector.Create(8, 2, 16, hann) |> succeed
                let frame = simulate (Random 1) (line 8 1 2 16) []

                detector.Detect(ReadOnlySpan(Array.create 100 1s), none)
                |> expectError ErrorKind.InvalidShape [ "100 values"; "512" ]

                detector.Detect(ReadOnlySpan(Array.updateAt 50 (Complex(nan, 0.0)) frame), none)
                |> expectError ErrorKind.NotFinite [ "Sample 2 of pulse 1, antenna 1" ]

                FrameDetector.Create(2048, 1, 16)
                |> expectError ErrorKind.InvalidOption [ "1024" ]

                FrameDetector.Create(8, 1, 16, leastSpeed = 1.0)
                |> expectError ErrorKind.InvalidOption [ "carrier" ]

                FrameDetector.Create(8, 1, 16, options = Detector.defaults)
                |> expectError ErrorKind.InvalidOption [ "Auto or CFAR" ]

                Expect.throwsT<OperationCanceledException>
                    (fun () -> detector.Detect(ReadOnlySpan frame, CancellationToken true) |> ignore)
                    "cancelled"
            }
        ]
