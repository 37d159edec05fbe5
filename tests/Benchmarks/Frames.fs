/// Raw int16 frames of a room, from the words to the targets on one thread, against NumPy's plain chain. See chain.py.
module RadarClutter.Benchmarks.Frames

open System
open System.Numerics
open System.Threading
open RadarClutter
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

/// A room with three movers, seen by two transmitters and four receivers.
let private room (pulses: int) : FrameScenes.Sensor * int16[] =
    let random, sensor = Random 1, FrameScenes.line pulses 2 4 256

    let movers =
        [
            for cell, frequency, degrees in [ 40.3, 0.11, 20.0; 90.6, -0.23, -35.0; 170.0, 0.37, 5.0 ] ->
                { FrameScenes.point cell frequency 25.0 with
                    Degrees = degrees
                }
        ]

    sensor,
    FrameScenes.room random sensor.Samples @ movers
    |> FrameScenes.simulate random sensor
    |> FrameScenes.digitise 16.0

let private search
    (sensor: FrameScenes.Sensor, words: int16[])
    (statistic: Statistic)
    (moving: bool)
    (placed: bool)
    : unit -> DetectionResult =
    let antennas: Antenna list =
        [
            for x, delay, _ in (if placed then sensor.Antennas else [||]) -> { X = x; Y = 0.0; Delay = delay }
        ]

    let detector =
        FrameDetector.Create(
            sensor.Pulses,
            sensor.Antennas.Length,
            sensor.Samples,
            Compression.RangeFft Taper.Hann,
            Radar.Create(antennas = antennas) |> succeed,
            { Detector.auto with
                Statistic = statistic
            },
            moving
        )
        |> succeed

    fun () -> detector.Detect(ReadOnlySpan words, CancellationToken.None) |> succeed

let private chain (sensor: FrameScenes.Sensor, words: int16[]) : NumPy =
    let samples =
        Array.init (words.Length / 2) (fun k -> Complex(float words[2 * k], float words[2 * k + 1]))

    new NumPy("chain.py", [ sensor.Pulses; sensor.Antennas.Length; sensor.Samples ], samples)

let private kilobytes (work: unit -> DetectionResult) : string =
    $"{float (Timing.allocated work) / 1e3:F0}"

let private detectors () : unit =
    let frame = room 128
    use numpy = chain frame

    let cases =
        [
            for name, statistic in [ "Auto", Statistic.Auto; "CFAR", Statistic.Cfar ] do
                for moving, placed in List.allPairs [ true; false ] [ true; false ] ->
                    [
                        name
                        (if moving then "movers" else "all")
                        (if placed then "known" else "unknown")
                    ],
                    search frame statistic moving placed
        ]

    let times = Timing.race 12.0 (numpy.Time :: List.map (snd >> Timing.timed) cases)

    Markdown.header
        [
            "128 x 8 x 256"
            "sought"
            "antenna positions"
            "time"
            "times as fast"
            "kB allocated"
            "targets"
        ]

    Markdown.row
        [
            "NumPy's plain chain"
            "movers"
            "unknown"
            Timing.show times.Head
            "1"
            ""
            ""
        ]

    for (names, work), time in List.zip cases times.Tail do
        Markdown.row (
            names
            @ [
                Timing.show time
                Markdown.ratio times.Head time
                kilobytes work
                string (work ()).Targets.Count
            ]
        )

/// Movers, with known positions. A cost of P log P would keep the last column level.
let private growth () : unit =
    Markdown.header
        [
            "pulses P"
            "NumPy's plain chain"
            "CFAR, times as fast"
            "Auto, times as fast"
            "Auto's kB allocated"
            "Auto's time over P log₂ P"
        ]

    for pulses in [ 64; 128; 256; 512; 1024 ] do
        let frame = room pulses
        use numpy = chain frame

        let cfar, auto =
            search frame Statistic.Cfar true true, search frame Statistic.Auto true true

        let times = Timing.race 2.0 [ numpy.Time; Timing.timed cfar; Timing.timed auto ]

        Markdown.row
            [
                string pulses
                Timing.show times.Head
                yield! times.Tail |> List.map (Markdown.ratio times.Head)
                kilobytes auto
                Timing.show (List.last times / (float pulses * Math.Log2(float pulses)))
            ]

let run () : unit =
    detectors ()
    growth ()
