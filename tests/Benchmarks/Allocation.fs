/// The bytes that a warm classification allocates, against those that its result holds on to.
module RadarClutter.Benchmarks.Allocation

open System
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

[<Literal>]
let private Count = 4000

let private measure (name: string) (method: Method) : unit =
    let classifier, windows, cut =
        classifier paper method None, windows paper 30.0 16, paper.Cut

    let results = Array.zeroCreate<Classification> Count

    let fill () =
        for index in 0 .. Count - 1 do
            results[index] <- Classifier.classify classifier windows[index % windows.Length] cut |> succeed

    fill ()
    Span(results).Clear()
    let heldBefore = GC.GetTotalMemory true
    let allocatedBefore = GC.GetAllocatedBytesForCurrentThread()
    fill ()
    let allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore
    let held = GC.GetTotalMemory true - heldBefore
    GC.KeepAlive results
    GC.KeepAlive windows

    Markdown.row
        [
            name
            $"{float allocated / float Count:F0}"
            $"{float held / float Count:F0}"
        ]

let run () : unit =
    Markdown.header [ "one window"; "bytes allocated"; "bytes in the result" ]
    measure "Model 2" Work.model2
    measure "Model 1" Work.model1
    measure "Auto" Work.auto
