/// Do the detectors' thresholds give the false-alarm rate that was asked, in homogeneous clutter?
module RadarClutter.Studies.ThresholdStudy

open RadarClutter.Core
open RadarClutter.MonteCarlo

let private rates: float list = [ 1e-2; 1e-3 ]

/// The measured rate over the asked one, for each detector and rate, from independent draws of K + 1 cells.
let private row (settings: Settings) (channels: int, cells: int) : string list =
    let steering = Steering.ofAngle channels 5.0 |> Study.value
    let seed = Trials.seedFor settings.Seed $"thresholds {channels} {cells}"

    let scene =
        { Scene.ofPatches [ Scene.patch (cells + 1) 30.0 ] with
            Channels = channels
        }

    let whitened =
        Trials.run settings.Trials (fun trial ->
            let profile = Scene.simulate seed trial scene |> Study.value
            (Statistic.whiten steering profile { Exponent = 0 } [| 1..cells |] 0).Value)

    [
        string channels
        string cells
        for statistic in [ Statistic.Amf; Statistic.Kelly; Statistic.Ace ] do
            for rate in rates do
                let threshold = Threshold.find statistic rate channels cells

                whitened
                |> Estimate.share (fun white -> Statistic.value statistic cells white > threshold)
                |> Study.interval (1.0 / rate)
    ]

let study: Study =
    {
        Name = "thresholds"
        Summary = "The detectors' false-alarm rates in homogeneous clutter"
        DefaultTrials = 400_000
        Run =
            fun settings ->
                [ 2, 4; 9, 9; 9, 14; 9, 32; 16, 32 ]
                |> Seq.map (row settings)
                |> Study.table
                    "Measured false-alarm rate over the asked one, with its 95% interval"
                    [
                        "channels"
                        "training cells"
                        for name in [ "AMF"; "Kelly"; "ACE" ] do
                            for rate in rates do
                                $"{name}, {rate}"
                    ]
    }
