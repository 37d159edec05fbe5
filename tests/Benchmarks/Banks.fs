/// Doppler banks, and whole dwells, on one thread against batched NumPy. See bank.py.
module RadarClutter.Benchmarks.Banks

open System
open System.Numerics
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

/// One of the named scenes, with two targets of 20 dB.
let private dwell (name: string) (pulses: int) : Complex[] =
    let target (cell: int) (frequency: float) : DopplerTarget =
        {
            Cells = { Start = cell; End = cell + 1 }
            Frequency = frequency
            Strength = TargetStrength.SinrDb 20.0
        }

    let scene =
        { (Map DopplerScene.named)[name] with
            Channels = pulses
            Targets = [ target 300 0.33; target 700 -0.2 ]
        }

    let profile = DopplerScene.simulate 1L 0 scene |> succeed
    Array.concat [ for cell in 0 .. scene.Cells - 1 -> profile.Snapshot(cell).ToArray() ]

/// I and Q in turn, with the strongest at 30,000.
let private digitised (samples: Complex[]) : int16[] =
    let gain = 30000.0 / (samples |> Array.map _.Magnitude |> Array.max)

    samples
    |> Array.collect (fun x -> [| int16 (round (gain * x.Real)); int16 (round (gain * x.Imaginary)) |])

let private allocated (work: unit -> DetectionResult) : int64 =
    let before = GC.GetAllocatedBytesForCurrentThread()
    work () |> ignore
    GC.GetAllocatedBytesForCurrentThread() - before

let private race (pulses: int) (name: string) : unit =
    let samples = dwell name pulses
    let cells, iq = samples.Length / pulses, digitised samples
    let profile = Profile.ofSamples pulses 0 (ReadOnlySpan samples) |> succeed

    let buffer, mapper =
        ProfileBuffer.create pulses cells 0 |> succeed, Work.defaultMapper ()

    let map = Mapper.map mapper profile |> succeed |> Some

    let detector (options: DetectorOptions) =
        SteeringBank.ofDopplerBins pulses pulses
        |> Result.bind (Detector.ofBank options)
        |> succeed

    let auto, amf = detector Detector.auto, detector Detector.defaults

    let whole () =
        buffer.Load(ReadOnlySpan iq, SampleOrder.ChannelFastest)
        |> Result.bind (Detector.findTargets auto)
        |> succeed

    let works =
        [
            "Auto's bank", (fun () -> Detector.detect auto map profile |> succeed)
            "AMF's bank", (fun () -> Detector.detect amf map profile |> succeed)
            "int16 buffer, map, Auto's bank and targets", whole
        ]

    use numpy = new NumPy("bank.py", [ cells; pulses ], samples)

    let times =
        Timing.race 4.0 (numpy.Time :: [ for _, work in works -> Timing.timed work ])

    Markdown.row
        [
            $"**{pulses} pulses x {cells} cells, {name}**: NumPy {numpy.NumPyVersion}"
            Timing.show times.Head
            ""
            ""
            ""
        ]

    for (label, work), time in List.zip works times.Tail do
        Markdown.row
            [
                label
                Timing.show time
                Markdown.ratio times.Head time
                string (allocated work)
                string (work ()).Targets.Count
            ]

let run () : unit =
    Markdown.header
        [
            "as many bins as pulses"
            "time"
            "x NumPy's bank"
            "bytes allocated"
            "targets, of 2"
        ]

    for pulses, name in List.allPairs [ 8; 16; 64 ] [ "plain"; "all" ] do
        race pulses name
