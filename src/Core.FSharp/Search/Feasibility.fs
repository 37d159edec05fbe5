/// Whether the paper's models can take a window: by its shape, and by the time and memory that its search would need.
/// Costs are operation counts at a nominal speed, so the same windows are refused on every machine.
module internal RadarClutter.Core.Feasibility

/// Needs equal sides, and 1 ≤ r < N, r < K_P and r < K_S/2. Without a rank, 1 must be possible.
let checkShape (channels: int) (cells: WindowCells) (rank: int option) : Result<unit, ClutterError> =
    let least = defaultArg rank 1
    let side = cells.Leading.Length

    let remedy (more: string) =
        match RankSearch.largest channels cells with
        | largest when largest >= 1 ->
            System.FormattableString.Invariant $"Give a rank of at most {largest}, or take {more}."
        | _ -> $"Take {more}, or use Auto."

    if side <> cells.Lagging.Length then
        ClutterError.fail
            ErrorKind.InvalidShape
            $"The window has {side} leading and {cells.Lagging.Length} lagging training cells, and the paper's models need equal sides. Make them equal, or use Auto."
    elif least >= channels then
        let advice = remedy "more channels"

        ClutterError.fail
            ErrorKind.InvalidOption
            $"Clutter of rank {least} needs more than {least} channels to leave room for noise, and the data has {channels}. {advice}"
    elif least >= cells.Cut.Length then
        let advice = remedy "more cells under test"

        ClutterError.fail
            ErrorKind.InvalidOption
            $"Clutter of rank {least} needs more than {least} cells under test, and {cells.Cut.Start}:{cells.Cut.End} has {cells.Cut.Length}. {advice}"
    elif least >= side then
        let advice = remedy "more training cells"

        ClutterError.fail
            ErrorKind.InvalidOption
            $"Clutter of rank {least} needs more than {least} training cells a side, and the window has {side}. {advice}"
    else
        Ok()

[<Literal>]
let private CyclesPerSecond: float = 3e9

let private within
    (model: string)
    (channels: int)
    (cells: WindowCells)
    (rank: int)
    (cycles: float)
    (bytes: float)
    (remedy: string)
    : Result<unit, ClutterError> =
    let seconds = cycles / CyclesPerSecond

    if seconds <= 60.0 && bytes <= 1e9 then
        Ok()
    else
        let need =
            if seconds > 60.0 then
                System.FormattableString.Invariant
                    $"take about {int64 (ceil (seconds / 60.0))} minutes, and the limit is 1"
            else
                System.FormattableString.Invariant
                    $"need {int64 (ceil (bytes / 1e6))} MB of memory, and the limit is 1000"

        ClutterError.fail
            ErrorKind.TooLarge
            $"{model} on {channels} channels and {cells.Count} cells at rank {rank} would {need}. {remedy}"

/// The cycles for the leading eigenvalues of one matrix in a batch. Large batches outgrow the caches.
let private eigenvalueCycles (order: int) (rank: int) : float =
    let n = float order

    n * n * n * (0.4 + min 0.5 (n / 500.0))
    + 5.0 * n * n
    + float rank * (30.0 * n + 10.0 * float rank + 100.0)

/// The cycles for `SingularValues.solve`.
let singularValueCycles (channels: int) (cells: int) : float =
    let short = float (min channels cells)
    12.0 * short * short * float (max channels cells)

/// Model 2 solves a matrix for every pair of splits, unless bounds rule it out, which cannot be known beforehand.
let checkModel2 (channels: int) (cells: WindowCells) (rank: int) (images: int) : Result<unit, ClutterError> =
    let splits = cells.Leading.Length - rank + 1
    let mutable cycles = 0.0

    // A small window is far within the limit.
    let lengths =
        if channels * cells.Count < 4096 && cells.Count < 256 then
            0
        else
            2 * splits - 1

    for foreign in 0 .. lengths - 1 do
        let own = cells.Count - 2 * rank - foreign
        let pairs = splits - abs (foreign - splits + 1)
        cycles <- cycles + float (pairs + 3) * eigenvalueCycles (min channels (images * own)) rank

    let sums =
        if images * cells.Count < channels then
            0.0
        else
            2.5 * float (images * cells.Secondary) * float (Scatter.size channels)

    let spectra = float splits * float splits * float (Spectrum.Size rank + 1)

    within
        "Model 2"
        channels
        cells
        rank
        cycles
        (8.0 * (sums + spectra))
        "Take fewer training cells or channels, or use Auto."

/// Model 1 solves the primary cells, then makes r steps of up to r² operations, in every sweep of every segment.
let checkModel1 (channels: int) (cells: WindowCells) (rank: int) (sweeps: int) : Result<unit, ClutterError> =
    if rank > CyclicProcedure.MaxRank then
        ClutterError.fail
            ErrorKind.TooLarge
            $"The rank is {rank}, and Model 1's limit is {CyclicProcedure.MaxRank}. Give a lower rank, or use Auto."
    else
        let r = float rank
        let steps = float (cells.Secondary - 2 * rank + 2) * float sweeps * r

        let cycles =
            singularValueCycles channels cells.Cut.Length
            + steps * (100.0 + 20.0 * r + 4.0 * r * r)

        within
            "Model 1"
            channels
            cells
            rank
            cycles
            0.0
            "Give a lower rank or fewer sweeps, take fewer cells, or use Auto."
