/// How long the calls on large windows and scenes go on after their token is cancelled.
module RadarClutter.Benchmarks.Stopping

open System
open System.Diagnostics
open System.Threading
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

/// The seconds from a cancellation, this far into the call, to the call's end.
let private delay (call: CancellationToken -> unit) (seconds: float) : float =
    use source = new CancellationTokenSource()
    let clock = Stopwatch()

    let canceller =
        Thread(fun () ->
            Thread.Sleep(TimeSpan.FromSeconds seconds)
            clock.Start()
            source.Cancel())

    canceller.Start()

    try
        call source.Token
    with :? OperationCanceledException ->
        ()

    let taken = clock.Elapsed.TotalSeconds
    canceller.Join()
    taken

let private classifying (name: string) (method: Method) (size: Size) : string * (CancellationToken -> unit) =
    let window, classifier =
        Array.head (windows size 30.0 1), classifier size method (Some size.Rank)

    $"{name}, {size}", (fun token -> Classifier.classifyUntil token classifier window size.Cut |> succeed |> ignore)

/// Plain clutter with steps of 10 dB.
let private stepped (channels: int) (cells: int) (look: int) : Profile =
    { DopplerScene.plain with
        Channels = channels
        Cells = cells
    }
    |> DopplerScene.withSteps 10.0 0.0
    |> DopplerScene.simulate 1L look
    |> succeed

/// The same samples for the facade, through which a token reaches the maps.
let private wrapped (profile: Profile) : RadarClutter.RangeProfile =
    RadarClutter.RangeProfile(ReadOnlySpan(Dwells.samples profile), profile.Channels)

let private mapping (channels: int) (cells: int) : string * (CancellationToken -> unit) =
    let profile = wrapped (stepped channels cells 0)

    $"the default map, {channels} channels x {cells} cells",
    (fun token -> RadarClutter.ClutterMapper().Map(profile, token) |> ignore)

let private joining (count: int) (cells: int) : (string * (CancellationToken -> unit)) list =
    let looks = Array.init count (stepped 8 cells >> wrapped)

    let repeats (token: CancellationToken) =
        let running = RadarClutter.RunningMap()

        for look in looks do
            running.Add(look, token) |> ignore

    [
        $"{count} adjacent looks of {cells} cells",
        (fun token -> RadarClutter.ClutterMapper().Join(looks, cancellationToken = token) |> ignore)
        $"{count} repeats of {cells} cells", repeats
    ]

let private detecting (options: DetectorOptions) (channels: int) (cells: int) : string * (CancellationToken -> unit) =
    let profile = stepped channels cells 0

    let bank =
        SteeringBank.ofDopplerBins channels (2 * channels)
        |> Result.bind (Detector.ofBank options)
        |> succeed

    $"{options.Statistic}'s bank, {channels} channels x {cells} cells",
    (fun token -> Detector.detectUntil token bank None profile |> succeed |> ignore)

let run () : unit =
    Markdown.header [ "call"; "whole time"; "longest of 10 delays" ]

    let scene =
        { DopplerScene.plain with
            Cells = 300_000
            HannWeighted = true
        }

    for name, call in
        [
            classifying "Auto" Work.auto (size 256 8 4000 3)
            classifying "Model 1" Work.model1 (size 400 500 1000 3)
            classifying "Model 2" Work.model2 (size 9 8 4000 3)
            mapping 16 300_000
            mapping 512 2000
            yield! joining 500 1000
            yield! joining 4 200_000
            detecting Detector.auto 16 300_000
            detecting Detector.auto 400 600
            detecting Detector.defaults 128 600
            "a Doppler scene of 300,000 cells",
            (fun token -> DopplerScene.simulateUntil token 1L 0 scene |> succeed |> ignore)
        ] do
        let whole =
            List.min [ for _ in 1..2 -> Timing.timed (fun () -> call CancellationToken.None) () ]

        let longest =
            List.max [ for tenth in 0..9 -> delay call (whole * (0.02 + 0.1 * float tenth)) ]

        Markdown.row [ name; Timing.show whole; Timing.show longest ]
