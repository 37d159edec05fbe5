/// Do the detectors' thresholds give the false-alarm rate that was asked, in homogeneous clutter?
module RadarClutter.Studies.ThresholdStudy

open RadarClutter.Core
open RadarClutter.MonteCarlo

let private rates: float list = [ 1e-2; 1e-3 ]

/// The last three break what the thresholds assume.
let private scenes: (string * Scene) list =
    let patch = Scene.patch 33 30.0

    [
        for channels, cells in [ 2, 4; 9, 9; 9, 14; 9, 32; 16, 32 ] do
            "Gaussian",
            { Scene.ofPatches [ { patch with Cells = cells + 1 } ] with
                Channels = channels
            }
        for channels in [ 3; 9 ] do
            "K-distributed, shape 1",
            { Scene.ofPatches [ { patch with TextureShape = Some 1.0 } ] with
                Channels = channels
            }
        "neighbours correlate at 0.6",
        { Scene.ofPatches [ patch ] with
            NeighbourCorrelation = 0.6
        }
    ]

/// The measured rate over the asked one, for each detector and rate, from independent draws of K + 1 cells.
let private row (settings: Settings) (name: string, scene: Scene) : string list =
    let channels, cells = scene.Channels, scene.Patches.Head.Cells - 1
    let steering = Steering.ofAngle channels 5.0 |> Study.value
    let seed = Trials.seedFor settings.Seed $"thresholds {name} {channels} {cells}"
    let tested = cells / 2
    let training = Array.except [ tested ] [| 0..cells |]

    let profileOf (trial: int) =
        Scene.simulate seed trial scene |> Study.value

    [
        name
        string channels
        string cells
        for statistic in [ Statistic.Amf; Statistic.Kelly; Statistic.Ace ] do
            let detector =
                Detector.create
                    { Detector.defaults with
                        Statistic = statistic
                    }
                    steering
                |> Study.value

            let values =
                Trials.run settings.Trials (fun trial ->
                    (Detector.test detector (profileOf trial) training tested |> Study.value).Statistic.Value)

            for rate in rates do
                let threshold = Threshold.find statistic rate channels (float cells)

                values
                |> Estimate.share (fun value -> value > threshold)
                |> Study.interval (1.0 / rate)
    ]

let study: Study =
    {
        Name = "thresholds"
        Summary = "The detectors' false-alarm rates in homogeneous clutter"
        DefaultTrials = 200_000
        Run =
            fun settings ->
                scenes
                |> Seq.map (row settings)
                |> Study.table
                    "Measured false-alarm rate over the asked one, with its 95% interval"
                    [
                        "clutter"
                        "channels"
                        "training cells"
                        for name in [ "AMF"; "Kelly"; "ACE" ] do
                            for rate in rates do
                                $"{name}, {rate}"
                    ]
    }
