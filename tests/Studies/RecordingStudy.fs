/// Auto against CFAR on recorded clutter: the power that each needs for planted targets, at equal measured false alarms.
/// The recordings are in the folder `measured` under CLUTTER_TEST_DATA.
module RadarClutter.Studies.RecordingStudy

open System
open System.IO
open System.Numerics
open MathNet.Numerics.IntegralTransforms
open RadarClutter.Formats
open RadarClutter.Core
open RadarClutter.MonteCarlo
open RadarClutter.Studies.DetectorTrials

/// The share of tests that are alarms, once each detector's asked rate is set for it.
let private measured: float = 1e-3

/// A recording, and whether a cell of a look is free of the targets that are known to be there (model-labelled).
let private recordings: (string * string * ReadOptions * (int -> int -> bool)) list =
    let everywhere (_: int) (_: int) = true
    let cube = ReadOptions(Axes = "look,channel,range")
    let chip = ReadOptions(Axes = "channel,range", Dwell = 4)

    let besideVehicle (look: int) (cell: int) =
        look < 10 || look > 21 || cell < 20 || cell > 88

    let sweeps (slice: string) =
        ReadOptions(
            Axes = "look,look,channel,range",
            Slice = slice,
            Dwell = 16,
            Compression = RadarClutter.RangeCompression.Fft()
        )

    [
        "RADARSAT-1, sea", "english-bay.npy", ReadOptions(Axes = "look,channel,range", Slice = "28:,:,:480"), everywhere
        "RADARSAT-1, coast and city",
        "english-bay.npy",
        ReadOptions(Axes = "look,channel,range", Slice = ":,:,420:"),
        everywhere
        "UAVSAR, San Andreas", "san-andreas.npy", cube, everywhere
        "UAVSAR, Winnipeg",
        "uavsar-winnipeg.h5",
        ReadOptions(
            Variable = "science/LSAR/SLC/swaths/frequencyA/HH",
            Reshape = "25,10,250",
            Axes = "look,channel,range",
            Slice = ":,:,1:"
        ),
        everywhere
        "MSTAR, grass by the T-72", "mstar-t72.npy", chip, besideVehicle
        "MSTAR, grass by the BMP-2", "mstar-bmp2.npy", chip, besideVehicle
        "Mountain Top, a jammer",
        "mountain-top-stap3001.mat",
        ReadOptions(Variable = "cpi1", Reshape = "16,404,14", Axes = "look,range,channel"),
        everywhere
        "Gotcha, a car park",
        "gotcha-az001.mat",
        ReadOptions(
            Variable = "data.fp",
            Axes = "range,channel",
            Dwell = 9,
            Compression = RadarClutter.RangeCompression.Fft()
        ),
        everywhere
        "OpenRadar, mmWave",
        "mmwave-range.npy",
        ReadOptions(Reshape = "16,8,8,128", Axes = "look,channel,look,range"),
        fun _ cell -> cell > 3 && cell < 125 && (cell < 57 || cell > 76) && abs (cell - 107) > 2
        "Infineon, a quiet room", "infineon-still/radar.npy", sweeps ":8", (fun _ cell -> cell > 6)
    ]

let private read (path: string) (options: ReadOptions) : Profile[] =
    use data = RadarFile.Open(path, options)

    [|
        for look in data.Looks ->
            let samples =
                Array.concat
                    [
                        for cell in look.Cells.Start .. look.Cells.End - 1 -> look.Snapshot(cell).ToArray()
                    ]

            Profile.ofSamples look.Channels 0 (ReadOnlySpan samples) |> Study.value
    |]

/// The spread of a point along range, with a peak of 1: the taps whose correlation is that of the look's speckle.
let private pointResponse (profiles: Profile[]) : Complex[] =
    let length = profiles[0].Cells.Length
    let spectrum = Array.zeroCreate<Complex> length

    for profile in profiles do
        for channel in 0 .. profile.Channels - 1 do
            // Differences between channels leave out what is still, and phases alone the texture.
            let line =
                Array.init length (fun cell ->
                    profile.Snapshot(cell).[channel]
                    - profile.Snapshot(cell).[(channel + 1) % profile.Channels])

            let level (cell: int) =
                sqrt (
                    line[max 0 (cell - 8) .. cell + 8]
                    |> Array.averageBy (fun x -> x.Magnitude ** 2.0)
                )

            let levelled = line |> Array.mapi (fun cell x -> x / (level cell + 1e-300))
            Fourier.Forward levelled

            levelled
            |> Array.iteri (fun k x -> spectrum[k] <- spectrum[k] + x.Magnitude ** 2.0)

    let taps = Array.map Complex.Sqrt spectrum
    Fourier.Inverse taps
    Array.init 7 (fun index -> taps[(index - 3 + length) % length] / taps[0])

/// A point at a random cell and Doppler, so many dB over the mean power of a sample in the 33 cells around it.
let private planted
    (random: Random)
    (taps: Complex[])
    (isFree: int -> bool)
    (db: float)
    (profile: Profile)
    : Profile * int * float =
    let cells, channels = profile.Cells.Length, profile.Channels

    let cell, frequency =
        random.GetItems(Array.filter isFree [| 3 .. cells - 4 |], 1).[0], random.NextDouble() - 0.5

    let samples = profile.Snapshots(profile.Cells).ToArray()

    let around =
        samples[max 0 (cell - 16) * channels .. min cells (cell + 17) * channels - 1]

    let size =
        sqrt (
            10.0 ** (db / 10.0)
            * Array.averageBy (fun (x: Complex) -> x.Magnitude ** 2.0) around
        )

    let phase = random.NextDouble()

    for index, tap in Array.indexed taps do
        for channel in 0 .. channels - 1 do
            let place = (cell + index - 3) * channels + channel

            samples[place] <-
                samples[place]
                + tap
                  * Complex.FromPolarCoordinates(size, Math.Tau * (phase + frequency * float channel))

    Profile.ofSamples channels 0 (ReadOnlySpan samples) |> Study.value, cell, frequency

let private row
    (settings: Settings)
    (folder: string)
    (name: string, file: string, options: ReadOptions, isFree: int -> int -> bool)
    : string list =
    let profiles = read (Path.Join(folder, file)) options
    let channels, taps = profiles[0].Channels, pointResponse profiles

    let tests =
        channels
        * Seq.length (
            seq {
                for look in 0 .. profiles.Length - 1 do
                    yield! Seq.filter (isFree look) (seq { 0 .. profiles[0].Cells.Length - 1 })
            }
        )

    let at (statistic: Statistic) (rate: float) =
        detector statistic rate 0 (SteeringBank.ofDopplerBins channels channels)

    let alarms (statistic: Statistic) (rate: float) =
        let one = at statistic rate

        let counts =
            Trials.run profiles.Length (fun look ->
                (find one profiles[look]).Detections
                |> Seq.filter (fun test -> isFree look test.Cell)
                |> Seq.length)

        float (Array.sum counts) / float tests

    let needed (statistic: Statistic) =
        let halve (low: float, high: float) (_: int) =
            let middle = sqrt (low * high)

            if alarms statistic middle > measured then
                low, middle
            else
                middle, high

        let one = at statistic (fst (List.fold halve (1e-12, 0.1) [ 1..9 ]))

        let share (db: float) =
            Trials.run settings.Trials (fun trial ->
                let look = trial % profiles.Length

                let profile, cell, frequency =
                    planted (Random(int settings.Seed * 100003 + trial)) taps (isFree look) db profiles[look]

                (find one profile).Detections
                |> Seq.exists (fun test ->
                    test.Cell = cell
                    && abs (Aims.wrapped (one.Bank.Frequency(test.Bin).Value - frequency))
                       * float channels
                        <
                        1.0))
            |> Estimate.share id
            |> _.Value

        halfway -60.0 40.0 share

    let auto, cfar = needed Statistic.Auto, needed Statistic.Cfar

    [
        name
        $"{alarms Statistic.Auto measured / measured:F1} / {alarms Statistic.Cfar measured / measured:F1}"
        $"{auto:F1} / {cfar:F1}"
        $"{cfar - auto:F1}"
    ]

let study: Study =
    {
        Name = "recordings"
        Summary = "The power that Auto and CFAR need in recorded clutter, at equal measured false alarms"
        DefaultTrials = 400
        Run =
            fun settings ->
                match Environment.GetEnvironmentVariable "CLUTTER_TEST_DATA" with
                | null -> eprintfn "Set CLUTTER_TEST_DATA to the folder that holds the recordings."
                | root ->
                    recordings
                    |> Seq.map (row settings (Path.Join(root, "measured")))
                    |> Study.table
                        "Auto / CFAR: alarms over the asked 1e-3, and the dB over the local power that finds half of the targets at a measured 1e-3"
                        [ "recording"; "alarms"; "power, dB"; "Auto's gain, dB" ]
    }
