/// How much power varies from one cell to the next.
module internal RadarClutter.Core.Spikiness

open System.Runtime.Intrinsics

/// The gamma shape of each power, from the steps between neighbours. Of two steps four cells apart only the smaller
/// counts, so an edge or a discrete changes next to nothing. With too few cells it is the Gaussian shape.
let shapes (features: WhitenedCells) : PerPower =
    let logs, terms = features.Logs, features.Count - 5
    let mutable sum = Vector256<float>.Zero

    for k in 0 .. terms - 1 do
        sum <-
            sum
            + Vector256.MinNative(Vector256.Abs(logs[k + 1] - logs[k]), Vector256.Abs(logs[k + 5] - logs[k + 4]))

    if terms < 3 then
        features.Shapes
    else
        // The smaller of two such steps averages 0.661 standard deviations of a log power, whose variance is about
        // 1/m + 1/2m² at shape m.
        let deviation = sum / (0.661 * float terms)
        let variance = deviation * deviation + Vector256.Create 1e-12
        let one = Vector256<float>.One
        (one + Vector256.Sqrt(one + variance * 2.0)) / (variance * 2.0)

/// The variance of the whitened power over what Gaussian clutter would give it.
let excess (features: WhitenedCells) : float =
    features.Shapes[0] / (shapes features)[0]

/// Whether an excess, measured over this many cells, is beyond chance.
let isSpiky (clutter: ClutterKind) (cells: int) (excess: float) : bool =
    match clutter with
    | ClutterKind.Gaussian -> false
    | ClutterKind.Spiky -> true
    | ClutterKind.Auto -> excess > 1.1 + 5.0 / sqrt (float cells)
