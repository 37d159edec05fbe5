/// The paper's estimate of the clutter's rank: the least BIC score of Model 2's homogeneous fit.
module internal RadarClutter.Core.RankRule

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
    let charge = Criterion.charge channels cells Criterion.Bic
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
                * (Model2.noiseMisfit channels rank cells noise
                   + Model2.clutterMisfit rank noise truncated)
                + charge
                  * float (Model2.parameterCount channels rank Model2.Hypothesis.Homogeneous)

        if score < least then
            best <- rank
            least <- score

    best

/// The rank of a window, from 1 to `most`.
let estimate (snapshots: Snapshots) (most: int) : int =
    use frame = Frame.Open()
    let channels, cells = snapshots.Channels, snapshots.Count
    let pooled = Spectrum(frame.Take<float>(Spectrum.Size most))

    if cells < channels then
        let group =
            Group.ofBand (Scatter.gramBand frame channels snapshots.InRangeOrder cells cells) cells 0 cells pooled

        Eigenvalues.solve Eigenvalues.Form.Gram channels most (ReadOnlySpan &group)
    else
        let scatter = Scatter.sum frame channels snapshots.InRangeOrder cells
        let group = Group.ofSum scatter (frame.Zeros(Scatter.size channels)) cells pooled
        Eigenvalues.solve Eigenvalues.Form.Scatter channels most (ReadOnlySpan &group)

    choose channels most pooled
