/// What the studies of detectors share: seeded looks, planted targets, and the loss against an ideal filter.
module RadarClutter.Studies.DetectorTrials

open RadarClutter.Core
open RadarClutter.MonteCarlo

let detector (statistic: Statistic) (rate: float) (guard: int) (bank: Result<SteeringBank, ClutterError>) : Detector =
    let options =
        { Detector.defaults with
            Statistic = statistic
            FalseAlarmRate = rate
            GuardPerSide = guard
        }

    bank |> Result.bind (Detector.ofBank options) |> Study.value

/// What is made of each of some looks of a scene. The name sets their seed.
let looks (settings: Settings) (name: string) (count: int) (scene: DopplerScene) (read: Profile -> 'T) : 'T[] =
    let seed = Trials.seedFor settings.Seed name
    Trials.run count (fun look -> DopplerScene.simulate seed look scene |> Study.value |> read)

/// With the default map of the same look.
let find (detector: Detector) (profile: Profile) : DetectionResult =
    Detector.findTargets detector profile |> Study.value

/// The scene with a point target in each of these cells.
let withTargets (cells: int list) (frequency: float) (sinrDb: float) (scene: DopplerScene) : DopplerScene =
    let target (cell: int) : DopplerTarget =
        {
            Cells = { Start = cell; End = cell + 1 }
            Frequency = frequency
            Strength = TargetStrength.SinrDb sinrDb
        }

    { scene with
        Targets = List.map target cells
    }

let isDetected (cell: int) (result: DetectionResult) : bool =
    result.Detections |> Seq.exists (fun test -> test.Cell = cell)

/// The detections in some bins of results without targets, over those that the rate would give.
let overAsked (rate: float) (bins: int list) (results: DetectionResult[]) : float =
    let alarms =
        results
        |> Array.sumBy (fun result ->
            result.Detections
            |> Seq.filter (fun test -> List.contains test.Bin bins)
            |> Seq.length)

    float alarms
    / (rate * float bins.Length * (results |> Array.sumBy (_.Tested >> float)))

/// The SINR at which a filter that knows the covariance finds half of the targets at a rate of 1e-3. The median of its
/// output is the SINR plus one half, to within 0.01 dB.
let private idealDb: float = 10.0 * log10 (log 1000.0 - 0.5)

/// How much more SINR than that a detector needs, in dB, from its share of detections at an SINR.
let lossDb (share: float -> float) : float =
    let step (sinrDb: float) = if sinrDb < 13.0 then 1.0 else 3.0
    let mutable low, high = (7.0, share 7.0), (8.0, share 8.0)

    while snd high < 0.5 && fst high < 60.0 do
        let next = fst high + step (fst high)
        low <- high
        high <- next, share next

    if snd high < 0.5 then
        infinity
    else
        fst low + (fst high - fst low) * (0.5 - snd low) / (snd high - snd low)
        - idealDb

/// The dB at which half of the targets are found, by halving a range of dB and a straight line across the last step.
let halfway (least: float) (most: float) (share: float -> float) : float =
    let mutable low, high = (least, 0.0), (most, 1.0)

    while fst high - fst low > 1.6 do
        let middle = 0.5 * (fst low + fst high)
        let found = share middle

        if found < 0.5 then
            low <- middle, found
        else
            high <- middle, found

    fst low + (fst high - fst low) * (0.5 - snd low) / (snd high - snd low)
