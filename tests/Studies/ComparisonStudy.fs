/// Auto against what is usual: AMF on a fixed window, and a Doppler FFT with cell-averaging CFAR.
module RadarClutter.Studies.ComparisonStudy

open RadarClutter.Core
open RadarClutter.Studies.DetectorTrials

let private rate: float = 1e-3

/// The usual window: 16 training cells a side, beyond 2 guard cells.
let private window (profile: Profile) (cell: int) : int[] =
    [| max 0 (cell - 18) .. min (profile.Cells.End - 1) (cell + 18) |]
    |> Array.filter (fun other -> abs (other - cell) > 2)

/// Gives the statistic over its threshold in some cells of a profile.
type private Contender = Profile -> int[] -> float[]

let private ratio (test: CellTest) : float =
    Option.map2 (/) test.Statistic test.Threshold |> Option.defaultValue 0.0

let private mapped (statistic: Statistic) (frequency: float) : Contender =
    let detector =
        detector statistic rate 0 (SteeringBank.ofFrequencies 8 [| frequency |])

    fun profile cells ->
        let found =
            dict [ for test in (find detector profile).Detections -> test.Cell, ratio test ]

        cells
        |> Array.map (fun cell -> if found.ContainsKey cell then found[cell] else 0.0)

let private fixedAmf (frequency: float) : Contender =
    let detector =
        detector Statistic.Amf rate 0 (SteeringBank.ofFrequencies 8 [| frequency |])

    fun profile ->
        Array.map (fun cell ->
            Detector.test detector profile (window profile cell) cell
            |> Study.value
            |> ratio)

let private planted: int[] = [| 60..100..960 |]

/// The rate over the asked one, and the loss once the threshold is raised as far as the true rate needs.
let private measure
    (settings: Settings)
    (name: string)
    (scene: DopplerScene)
    (frequency: float)
    (contender: Contender)
    : string =
    let ratios (looksOf: DopplerScene) (cells: int[]) =
        looks settings name settings.Trials looksOf (fun profile -> contender profile cells)
        |> Array.concat

    let quiet = ratios scene [| 0 .. scene.Cells - 1 |] |> Array.sortDescending
    let threshold = max 1.0 quiet[int (rate * float quiet.Length)]

    let above (level: float) (values: float[]) =
        values |> Array.averageBy (fun value -> if value > level then 1.0 else 0.0)

    let loss =
        lossDb (fun sinrDb ->
            ratios (withTargets (List.ofArray planted) frequency sinrDb scene) planted
            |> above threshold)

    $"{above 1.0 quiet / rate:F1} / {loss:F1}"

let private rows (settings: Settings) : seq<string list> =
    seq {
        for name, scene in
            DopplerScene.named
            @ [ "plain with steps", DopplerScene.withSteps 15.0 0.0 DopplerScene.plain ] ->
            [
                name
                for frequency in [ 0.1; 0.3; 0.6 ] do
                    for contender in [ mapped Statistic.Auto; fixedAmf; mapped Statistic.Cfar ] do
                        measure settings name scene frequency (contender frequency)
            ]
    }

let study: Study =
    {
        Name = "comparison"
        Summary = "Auto, AMF on a fixed window, and a Doppler FFT with cell-averaging CFAR"
        DefaultTrials = 100
        Run =
            rows
            >> Study.table
                "The false-alarm rate over the asked 1e-3 / the loss in dB at the true rate"
                [
                    "scene"
                    for place in [ "inside"; "beside"; "far" ] do
                        for name in [ "Auto"; "AMF"; "CFAR" ] do
                            $"{name}, {place}"
                ]
    }
