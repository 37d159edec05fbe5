/// Do the detectors hold their rates on the named scenes, what does Auto lose with few cells, and is a target listed once?
/// Every detector trains on the default map of the same look.
module RadarClutter.Studies.DetectorStudy

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.MonteCarlo
open RadarClutter.Studies.DetectorTrials

let private plain: DopplerScene = DopplerScene.plain

let private responses: (string * DopplerScene) list =
    [
        "Hann", { plain with HannWeighted = true }
        "twice oversampled", { plain with Oversampling = 2.0 }
        "Hann, padded twice",
        { plain with
            HannWeighted = true
            Oversampling = 2.0
        }
        "Hann, padded four times",
        { plain with
            HannWeighted = true
            Oversampling = 4.0
        }
    ]

let private correlated (settings: Settings) (name: string, scene: DopplerScene) : string list =
    let rate (statistic: Statistic) (guard: int) =
        find (detector statistic 1e-3 guard (SteeringBank.ofDopplerBins 8 8))
        |> looks settings name (settings.Trials / 10) scene
        |> overAsked 1e-3 [ 0..7 ]

    let found (sinrDb: float) =
        find (detector Statistic.Amf 1e-3 0 (SteeringBank.ofFrequencies 8 [| 0.3 |]))
        >> isDetected 150
        |> looks settings name settings.Trials (withTargets [ 150 ] 0.3 sinrDb { scene with Cells = 300 })
        |> Estimate.share id

    [
        name
        for statistic in [ Statistic.Amf; Statistic.Kelly; Statistic.Ace; Statistic.Cfar ] do
            $"{rate statistic 0:F2} / {rate statistic 4:F2}"
        $"{(found 16.0).Value:F3} / {(found 30.0).Value:F3}"
    ]

/// Inside the clutter's Doppler, beside it, and far from it: two bins each.
let private spread (channels: int) (rate: float) : Detector =
    detector Statistic.Auto rate 0 (SteeringBank.ofFrequencies channels [| 0.1; 0.15; 0.25; 0.3; 0.45; 0.6 |])

let private rates (settings: Settings) (name: string, scene: DopplerScene) : string list =
    let scenes = [ scene; DopplerScene.withSteps 15.0 0.0 scene ]

    let results =
        [
            for one in scenes -> looks settings name settings.Trials one (find (spread 8 1e-3))
        ]

    let rare (one: DopplerScene) =
        looks settings name (10 * settings.Trials) one (find (spread 8 1e-6))
        |> overAsked 1e-6 [ 0..5 ]

    let both (figures: float list) =
        figures |> List.map (fun figure -> $"{figure:F2}") |> String.concat " / "

    [
        name
        for bins in [ [ 0; 1 ]; [ 2; 3 ]; [ 4; 5 ] ] do
            both (List.map (overAsked 1e-3 bins) results)
        both (List.map rare scenes)
        $"{Array.concat results
           |> Array.averageBy (fun result -> float result.Tested / float scene.Cells):F4}"
    ]

let private harder (settings: Settings) (name: string, scene: HarderScene) : string list =
    let over (rate: float) (count: int) =
        let auto = detector Statistic.Auto rate 0 (SteeringBank.ofDopplerBins 8 8)

        Trials.run count (fun look ->
            HarderScene.simulate (Trials.seedFor settings.Seed name) look scene
            |> Study.value
            |> find auto)
        |> overAsked rate [ 0..7 ]

    [
        name
        $"{over 1e-3 (settings.Trials / 2):F2}"
        $"{over 1e-5 (2 * settings.Trials):F2}"
    ]

let private fewCells (settings: Settings) (channels: int, cells: int) : string list =
    let name = $"{channels} channels, {cells} cells"

    let scene =
        { plain with
            Channels = channels
            Cells = cells
            ClutterToNoiseDb = 30.0
            SpectralWidth = 0.02
        }

    let auto =
        detector Statistic.Auto 1e-3 0 (SteeringBank.ofFrequencies channels [| 0.3 |])

    let share (sinrDb: float) =
        (looks
            settings
            name
            settings.Trials
            (withTargets [ cells / 2 ] 0.3 sinrDb scene)
            (find auto >> isDetected (cells / 2))
         |> Estimate.share id)
            .Value

    let quiet =
        looks settings name (100 * settings.Trials / cells) scene (find (spread channels 1e-3))

    [
        name
        $"{lossDb share:F2}"
        $"{overAsked 1e-3 [ 0..5 ] quiet:F2}"
        quiet[0].Choices[0].Estimate
    ]

/// A strip of 20 cells, whose clutter is 15 dB weaker than that on each side, through 32 looks of 64 channels. Every
/// fourth look has a target in the strip's middle.
let private strip (settings: Settings) : string list =
    let side (start: int) : ClutterChange =
        {
            Cells = { Start = start; End = start + 60 }
            StepDb = 15.0
            DopplerShift = 0.0
        }

    let scene =
        { plain with
            Channels = 64
            Cells = 140
            ClutterToNoiseDb = 30.0
            SpectralWidth = 0.02
            Changes = [ side 0; side 80 ]
        }

    let mapper = Mapper.create Options.defaults None |> Study.value
    let seed = Trials.seedFor settings.Seed "strip"

    let scans (auto: Detector) (withTarget: DopplerScene) =
        Trials.run (max 1 (settings.Trials / 40)) (fun trial ->
            let profiles =
                Array.init 32 (fun look ->
                    DopplerScene.simulate seed (32 * trial + look) (if look % 4 = 1 then withTarget else scene)
                    |> Study.value)

            ScanMap.join mapper false profiles
            |> Result.bind (fun map -> ScanDetection.detect auto map profiles)
            |> Study.value
            |> Array.choose id)
        |> Array.concat

    let share (sinrDb: float) =
        scans
            (detector Statistic.Auto 1e-3 0 (SteeringBank.ofFrequencies 64 [| 0.3 |]))
            (withTargets [ 70 ] 0.3 sinrDb scene)
        |> Array.chunkBySize 4
        |> Array.averageBy (fun four -> if isDetected 70 four[1] then 1.0 else 0.0)

    let quiet = scans (spread 64 1e-3) scene
    let choice = quiet[0].Choices |> Seq.find (fun choice -> choice.Cells.End > 70)

    [
        "64 channels, a strip of 20 cells in joined looks"
        $"{lossDb share:F2}"
        $"{overAsked 1e-3 [ 0..5 ] quiet:F2}"
        choice.Estimate
    ]

let private listed (settings: Settings) (name: string, scene: DopplerScene) : string list =
    let auto = detector Statistic.Auto 1e-6 0 (SteeringBank.ofDopplerBins 8 8)

    let entries (target: DopplerTarget) =
        let isNear (found: Target) =
            abs (found.PeakCell - target.Cells.Start) < 60

        looks
            settings
            $"{name} {target.Frequency}"
            (settings.Trials / 8)
            { scene with Targets = [ target ] }
            (fun profile -> (find auto profile).Targets |> Seq.filter isNear |> Seq.length)

    let target (length: int) (bin: int) =
        { (withTargets [ 0 ] ((float bin + 0.5) / 8.0) 30.0 scene).Targets.Head with
            Cells =
                {
                    Start = 400 + bin
                    End = 400 + bin + length
                }
        }

    let shares (length: int) =
        let counts = Array.collect (target length >> entries) [| 0..7 |]
        $"{(Estimate.share ((<>) 0) counts).Value:F3} / {(Estimate.share ((=) 1) counts).Value:F3}"

    name :: List.map shares [ 1; 4; 10; 30 ]

/// The power, in dB over the noise, that is this SINR at a frequency in clutter of the scene's mean power.
let private powerFor (sinrDb: float) (frequency: float) (scene: DopplerScene) : float =
    let tone (cycles: float) (lag: int) =
        Complex.FromPolarCoordinates(1.0, Math.Tau * cycles * float lag)

    let entry (m: int) (n: int) =
        tone scene.Frequency (m - n)
        * (10.0 ** (scene.ClutterToNoiseDb / 10.0)
           * exp (-2.0 * (Math.PI * scene.SpectralWidth * float (m - n)) ** 2.0))
        + (if m = n then 1.0 else 0.0)

    let steering = CreateVector.Dense(Array.init scene.Channels (tone frequency))

    let filter =
        CreateMatrix.Dense(scene.Channels, scene.Channels, entry).Solve steering

    sinrDb - 10.0 * log10 (steering.ConjugateDotProduct filter).Real

/// Targets at the clutter's own Doppler, which only their power tells from a peak of the texture.
let private extended (settings: Settings) (name: string, scene: DopplerScene) : string list =
    let share (length: int) (statistic: Statistic) =
        let target: DopplerTarget =
            {
                Cells = { Start = 400; End = 400 + length }
                Frequency = scene.Frequency
                Strength = TargetStrength.PowerDb(powerFor 30.0 scene.Frequency scene)
            }

        let isFound (result: DetectionResult) =
            Seq.exists (fun cell -> isDetected cell result) (seq { 400 .. 399 + length })

        find (detector statistic 1e-6 0 (SteeringBank.ofFrequencies 8 [| scene.Frequency |]))
        >> isFound
        |> looks settings name settings.Trials { scene with Targets = [ target ] }
        |> Estimate.share id

    name
    :: [
        for length in [ 4; 10; 30 ] ->
            $"{(share length Statistic.Amf).Value:F3} / {(share length Statistic.Auto).Value:F3}"
    ]

let private run (settings: Settings) : unit =
    responses
    |> Seq.map (correlated settings)
    |> Study.table
        "Classical detectors: the false-alarm rate over the asked 1e-3, without / with 4 guard cells; and AMF's detections"
        [ "range response"; "AMF"; "Kelly"; "ACE"; "CFAR"; "found at 16 / 30 dB" ]

    DopplerScene.named
    |> Seq.map (rates settings)
    |> Study.table
        "Auto: the false-alarm rate over the asked one, without / with 15 dB steps"
        [
            "scene"
            "inside, 1e-3"
            "beside, 1e-3"
            "far, 1e-3"
            "all three, 1e-6"
            "cells tested"
        ]

    HarderScene.named
    |> Seq.map (harder settings)
    |> Study.table "Auto in harder clutter: the false-alarm rate over the asked one" [ "scene"; "1e-3"; "1e-5" ]

    seq {
        yield! Seq.map (fewCells settings) [ 16, 400; 16, 17; 64, 33 ]
        strip settings
    }
    |> Study.table
        "Auto with few cells, against a filter that knows the covariance"
        [ "profile"; "loss, dB"; "rate over the asked"; "estimate in the first look" ]

    DopplerScene.named @ responses
    |> Seq.map (listed settings)
    |> Study.table
        "A target of 30 dB in its best cell, half a bin off, in each of 8 bins: the share that is listed / listed once"
        [ "scene"; "1 cell"; "4 cells"; "10 cells"; "30 cells" ]

    DopplerScene.named
    |> Seq.filter (fun (name, _) -> name = "plain" || name.EndsWith "texture")
    |> Seq.map (extended settings)
    |> Study.table
        "A target of 30 dB in each cell over the mean clutter, at its Doppler: the share that AMF / Auto detect"
        [ "scene"; "4 cells"; "10 cells"; "30 cells" ]

let study: Study =
    {
        Name = "detectors"
        Summary = "The detectors' rates, losses and target lists on the named scenes"
        DefaultTrials = 400
        Run = run
    }
