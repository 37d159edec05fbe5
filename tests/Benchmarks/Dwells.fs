/// Pulse-Doppler dwells of 1000 cells, as a profile and as a device gives them.
module RadarClutter.Benchmarks.Dwells

open System.Numerics
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

/// A look of one of the named scenes, with two targets of 20 dB.
let draw (name: string) (pulses: int) (look: int) : Profile =
    let target (cell: int) (frequency: float) : DopplerTarget =
        {
            Cells = { Start = cell; End = cell + 1 }
            Frequency = frequency
            Strength = TargetStrength.SinrDb 20.0
        }

    { (Map DopplerScene.named)[name] with
        Channels = pulses
        Targets = [ target 300 0.33; target 700 -0.2 ]
    }
    |> DopplerScene.simulate 1L look
    |> succeed

/// The channel varies fastest.
let samples (profile: Profile) : Complex[] =
    Array.concat
        [
            for cell in 0 .. profile.Cells.Length - 1 -> profile.Snapshot(cell).ToArray()
        ]

/// I and Q in turn, with the strongest at 30,000.
let digitised (profile: Profile) : int16[] =
    let samples = samples profile
    let gain = 30000.0 / (samples |> Array.map _.Magnitude |> Array.max)

    samples
    |> Array.collect (fun x -> [| int16 (round (gain * x.Real)); int16 (round (gain * x.Imaginary)) |])
