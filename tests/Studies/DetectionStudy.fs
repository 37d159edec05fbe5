/// What does a map do for a detector near a 20 dB clutter edge?
module RadarClutter.Studies.DetectionStudy

open System.Collections.Generic
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.MonteCarlo

let private channels: int = 9
let private edge: int = 64
let private perSide: int = 16
let private rate: float = 1e-3

/// What the target would have over clutter and noise after an ideal filter, on either side of the edge.
let private outputRatioDb: float = 13.0

/// A false alarm is rare and cheap to look for, so it gets this many times the trials of a detection.
let private quietTrialsPerTrial: int = 50

/// Near the clutter's directions, far from them, and on one of them.
let private targets: (string * float) list =
    [ "near", 5.0; "far", -35.0; "inside", 0.0 ]

let private angles: float list = List.map snd targets

let private detectors: (string * Statistic) list =
    [ "AMF", Statistic.Amf; "Kelly", Statistic.Kelly; "ACE", Statistic.Ace ]

let private trainings: string list =
    [ "fixed window"; "map of this look"; "map of an earlier look"; "true region" ]

/// −1 is the last cell of the weak side, and 1 the first of the strong side.
let private distances: int list =
    [ -20; -16; -12; -8; -4; -2; -1; 1; 2; 4; 8; 12; 16; 20 ]

let private cellAt (distance: int) : int =
    if distance < 0 then
        edge + distance
    else
        edge + distance - 1

let private weak: Patch = Scene.patch edge 30.0
let private strong: Patch = Scene.patch edge 50.0
let private quiet: Scene = Scene.ofPatches [ weak; strong ]
let private mapper: Mapper = Mapper.create Options.defaults None |> Study.value

let private withTarget (angle: float) (distance: int) : Scene =
    let sources =
        CreateMatrix.DenseOfColumnArrays(Scene.sources channels (if distance < 0 then weak else strong))

    let covariance =
        sources.ConjugateTransposeAndMultiply sources
        + CreateMatrix.DenseIdentity<Complex> channels

    let steering = CreateVector.Dense(Steering.ofAngle channels angle |> Study.value)
    let gain = steering.ConjugateDotProduct(covariance.Solve steering).Real

    { quiet with
        Scatterers =
            [
                {
                    Cell = cellAt distance
                    AngleDegrees = angle
                    SignalToNoiseDb = outputRatioDb - 10.0 * log10 gain
                }
            ]
    }

let private steered: Map<float, Detector list> =
    Map
        [
            for angle in angles ->
                angle,
                [
                    for _, statistic in detectors ->
                        Steering.ofAngle channels angle
                        |> Result.bind (
                            Detector.create
                                { Detector.defaults with
                                    Statistic = statistic
                                    FalseAlarmRate = rate
                                }
                        )
                        |> Study.value
                ]
        ]

/// The training cells of a cell, in the order of `trainings`.
let private trainingCells (own: ClutterMap) (earlier: ClutterMap) (cell: int) : int[] list =
    let nearest (start: int) (stop: int) =
        ClutterMap.nearest (fun _ -> true) { Start = start; End = stop } (2 * perSide) 0 cell

    [
        nearest 0 (2 * edge)
        ClutterMap.trainingCells own (2 * perSide) 0 cell |> Study.value
        ClutterMap.trainingCells earlier (2 * perSide) 0 cell |> Study.value
        if cell < edge then
            nearest 0 edge
        else
            nearest edge (2 * edge)
    ]

let private bit (training: int) (detector: int) : int =
    1 <<< (training * detectors.Length + detector)

/// A bit for each training and detector that calls the cell a target. A cell that cannot be tested is a miss.
let private decisions (profile: Profile) (own: ClutterMap) (earlier: ClutterMap) (angle: float) (distance: int) : int =
    let known = Dictionary<int[], bool list> HashIdentity.Structural

    List.sum
        [
            for training, cells in List.indexed (trainingCells own earlier (cellAt distance)) do
                if not (known.ContainsKey cells) then
                    known[cells] <-
                        [
                            for detector in steered[angle] ->
                                (Detector.test detector profile cells (cellAt distance) |> Study.value)
                                    .Outcome.IsDetected
                        ]

                for detector, detected in List.indexed known[cells] do
                    if detected then
                        bit training detector
        ]

/// For each angle and distance, the decisions of every trial without a target and of every trial with one.
let private measure (settings: Settings) : Map<float * int, int[] * int[]> =
    let draw (name: string) (scene: Scene) (trial: int) =
        Scene.simulate (Trials.seedFor settings.Seed name) trial scene |> Study.value

    let mapOf (profile: Profile) =
        Mapper.map mapper profile |> Study.value

    let places = List.allPairs angles distances

    // Each trial's earlier look is another trial's own, so no map is used twice in one estimate.
    let maps =
        Trials.run (quietTrialsPerTrial * settings.Trials) (draw "quiet" quiet >> mapOf)

    let withoutTarget =
        Trials.run maps.Length (fun trial ->
            let profile, earlier = draw "quiet" quiet trial, maps[(trial + 1) % maps.Length]

            [|
                for angle, distance in places -> decisions profile maps[trial] earlier angle distance
            |])

    places
    |> List.mapi (fun place (angle, distance) ->
        let scene = withTarget angle distance

        let found =
            Trials.run settings.Trials (fun trial ->
                let profile = draw $"target {angle} {distance}" scene trial
                decisions profile (mapOf profile) maps[trial] angle distance)

        (angle, distance), (withoutTarget |> Array.map (Array.item place), found))
    |> Map

let private share (training: int) (detector: int) (outcomes: int[]) : Estimate =
    outcomes |> Estimate.share (fun bits -> bits &&& bit training detector <> 0)

let private charts (settings: Settings) (results: Map<float * int, int[] * int[]>) (name: string, angle: float) : unit =
    let chart (what: string) (ticks: Ticks) (pick: int[] * int[] -> int[]) =
        // A logarithmic axis would skip a count of zero, and draw the line across the gap.
        let shown (estimate: Estimate) =
            if ticks.IsLogarithmic && estimate.Value = 0.0 then
                { estimate with Value = estimate.High }
            else
                estimate

        let curves =
            [
                for training, label in List.indexed trainings ->
                    label,
                    [
                        for distance in distances ->
                            float distance, shown (share training 0 (pick results[angle, distance]))
                    ]
            ]

        let chart =
            Chart.create
                $"AMF, target at {angle}°"
                "cells from the edge; the clutter is 20 dB stronger on the right"
                what
                curves

        { chart with
            Subtitle = $"9 channels, 32 training cells, false-alarm rate {rate} asked; bands are 95%% intervals"
            YTicks = ticks
            Curves =
                chart.Curves
                |> List.map (fun curve ->
                    if curve.Label = "true region" then
                        { curve with Stroke = Stroke.Dashed }
                    else
                        curve)
        }

    Study.save settings $"detection-{name}-false-alarms" (chart "false-alarm rate" Ticks.Logarithmic fst)
    Study.save settings $"detection-{name}-probability" (chart "detection probability" Ticks.Probability snd)

let private rows (results: Map<float * int, int[] * int[]>) : string list list =
    [
        for angle in angles do
            for detector, (name, _) in List.indexed detectors do
                for training, label in List.indexed trainings do
                    let falseAlarms (distance: int) =
                        share training detector (fst results[angle, distance])

                    let found (training: int) (distance: int) =
                        (share training detector (snd results[angle, distance])).Value

                    let loss (distance: int) =
                        found (trainings.Length - 1) distance - found training distance

                    let noisiest, blindest =
                        List.maxBy (falseAlarms >> _.Value) distances, List.maxBy loss distances

                    [
                        $"{angle}°"
                        name
                        label
                        $"{Study.interval (1.0 / rate) (falseAlarms noisiest)} at {noisiest}"
                        $"{List.averageBy (found training) distances:F3}"
                        if loss blindest > 0.0 then
                            $"{loss blindest:F3} at {blindest}"
                        else
                            ""
                    ]
    ]

let study: Study =
    {
        Name = "detection"
        Summary = "False alarms and detections near a 20 dB edge, with and without a map"
        DefaultTrials = 500
        Run =
            fun settings ->
                let results = measure settings
                charts settings results (List.last targets)

                rows results
                |> Study.table
                    "The worst distance from the edge for each detector and training"
                    [
                        "target"
                        "detector"
                        "training"
                        "highest false-alarm rate over the asked"
                        "mean detection probability"
                        "largest loss against the true region"
                    ]
    }
