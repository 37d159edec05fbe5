/// Times pieces of work in alternating rounds, so that all of them see the same machine.
module RadarClutter.Benchmarks.Timing

open System
open System.Diagnostics

/// Does the work once, and gives the seconds that it took.
type Timed = unit -> float

let timed (work: unit -> 'T) : Timed =
    fun () ->
        let start = Stopwatch.GetTimestamp()
        work () |> ignore
        float (Stopwatch.GetTimestamp() - start) / float Stopwatch.Frequency

/// The time of one item, for work that handles many.
let per (items: int) (work: Timed) : Timed = fun () -> work () / float items

let private repeatFor (seconds: float) (work: Timed) : float =
    let clock = Stopwatch.StartNew()
    let mutable least = work ()

    while clock.Elapsed.TotalSeconds < seconds do
        least <- min least (work ())

    least

/// The least time of each piece of work, over about this many seconds and at least two rounds. The least leaves out
/// the compiler's warm-up and other programs' interference, for every contender alike.
let race (seconds: float) (contenders: Timed list) : float list =
    let clock = Stopwatch.StartNew()
    let round () = contenders |> List.map (repeatFor 0.1)
    let mutable least = List.map2 min (round ()) (round ())

    while clock.Elapsed.TotalSeconds < seconds do
        least <- List.map2 min least (round ())

    least

/// The bytes that one call allocates on this thread.
let allocated (work: unit -> 'T) : int64 =
    let before = GC.GetAllocatedBytesForCurrentThread()
    work () |> ignore
    GC.GetAllocatedBytesForCurrentThread() - before

/// A time with three significant digits and its unit.
let show (seconds: float) : string =
    let value, unit =
        if seconds < 1e-3 then seconds * 1e6, "µs"
        elif seconds < 1.0 then seconds * 1e3, "ms"
        else seconds, "s"

    FormattableString.Invariant $"{value:G3} {unit}"
