/// Classifies a window beside a steering vector, and tests along it for a target, as `Paper.Joint` defines.
module internal RadarClutter.Core.JointTest

open System
open System.Numerics

/// The target that is looked for.
[<NoEquality; NoComparison>]
type Settings =
    {
        Blocking: Paper.Blocking
        Rate: float
    }

/// The share of the false-alarm rate that leaving out training cells by chance may add to it.
[<Literal>]
let private ScreeningShare: float = 0.1

/// The window of y at the same scale, and x for each cell from the window's first.
let private part (blocking: Paper.Blocking) (window: Window) : Result<Window * Complex[], ClutterError> =
    let cells, channels = window.Cells, window.Channels - 1
    let along = Array.zeroCreate (cells.Lagging.End - cells.Leading.Start)
    let samples = Array.zeroCreate<Complex>(channels * along.Length)

    for position in 0 .. cells.Count - 1 do
        let cell = cells.CellAt position
        let index = cell - cells.Leading.Start
        along[index] <- blocking.Part(window.Profile.Snapshot cell, Span(samples, channels * index, channels))

    Window.create (Profile(samples, channels, cells.Leading.Start)) cells
    |> Result.map (fun beside -> { beside with Scale = window.Scale }, along)

/// The gamma shape of the residual powers. It is 1 in Gaussian clutter, and measured where Auto found it spiky.
let private shapeOf (findings: Findings) (residuals: Cancelling.Residuals) : float =
    if findings.Spiky then
        let mean = Array.average residuals.Training

        1.0
        / max 1.0 (residuals.Training |> Array.averageBy (fun power -> pown (power / mean - 1.0) 2))
    else
        1.0

/// The independent cells that so many neighbours are worth, at the correlation that Auto found.
let private independent (findings: Findings) (cells: int) : float =
    let squared = findings.NeighbourCorrelation * findings.NeighbourCorrelation
    max 1.0 (float cells * (1.0 - squared) / (1.0 + squared))

let private decide
    (rate: float)
    (window: Window)
    (findings: Findings)
    (tested: int[])
    (residuals: Cancelling.Residuals)
    : WindowTarget =
    let freedom, shape =
        residuals.Training.Length - residuals.Directions, shapeOf findings residuals

    // Of samples that are predicted exactly, only rounding is left.
    let noise = max (residuals.Present / float freedom) 1e-26

    let statistic =
        max 0.0 (residuals.Absent - residuals.Present) / float tested.Length / noise

    let a, b =
        shape * independent findings tested.Length, max 0.1 (shape * independent findings freedom)

    let amplitudes = Array.zeroCreate window.Cells.Cut.Length

    for k in 0 .. tested.Length - 1 do
        amplitudes[tested[k] - window.Cells.Cut.Start] <- residuals.Amplitudes[k] / window.Scale.Factor

    WindowTarget(Paper.Joint.tail a b statistic < rate, statistic, lazy Paper.Joint.quantile a b rate, amplitudes)

/// The regions in all N channels, once a target that was found is taken out. White noise is the same beside the target.
let private regions
    (steering: Complex[])
    (target: WindowTarget)
    (verdict: Verdict)
    (window: Window)
    (leftOut: int[])
    : WindowRegion[] =
    let cells = window.Cells

    let samples =
        window.Profile
            .Snapshots(
                { cells.Leading with
                    End = cells.Lagging.End
                }
            )
            .ToArray()

    if target.Detected then
        for k in 0 .. cells.Cut.Length - 1 do
            for channel in 0 .. steering.Length - 1 do
                let index = (cells.Cut.Start + k - cells.Leading.Start) * steering.Length + channel
                samples[index] <- samples[index] - target.Amplitudes[k] * steering[channel]

    let cleared =
        { window with
            Profile = Profile(samples, steering.Length, cells.Leading.Start)
        }

    let describe =
        WindowRegion.ofLayout
            cleared
            verdict.Fits[verdict.Winner].Layout
            leftOut
            (LayoutSearch.directions verdict.Structure)

    let estimate (region: WindowRegion) (group: GroupEstimate) =
        let values, _ =
            LayoutSearch.eigen verdict.Structure cleared (Seq.toArray region.Cells)

        { group with
            ClutterEigenvalues =
                Array.init verdict.Rank (fun i ->
                    max 0.0 (values[i] / float (max 1 region.Cells.Count) - group.NoisePower))
        }

    describe (Array.map2 estimate (describe verdict.Groups) verdict.Groups)

/// Fits the training cells, less those that differ from the others along the steering vector. Each that goes may uncover
/// more. Gives the cells that stay.
[<TailCall>]
let rec private screened
    (rate: float)
    (beside: Window)
    (findings: Findings)
    (fit: int[] -> Cancelling.Residuals)
    (training: int[])
    : int[] * Cancelling.Residuals =
    let residuals = fit training
    let freedom = training.Length - residuals.Directions

    let worth =
        shapeOf findings residuals * independent findings freedom
        / float training.Length

    let leading = ~~~Array.BinarySearch(training, beside.Cells.Cut.Start)

    match Cancelling.outliers (ScreeningShare * rate) worth leading residuals with
    | ValueSome run -> screened rate beside findings fit (Array.removeManyAt run.Start run.Length training)
    | ValueNone -> training, residuals

let private warnings
    (beside: Window)
    (findings: Findings)
    (leftOut: int[])
    (residuals: Cancelling.Residuals)
    (training: int[])
    : string[] =
    let mutable besidePower = 0.0

    for cell in training do
        besidePower <- besidePower + beside.Profile.Energy(cell, beside.Scale.Factor)

    [|
        if leftOut.Length > 0 then
            NoiseFloor.listed "Cell" leftOut
            + " unlike the other training cells along the steering vector alone, and left out: another target, or clutter from its direction."
        if residuals.Present > 4.0 * besidePower then
            "Most of the clutter lies along the steering vector, where the search for edges cannot see it. Classify without steering too."
        if findings.Spiky then
            "The clutter is spiky, so the target's false-alarm rate is only approximate. The Auto detector, on a longer profile, is made for such clutter."
    |]

let private test
    (settings: Settings)
    (window: Window)
    (beside: Window)
    (along: Complex[])
    (verdict: Verdict)
    : Sighting =
    let cells, layout, findings =
        window.Cells, verdict.Fits[verdict.Winner].Layout, verdict.Findings

    let among (leftOut: int[]) (first: int) (stop: int) =
        WindowRegion.cellsAt cells (WindowRegion.kept cells leftOut first stop)

    let offered =
        among (Verdict.leftOut findings [||]) layout.Before (cells.Secondary - layout.After)

    let tested = among findings.Blanked cells.Secondary cells.Count

    let sighting (target: WindowTarget) (leftOut: int[]) (warnings: string[]) : Sighting =
        {
            Target = target
            LeftOut = leftOut
            Warnings = warnings
            Regions = Func<_, _, _>(regions settings.Blocking.Steering target verdict)
        }

    if offered.Length < 2 || tested.Length = 0 then
        sighting
            (WindowTarget(false, 0.0, lazy infinity, [||]))
            [||]
            [|
                "No test for a target was made: it needs cells under test that hold data, and 2 training cells that share their clutter. A strong return that the steering vector does not match also sets them apart."
            |]
    else
        let training, residuals =
            screened
                settings.Rate
                beside
                findings
                (fun training -> Cancelling.fit beside along verdict.Rank training tested)
                offered

        let leftOut =
            if training.Length < offered.Length then
                Array.except training offered
            else
                [||]

        sighting
            (decide settings.Rate window findings tested residuals)
            leftOut
            (warnings beside findings leftOut residuals training)

/// The steering vector must fit the data, and leave the method room: `spare` channels beyond the clutter's rank.
let private check (steering: Complex[]) (options: Options) (channels: int) : Result<unit, ClutterError> =
    let spare = if options.Method.IsAuto then 1 else 2
    let rank = defaultArg options.Rank 1

    if steering.Length <> channels then
        ClutterError.fail
            ErrorKind.InvalidOption
            $"The steering vector has {steering.Length} entries, and the data has {channels} channels. Give one for each channel."
    elif rank + spare > channels then
        let remedy =
            if channels > spare then
                FormattableString.Invariant $"Give a rank of at most {channels - spare}."
            else
                "Use Auto."

        ClutterError.fail
            ErrorKind.InvalidOption
            $"Clutter of rank {rank} and a target need {rank + spare} channels, and the data has {channels}. {remedy}"
    else
        Ok()

/// With the method's way to judge a window.
let classify
    (settings: Settings)
    (options: Options)
    (judge: Window -> Result<Verdict, ClutterError>)
    (window: Window)
    : Result<Classification, ClutterError> =
    check settings.Blocking.Steering options window.Channels
    |> Result.bind (fun () -> part settings.Blocking window)
    |> Result.bind (fun (beside, along) ->
        judge beside
        |> Result.map (fun verdict -> Classification(window, verdict, Some(test settings window beside along verdict))))
