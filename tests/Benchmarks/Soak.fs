/// A long stream of dwells on two threads, through the facade as an application has it: from int16 through the map and
/// a 16-bin bank to targets.
module RadarClutter.Benchmarks.Soak

open System
open System.Diagnostics
open System.Threading
open RadarClutter

[<Literal>]
let private Pulses = 16

/// The different dwells, which the stream repeats.
[<Literal>]
let private Distinct = 250

let private dwellCount () : int =
    match Environment.GetEnvironmentVariable "DWELLS" with
    | null -> 100_000
    | text ->
        match Int32.TryParse text with
        | true, count when count >= 1000 -> count
        | _ -> invalidOp $"DWELLS is '{text}'. Give a whole number of at least 1000."

/// Every number of the targets and of the detections behind them, to the last bit.
let private numbers (found: DetectionResult) : float[] =
    [|
        for target in found.Targets do
            yield!
                [
                    float target.Cells.Start
                    float target.Cells.End
                    target.Frequency.Value
                    target.SinrDb
                ]

        for test in found.Detections do
            yield! [ float test.Cell; float test.Bin; test.Statistic.Value; test.Threshold.Value ]
    |]

/// The megabytes of live objects, and of the whole process.
let private memory () : string =
    $"{float (GC.GetTotalMemory true) / 1e6:F1}, {float Environment.WorkingSet / 1e6:F0}"

let run () : unit =
    let count = dwellCount ()
    let dwells = Array.init Distinct (Dwells.draw "all" Pulses >> Dwells.digitised)
    let detector = TargetDetector(SteeringBank.FromDopplerBins(Pulses, Pulses))
    let cells = dwells[0].Length / (2 * Pulses)

    use buffers =
        new ThreadLocal<RangeProfileBuffer>(fun () -> RangeProfileBuffer(Pulses, cells))

    let times = Array.create count nan

    let work (dwell: int) =
        let start = Stopwatch.GetTimestamp()

        let profile =
            buffers.Value.Load(ReadOnlySpan dwells[dwell % Distinct], SampleOrder.ChannelFastest)

        let found = detector.FindTargets profile
        times[dwell] <- Stopwatch.GetElapsedTime(start).TotalSeconds
        numbers found

    let expected = Array.init Distinct work
    let mutable differing, early, late = 0, "", ""

    // Both readings are taken while the threads live, and so count their working memory.
    for dwell, found in Seq.indexed (ParallelLooks.Run(count, work, 2)) do
        if found <> expected[dwell % Distinct] then
            differing <- differing + 1

        if dwell = count / 10 then
            early <- memory ()
        elif dwell = count - count / 10 then
            late <- memory ()

    let sorted = Array.sort times
    Markdown.header [ $"{count:N0} dwells on two threads"; "" ]
    Markdown.row [ "median"; Timing.show sorted[count / 2] ]
    Markdown.row [ "99th percentile"; Timing.show sorted[count - count / 100] ]
    Markdown.row [ "results unlike one thread's"; string differing ]
    Markdown.row [ "MB live, and in all, after 10%"; early ]
    Markdown.row [ "after 90%"; late ]
