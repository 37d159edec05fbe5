/// Frames of a room: the rates of Auto and CFAR, and the power that each needs at equal measured false alarms.
module RadarClutter.Studies.FrameStudy

open System
open System.Numerics
open System.Threading
open RadarClutter.Core
open RadarClutter.FrameScenes
open RadarClutter.MonteCarlo

let private sensor: Sensor = line 64 2 4 128

let private known: Radar =
    Radar.Create(
        antennas =
            [
                for place, delay, _ in sensor.Antennas -> { X = place; Y = 0.0; Delay = delay }
            ]
    )
    |> Study.value

let private search (statistic: Statistic, radar: Radar) (rate: float) (frame: Complex[]) : DetectionResult =
    let options =
        { Detector.auto with
            Statistic = statistic
            FalseAlarmRate = rate
        }

    let detector =
        FrameDetector.Create(64, 8, 128, Compression.RangeFft Taper.Hann, radar, options, true)
        |> Study.value

    detector.Detect(ReadOnlySpan frame, CancellationToken.None) |> Study.value

/// The false alarms are measured at this rate, in the cells and bins where the targets are planted.
let private measured: float = 1e-3

/// A name, the clutter beside the room, the cells and the Dopplers of the targets.
let private places: (string * (Random -> Point list) * (int * int) * (float * float)) list =
    [
        "a room", (fun _ -> []), (4, 124), (0.05, 0.5)
        "within two bins of zero Doppler", (fun _ -> []), (4, 124), (0.5 / 64.0, 2.0 / 64.0)
        "in 50 cells of foliage, beside its spectrum",
        (fun random -> windblown random 64 70 120 0.02 30.0),
        (70, 120),
        (0.06, 0.12)
        "in that foliage, within its spectrum",
        (fun random -> windblown random 64 70 120 0.02 30.0),
        (70, 120),
        (0.5 / 64.0, 0.06)
    ]

let private row
    (settings: Settings)
    (name: string, clutter: Random -> Point list, (first: int, stop: int), (slowest: float, fastest: float))
    : string list =
    let seed = int (Trials.seedFor settings.Seed name % 1000000L)

    let frames =
        Trials.run settings.Trials (fun trial ->
            let random = Random(seed + trial)
            simulate random sensor (room random 128 @ clutter random))

    let bins =
        [ 1..63 ]
        |> List.filter (fun bin ->
            abs (Aims.wrapped (float bin / 64.0)) >= slowest
            && abs (Aims.wrapped (float bin / 64.0)) <= fastest)

    let alarms (contender: Statistic * Radar) (rate: float) =
        let inPlace (test: CellTest) =
            test.Cell >= first && test.Cell < stop && List.contains test.Bin bins

        let counts =
            Trials.run frames.Length (fun trial ->
                (search contender rate frames[trial]).Detections
                |> Seq.filter inPlace
                |> Seq.length)

        float (Array.sum counts) / float (frames.Length * bins.Length * (stop - first))

    let measure (contender: Statistic * Radar) =
        let halve (low: float, high: float) (_: int) =
            let middle = sqrt (low * high)

            if alarms contender middle > measured then
                low, middle
            else
                middle, high

        let rate = fst (List.fold halve (1e-12, 0.01) [ 1..7 ])

        let share (db: float) =
            Trials.run frames.Length (fun trial ->
                let random = Random(seed - 1 - trial)

                let points =
                    [
                        for cell in first + 3 .. (stop - first) / 2 .. stop - 4 ->
                            let frequency =
                                (slowest + (fastest - slowest) * random.NextDouble())
                                * float (2 * random.Next 2 - 1)

                            { point (float cell + 20.0 * random.NextDouble()) frequency db with
                                Degrees = 100.0 * random.NextDouble() - 50.0
                            }
                    ]

                let found =
                    (search contender rate (add random sensor points (Array.copy frames[trial]))).Detections

                points
                |> List.averageBy (fun one ->
                    let holds (test: CellTest) =
                        abs (float test.Cell - one.Cell) < 1.0
                        && abs (Aims.wrapped (float test.Bin / 64.0 - one.Frequency)) < 1.0 / 64.0

                    if Seq.exists holds found then 1.0 else 0.0))
            |> Array.average

        $"{DetectorTrials.halfway -6.0 42.0 share:F1} ({alarms contender measured / measured:F1})"

    name
    :: List.map
        measure
        [
            Statistic.Auto, known
            Statistic.Auto, Radar.Unknown
            Statistic.Cfar, Radar.Unknown
        ]

let study: Study =
    {
        Name = "frames"
        Summary = "The power that Auto and CFAR need in frames of a room, at equal measured false alarms"
        DefaultTrials = 100
        Run =
            fun settings ->
                Seq.map (row settings) places
                |> Study.table
                    "The dB in one antenna that finds half of the movers at a measured 1e-3 (and the alarms over an asked 1e-3)"
                    [ "where"; "Auto, known places"; "Auto, unknown phases"; "CFAR" ]
    }
