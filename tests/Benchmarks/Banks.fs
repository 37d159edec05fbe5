/// Doppler banks, and whole dwells, on one thread against batched NumPy. See bank.py.
module RadarClutter.Benchmarks.Banks

open System
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

let private allocated (work: unit -> DetectionResult) : int64 =
    let before = GC.GetAllocatedBytesForCurrentThread()
    work () |> ignore
    GC.GetAllocatedBytesForCurrentThread() - before

let private race (pulses: int) (name: string) : unit =
    let profile = Dwells.draw name pulses 0
    let cells, iq = profile.Cells.Length, Dwells.digitised profile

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

    use numpy = new NumPy("bank.py", [ cells; pulses ], Dwells.samples profile)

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
