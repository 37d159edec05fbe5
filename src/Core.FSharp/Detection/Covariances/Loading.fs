/// The diagonal loading for a covariance that was estimated from `cells` independent cells.
module internal RadarClutter.Core.Loading

/// The share of the cells that an estimate may spend on the clutter. The rest measure what the filter leaves.
let private mostSpent: float = 0.6

/// The directions that stand above the rest, and the power of the floor that the rest make.
let noiseFloor (values: Scratch<float>) (cells: float) : struct (int * float) =
    let order = values.Length

    let floorBelow (rank: int) =
        let mutable sum = 0.0

        for i in rank .. order - 1 do
            sum <- sum + values[i]

        max (1e-14 * values[0]) (sum / float (order - rank) * cells / (cells - float rank))

    // The largest eigenvalue of white noise, and 1.5 of its Tracy–Widom widths.
    let standsOut (rank: int) =
        let n, k = sqrt (float (order - rank)), sqrt (cells - float rank)
        values[rank] * cells > floorBelow rank * (n + k) * (n + k + 1.5 * System.Math.Cbrt(1.0 / n + 1.0 / k))

    let mutable rank = 0

    while rank < order - 1 && float (rank + 1) <= mostSpent * cells && standsOut rank do
        rank <- rank + 1

    struct (rank, floorBelow rank)

/// What a filter with this loading lets through from fresh cells, for a steering vector in no particular direction: its
/// output on the training cells, corrected by generalised cross-validation. Infinite if it spends too many cells.
let private residue (values: Scratch<float>) (cells: float) (loading: float) : float =
    let mutable gain, output, spent = 0.0, 0.0, 0.0

    for i in 0 .. values.Length - 1 do
        let inverse = 1.0 / (values[i] + loading)
        gain <- gain + inverse
        output <- output + values[i] * inverse * inverse
        spent <- spent + values[i] * inverse

    if
        spent > mostSpent * cells
        || (loading < 1e-13 * values[0] && float values.Length > mostSpent * cells)
    then
        infinity
    else
        output / (gain * gain * (1.0 - spent / cells) * (1.0 - spent / cells))

/// The loading that stands for none, and keeps rounding from being inverted.
let least (values: Scratch<float>) : float = max 1e-290 (1e-14 * values[0])

/// The least loading whose residue is within 0.1 dB of the best. Less loading nulls weak clutter better, which matters
/// beside the clutter's Doppler.
let choose (values: Scratch<float>) (cells: float) (floor: float) : float =
    let first, last = max (20.0 * least values) (0.25 * floor), 64.0 * values[0]
    let mutable best, loading, now = infinity, first, infinity

    while loading < last && now <= 1.2 * best do
        now <- residue values cells loading
        best <- min best now
        loading <- 1.5 * loading

    if residue values cells (least values) <= 1.025 * best && best < infinity then
        least values
    else
        loading <- first

        while loading < last && residue values cells loading > min 1e300 (1.025 * best) do
            loading <- 1.5 * loading

        loading
