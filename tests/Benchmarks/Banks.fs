/// Doppler banks, and whole dwells, on one thread against batched NumPy. See bank.py, and chain.py for an FFT and CFAR that adapt to nothing.
module RadarClutter.Benchmarks.Banks

open System
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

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

    let banks =
        [
            for bank in [ amf; auto ] -> Timing.timed (fun () -> Detector.detect bank map profile |> succeed)
        ]

    use numpy = new NumPy("bank.py", [ cells; pulses ], Dwells.samples profile)
    use plain = new NumPy("chain.py", [ cells; pulses ], Dwells.samples profile)

    let raced =
        Timing.race 4.0 (plain.Time :: numpy.Time :: banks @ [ Timing.timed whole ])

    let chain, times = raced.Head, raced.Tail

    Markdown.row
        [
            $"{pulses}, {name}"
            Timing.show chain
            Timing.show times.Head
            yield! times.Tail |> List.map (Markdown.ratio times.Head)
            Timing.show (List.last times)
            $"{float (Timing.allocated whole) / 1e3:F0}"
            string (whole ()).Targets.Count
        ]

let run () : unit =
    Markdown.header
        [
            "pulses, scene"
            "NumPy's plain chain"
            "NumPy's bank"
            "AMF"
            "Auto"
            "whole dwell"
            "its time"
            "kB allocated"
            "targets"
        ]

    for pulses, name in List.allPairs [ 8; 16; 64 ] [ "plain"; "all" ] do
        race pulses name
