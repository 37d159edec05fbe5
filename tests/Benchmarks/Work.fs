/// The work that is timed, each as the time of one window or one cell.
module RadarClutter.Benchmarks.Work

open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Benchmarks.Workload

let model1: Method = Method.Model1 Options.model1

let model2: Method = Method.Model2 Criterion.Aic

let auto: Method = Method.Auto Options.auto

/// Classifies each window on its own, with a structure or a target if `extend` adds one.
let extended
    (extend: Classifier -> Result<Classifier, ClutterError>)
    (size: Size)
    (method: Method)
    (rank: int option)
    (windows: Profile[])
    : Timing.Timed =
    let classifier, cut = succeed (extend (classifier size method rank)), size.Cut

    Timing.timed (fun () ->
        for window in windows do
            Classifier.classify classifier window cut |> succeed |> ignore)
    |> Timing.per windows.Length

let single (size: Size) (method: Method) (rank: int option) (windows: Profile[]) : Timing.Timed =
    extended Ok size method rank windows

/// Slides Model 2 along a profile, from a cold start.
let slid (size: Size) (rank: int option) (cells: int) : Timing.Timed =
    let classifier, profile = classifier size model2 rank, scan size 0 cells

    Timing.timed (fun () ->
        for result in Classifier.slide classifier profile size.Primary do
            succeed result |> ignore)
    |> Timing.per (cells - size.Cells + 1)

let defaultMapper () : Mapper =
    Mapper.create Options.defaults None |> succeed

/// Maps a profile with the default options.
let mapOf (profile: Profile) : Timing.Timed =
    let mapper = defaultMapper ()

    Timing.timed (fun () -> Mapper.map mapper profile |> succeed)
    |> Timing.per profile.Cells.Length

let mapped (size: Size) (cells: int) : Timing.Timed = mapOf (scan size 0 cells)

/// The scatter matrices of Model 2's full search, formed and decomposed by MathNet.
let mathNet (size: Size) (window: Profile) : Timing.Timed =
    MathNet.Numerics.Control.UseSingleThread()
    let groups = groups size window

    Timing.timed (fun () ->
        groups
        |> List.map (fun cells -> cells.ConjugateTransposeAndMultiply(cells).Evd Symmetricity.Hermitian))
