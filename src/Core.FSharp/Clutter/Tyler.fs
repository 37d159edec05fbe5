/// Tyler's estimator of a covariance's shape. It sees only each cell's direction, so no texture, discrete or power step
/// can bend it.
module internal RadarClutter.Core.Tyler

open System

/// Whitens the columns by their own scatter matrix, which is to make the rows orthogonal and of one length. Returns how
/// far from white they were. The whitening is triangular, so each row stays near the axis that it was.
let private orthonormalise (rows: Rows) : float =
    let wanted = float rows.Length / float rows.Count
    let mutable distance = 0.0

    for i in 0 .. rows.Count - 1 do
        for j in 0 .. i - 1 do
            let along = Row.dot rows[i] rows[j] * (1.0 / wanted)
            Row.add rows[i] -along rows[j]
            distance <- Double.MaxNative(distance, Row.squared along)

        let ratio = (Row.energy rows[i] + 1e-100) / wanted
        Row.assign rows[i] (1.0 / sqrt ratio) rows[i]
        distance <- Double.MaxNative(distance, (ratio - 1.0) * (ratio - 1.0))

    distance

/// Replaces each column by its whitened direction, a unit vector, and multiplies the real parts of `powers` by its
/// whitened power. No estimate exists when most cells lie in a subspace; the limit on passes then ends the iteration
/// with those cells white and the others strong.
let whiten (rows: Rows) (powers: Row) : unit =
    Row.normaliseColumns rows powers
    let mutable passesLeft = if rows.Count > 1 then 12 else 0

    while passesLeft > 0 do
        passesLeft <- if orthonormalise rows < 1e-4 then 0 else passesLeft - 1
        Row.normaliseColumns rows powers
