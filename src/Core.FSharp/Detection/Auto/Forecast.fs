/// What a cell's neighbours say of its level before it is seen: their mean, and how far cells stray from such means.
module internal RadarClutter.Core.Forecast

[<Struct; NoEquality; NoComparison>]
type Forecast =
    {
        /// The expected level of each cell of the swath.
        Means: Scratch<float>
        /// The variance of its level over the square of that mean.
        Spreads: Scratch<float>
        /// Whether levels differ by more than their measurement explains.
        Textured: bool
    }

/// The cells on each side that a mean may be taken over, after the whole swath. Narrow ones follow a correlated texture.
let private widths: int[] = [| 32; 8; 2 |]

/// A level counts as no more than this many times its forecast, so that one target cannot blunt the whole swath.
let private mostRatio: float = 12.0

/// The spread that is always allowed for.
let private leastSpread: float = 0.003

/// Less spread than this, about 1 dB, is not called texture, and no narrower window is tried for it.
let private faintSpread: float = 0.05

/// Running sums over the swath's cells, and where each cell's run of one look starts and ends.
[<Struct; NoEquality; NoComparison>]
type private Sums =
    {
        Levels: Scratch<float>
        Counts: Scratch<float>
        Runs: Scratch<CellRange>
    }

/// The most that a level adds to its neighbours' mean, over the geometric mean of its block of cells.
let private mostAboveBlock: float = 30.0

/// The levels, with those of strong targets cut down.
let private limited (frame: Frame) (swath: Swath) (levels: Scratch<float>) : Scratch<float> =
    let result, blocks =
        Scratch.create<float> frame levels.Length, max 1 (int (float levels.Length / (32.0 * swath.Inflation)))

    for block in 0 .. blocks - 1 do
        let first, last =
            levels.Length * block / blocks, levels.Length * (block + 1) / blocks - 1

        let mutable typical = GeometricMean.Empty

        for k in first..last do
            typical <- typical.With(levels[k] * swath.Trains[k])

        let ceiling = mostAboveBlock * typical.Value

        for k in first..last do
            result[k] <- min ceiling levels[k]

    result

let private sumUp (frame: Frame) (swath: Swath) (levels: Scratch<float>) : Sums =
    let length = levels.Length

    let sums, counts =
        Scratch.create<float> frame (length + 1), Scratch.create<float> frame (length + 1)

    let runs = Scratch.create<CellRange> frame length
    let mutable start = 0

    for k in 0 .. length - 1 do
        let counted = if levels[k] > 0.0 then swath.Trains[k] else 0.0
        sums[k + 1] <- sums[k] + counted * levels[k]
        counts[k + 1] <- counts[k] + counted

        if k = length - 1 || swath.Places[k + 1].Look <> swath.Places[k].Look then
            runs.Span.Slice(start, k + 1 - start).Fill { Start = start; End = k + 1 }
            start <- k + 1

    {
        Levels = sums
        Counts = counts
        Runs = runs
    }

/// The forecast from this many cells a side beyond the guard cells. Where too few are left, the wider forecast stands.
let private over
    (frame: Frame)
    (swath: Swath)
    (levels: Levels.Levels)
    (sums: Sums)
    (width: int)
    (wider: Forecast voption)
    : struct (Forecast * float) =
    let length, guard = levels.Values.Length, swath.Guard

    let means, spreads =
        Scratch.create<float> frame length, Scratch.create<float> frame length

    let mutable total, count = 0.0, 0.0

    for k in 0 .. length - 1 do
        let run = sums.Runs[k]
        let near, beyond = max run.Start (k - guard), min run.End (k + guard + 1)
        let first = if wider.IsNone then 0 else max run.Start (near - width)

        let last =
            if wider.IsNone then
                length
            else
                min run.End (beyond + width)

        let cells =
            sums.Counts[near] - sums.Counts[first] + sums.Counts[last] - sums.Counts[beyond]

        let sum =
            sums.Levels[near] - sums.Levels[first]
            + (sums.Levels[last] - sums.Levels[beyond])

        // A discrete or an object may be a peak of the texture, of which its nearest cells say too little.
        if
            sum > 0.0
            && (wider.IsNone
                || (cells >= 2.0
                    && (swath.Trains[k] > 0.0 || width >= widths[0] * int swath.Inflation)))
        then
            means[k] <- sum / cells

            if sums.Counts[k + 1] > sums.Counts[k] then
                let stray = min mostRatio (levels.Values[k] / means[k]) - 1.0
                spreads[k] <- stray * stray
                total <- total + stray * stray
                count <- count + 1.0

    let noise = 1.0 / max 0.05 levels.Information

    let inline spreadOf (squares: float) (cells: float) =
        max 0.0 ((squares / max 1.0 cells - noise) / (1.0 + noise))

    let chance =
        noise / (1.0 + noise)
        * sqrt ((2.0 + 6.0 * noise) * swath.Inflation / max 1.0 count)

    // Few cells tend to miss the texture's peaks, so the spread is taken somewhat above its estimate.
    let caution = 1.0 + 20.0 / (count + 10.0)

    for k in 0 .. length - 1 do
        match wider with
        | ValueSome other when means[k] = 0.0 ->
            means[k] <- other.Means[k]
            spreads[k] <- other.Spreads[k]
        | _ -> spreads[k] <- leastSpread + caution * spreadOf (total - spreads[k]) (count - 1.0)

    let spread = spreadOf total count

    struct ({
                Means = means
                Spreads = spreads
                Textured =
                    spread > max faintSpread (2.5 * chance)
                    || (wider.IsSome && wider.Value.Textured)
            },
            spread)

/// Narrows the window for as long as that forecasts better.
let make (frame: Frame) (swath: Swath) (levels: Levels.Levels) : Forecast =
    let sums = sumUp frame swath (limited frame swath levels.Values)
    let struct (whole, wholeSpread) = over frame swath levels sums 0 ValueNone
    let mutable best, least, latest = whole, wholeSpread, whole

    if whole.Textured then
        for width in widths do
            let struct (narrower, spread) =
                over frame swath levels sums (int (float width * swath.Inflation)) (ValueSome latest)

            latest <- narrower

            if spread < 0.85 * least then
                best <- narrower
                least <- spread

    best
