/// Places an edge to the cell, by how likely each cell's direction is under the clutter of either side.
module internal RadarClutter.Core.EdgePlace

open System.Runtime.Intrinsics

/// The cells on each side that a covariance needs, and twice as many are read if there are so many.
[<Literal>]
let private LeastSide: int = 24

/// The share of a side's usual noise that a cell is granted at the least. A strong cell has little, and a likelihood that
/// gave it more would move the edge into the side that has fades.
[<Literal>]
let private UnderNoise: float32 = 0.1f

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

    let covariance = series.Covariance(frame, side)

    Cholesky.blend 1.0 covariance (min 1.0 (0.02 + (4.0 * series.Inflation / float side.Length) ** 2.0)) pooled
    let shape = ClutterShape.fit frame series side 8 covariance

    let shape =
        { shape with
            LeastNoise = shape.LeastNoise * UnderNoise
        }

    let cells =
        series.Gather.Invoke(
            frame,
            {
                Start = first
                End = first + max 1 ratios.Length
            }
        )

    for k in 0 .. ratios.Length - 1 do
        let variances = shape.Variances series.Noise[first + k]

        let y = Coordinates.apply shape.Columns cells k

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

/// The log-likelihood of an edge at each position from `first` to `last`, from the cells of a range about a guess.
let private weigh
    (frame: Frame)
    (series: ShapeSeries)
    (range: CellRange)
    (guess: int)
    (first: int, last: int)
    : Scratch<float> =
    // Cells in doubt would blur the two sides, so they are left out where there are enough others.
    let before =
        { range with
            End = max first (min guess (range.Start + LeastSide))
        }

    let after =
        { range with
            Start = min last (max guess (range.End - LeastSide))
        }

    let pooled = series.Covariance(frame, range)

    let ratios = Scratch.create<float> frame (last - first)
    addLikelihoods series before pooled first (1.0 / series.Inflation) ratios
    addLikelihoods series after pooled first (-1.0 / series.Inflation) ratios
    Series.runningSums frame ratios

/// The position of an edge that lies within `doubt` cells of a guess, which is four or more from the range's ends.
let likeliest (series: ShapeSeries) (range: CellRange) (guess: int) (doubt: int) : int =
    use frame = Frame.Open()

    let first, last =
        max (range.Start + 4) (guess - doubt), min (range.End - 4) (guess + doubt)

    let evidence = weigh frame series range guess (first, last)
    addSteps (series.LogPowers.Slice(range.Start, range.End)) (first - range.Start) evidence
    first + Series.meanPlace evidence

/// The same likelihoods from the directions alone, for an edge that is known to lie near a given position.
let ofDirections
    (frame: Frame)
    (series: ShapeSeries)
    (range: CellRange)
    (given: int)
    (first: int, last: int)
    : Scratch<float> =
    let near =
        {
            Start = max range.Start (given - 2 * LeastSide)
            End = min range.End (given + 2 * LeastSide)
        }

    weigh frame series near given (first, last)
