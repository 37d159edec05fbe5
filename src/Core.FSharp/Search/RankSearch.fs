/// Finds what `Paper.RankRule` defines with BIC, from one spectrum for each window.
module internal RadarClutter.Core.RankSearch

#nowarn "9"

open System

/// The largest rank that a window can support: min(N − 1, K_P − 1, K_S/2 − 1).
let largest (channels: int) (cells: WindowCells) : int =
    min (channels - 1) (min (cells.Cut.Length - 1) (cells.Secondary / 2 - 1))

/// The best rank from 1 to `most`, given the spectrum of all cells together at that largest rank. The least rank that
/// leaves no noise floor has an unbounded likelihood, and wins.
let choose (channels: int) (most: int) (pooled: Spectrum) : int =
    use frame = Frame.Open()
    let cells = int pooled.Cells
    let charge = Paper.Criteria.charge channels cells Criterion.Bic
    let floor = NoiseFloor.least most pooled
    let truncated = Spectrum(frame.Take<float>(Spectrum.Size most))
    let mutable best = 1
    let mutable least = infinity

    for rank in 1..most do
        pooled.Truncate(most, rank, truncated)
        let noise = truncated.Residual / float (cells * (channels - rank))

        let score =
            if truncated.Residual <= floor then
                -infinity
            else
                2.0
                * (Model2Search.noiseMisfit channels rank cells noise
                   + Model2Search.clutterMisfit rank noise truncated)
                + charge
                  * float (Paper.Model2.parameterCount channels rank Paper.Model2.Hypothesis.Homogeneous)

        if score < least then
            best <- rank
            least <- score

    best

/// Writes the ranks, from 1 to `most`, of windows of consecutive cells, each of which starts a cell after the last.
/// There must be no more windows than one has cells.
let estimateAlong (channels: int) (samples: nativeptr<float>) (cells: int) (most: int) (ranks: Span<int>) : unit =
    use frame = Frame.Open()
    let windows = ranks.Length
    let groups = frame.Take<Group> windows
    let spectra = frame.Take<float>(Spectrum.Size most * windows)

    let inline pooled (window: int) =
        Spectrum(spectra +> Spectrum.Size most * window)

    let inline cell (index: int) = samples +> 2 * channels * index

    if cells < channels then
        let band = Scatter.gramBand frame channels samples (cells + windows - 1) cells

        for window in 0 .. windows - 1 do
            put groups window (Group.ofBand band cells window cells (pooled window))
    else
        // Sums run both ways from the last window's first cell, which all windows hold.
        let size = Scatter.size channels
        let shared = Scatter.sum frame channels (cell (windows - 1)) (cells - windows + 1)

        let earlier =
            Scatter.running frame channels shared (cell (windows - 2)) -1 (windows - 1)

        let later =
            Scatter.running frame channels (frame.Zeros size) (cell cells) 1 (windows - 1)

        for window in 0 .. windows - 1 do
            put
                groups
                window
                (Group.ofSum (earlier +> size * (windows - 1 - window)) (later +> size * window) cells (pooled window))

    let form =
        if cells < channels then
            Eigenvalues.Form.Gram
        else
            Eigenvalues.Form.Scatter

    Eigenvalues.solve form channels most (Span.op_Implicit (spanOf groups windows))

    for window in 0 .. windows - 1 do
        ranks[window] <- choose channels most (pooled window)

/// The rank of a window, from 1 to `most`.
let estimate (snapshots: Snapshots) (most: int) : int =
    let mutable rank = 0
    estimateAlong snapshots.Channels snapshots.InRangeOrder snapshots.Count most (Span &rank)
    rank
