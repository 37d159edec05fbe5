/// Places an edge to the cell, by how likely each cell's direction is under the clutter of either side.
module internal RadarClutter.Core.EdgePlace

#nowarn "9"

open System.Runtime.Intrinsics

/// The log-likelihood that a move of one cell from a given place must gain. Less, and chance would roughen a faint coast.
[<Literal>]
let private Reluctance: float = 4.0

/// Adds, times a sign, the log-likelihood of each of some cells' directions under the covariance of one side.
let private addLikelihoods
    (series: ShapeSeries)
    (side: CellRange)
    (pooled: Rows)
    (first: int)
    (sign: float)
    (ratios: Scratch<float>)
    : unit =
    use frame = Frame.Open()

    let covariance =
        Coordinates.covariance frame (series.Coordinates.At side.Start) side.Length

    Cholesky.blend 1.0 covariance (min 1.0 (0.02 + (4.0 * series.Inflation / float side.Length) ** 2.0)) pooled
    let shape = ClutterShape.fit frame series side 8 covariance

    for k in 0 .. ratios.Length - 1 do
        let variances = shape.Variances series.Noise[first + k]
        let y = Coordinates.apply shape.Columns (series.Coordinates.At(first + k))
        let energy = float (Vector256.Sum(y.Powers / variances)) + 1e-30

        ratios[k] <-
            ratios[k]
            - sign * (float (Vector256.Sum(Vector256.Log variances)) + 8.0 * log energy)

/// Adds the evidence for a step in power at each place, measured against the usual changes of the range. It counts half,
/// since texture makes such steps too.
let private addSteps (powers: Scratch<float>) (first: int) (evidence: Scratch<float>) : unit =
    use frame = Frame.Open()

    let sums, changes =
        Series.runningSums frame powers, Scratch.create<float> frame (powers.Length - 7)

    for k in 0 .. changes.Length - 1 do
        changes[k] <- abs (sums[k + 8] - 2.0 * sums[k + 4] + sums[k])

    let deviation = Series.quantile 0.6 (Scratch.copy frame changes) / 0.8416 + 0.3

    for k in 0 .. evidence.Length - 1 do
        evidence[k] <- evidence[k] + 0.25 * (changes[first + k - 4] / deviation) ** 2.0

/// The first of the positions within `doubt` cells of a guess, and the log-likelihood of an edge at each, from the cells of
/// a range.
let private weigh
    (frame: Frame)
    (series: ShapeSeries)
    (range: CellRange)
    (guess: int)
    (doubt: int)
    : struct (int * Scratch<float>) =
    let first, last =
        max (range.Start + 4) (guess - doubt), min (range.End - 4) (guess + doubt)
    // Cells in doubt would blur the two sides, so they are left out where there are enough others.
    let before =
        { range with
            End = max first (min guess (range.Start + 24))
        }

    let after =
        { range with
            Start = min last (max guess (range.End - 24))
        }

    let pooled =
        Coordinates.covariance frame (series.Coordinates.At range.Start) range.Length

    let ratios = Scratch.create<float> frame (last - first)
    addLikelihoods series before pooled first (1.0 / series.Inflation) ratios
    addLikelihoods series after pooled first (-1.0 / series.Inflation) ratios
    struct (first, Series.runningSums frame ratios)

/// The position of an edge that lies within `doubt` cells of a guess, which is four or more from the range's ends.
let likeliest (series: ShapeSeries) (range: CellRange) (guess: int) (doubt: int) : int =
    use frame = Frame.Open()
    let struct (first, evidence) = weigh frame series range guess doubt
    addSteps (series.LogPowers.Slice(range.Start, range.End)) (first - range.Start) evidence
    first + Series.meanPlace evidence

/// Moves an edge that other looks have placed by a few cells, where this look's directions leave no doubt. One cell of land that is
/// left in the sea would be a target.
let sharpened (series: ShapeSeries) (range: CellRange) (given: int) : int =
    if min (given - range.Start) (range.End - given) < 8 then
        given
    else
        use frame = Frame.Open()

        let near =
            {
                Start = max range.Start (given - 48)
                End = min range.End (given + 48)
            }

        let struct (first, evidence) = weigh frame series near given 3

        let gain (place: int) =
            evidence[place - first] - Reluctance * sqrt (float (abs (place - given)))

        Array.maxBy gain [| first .. first + evidence.Length - 1 |]
