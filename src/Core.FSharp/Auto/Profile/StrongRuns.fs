/// Finds short runs of cells that stand far above the clutter on both sides: discretes, and objects.
module internal RadarClutter.Core.StrongRuns

open System

/// The most cells in a discrete. A longer run is an object, or a region.
[<Literal>]
let LargestDiscrete: int = 3

/// The blocks under a running median. The largest object fills six at most.
[<Literal>]
let private MedianBlocks: int = 13

/// The cells on each side of a run that must be weak.
[<Literal>]
let private Side: int = 4

/// How many times the way from the median to the upper decile a strong cell lies above the median. In Gaussian clutter
/// about one cell in 100,000 does.
[<Literal>]
let private Height: float = 3.0

/// The most that the upper decile may lie above the median, over the lower one's way below it. Objects cannot reach that one.
[<Literal>]
let private MostSkew: float = 1.5

/// A stretch is rougher than usual beyond this ratio, which chance gives. Its bar then rises, up to `MostRaised` times.
[<Literal>]
let private ChanceRoughness: float = 1.15

[<Literal>]
let private MostRaised: float = 4.0

/// The height, as a share of the bar, down to which a run goes on.
[<Literal>]
let private Shoulder: float = 0.6

/// A run that is this high ends sharply, and has no shoulder.
[<Literal>]
let private Cliff: float = 2.5

/// The median of the blocks about each, from a window that is kept sorted as it slides.
let private runningMedians (frame: Frame) (blocks: Scratch<float>) : Scratch<float> =
    let width = min MedianBlocks blocks.Length
    let medians = Scratch.create<float> frame blocks.Length
    let sorted = Scratch.copy frame (blocks.Truncate width)
    MemoryExtensions.Sort sorted.Span

    for block in 0 .. blocks.Length - 1 do
        let entering = block + width / 2

        if entering >= width && entering < blocks.Length then
            let mutable place = 0

            while sorted[place] <> blocks[entering - width] do
                place <- place + 1

            while place > 0 && sorted[place - 1] > blocks[entering] do
                sorted[place] <- sorted[place - 1]
                place <- place - 1

            while place < width - 1 && sorted[place + 1] < blocks[entering] do
                sorted[place] <- sorted[place + 1]
                place <- place + 1

            sorted[place] <- blocks[entering]

        medians[block] <- sorted[(width - 1) / 2]

    medians

/// The way from the median of some residuals to their upper decile. The lower side bounds it, as objects cannot reach that.
let private spread (frame: Frame) (residuals: Scratch<float>) : float =
    let stride = 1 + residuals.Length / 256
    let sample = Scratch.create<float> frame (residuals.Length / stride)

    for k in 0 .. sample.Length - 1 do
        sample[k] <- residuals[k * stride]

    let middle = Series.quantile 0.5 sample
    min (Series.quantile 0.9 sample - middle) (MostSkew * (middle - Series.quantile 0.1 sample))

/// Writes how far each value of a region lies above its background, as a share of what makes a cell strong, and that.
let private measure
    (leastSpread: float)
    (largest: int)
    (values: Scratch<float>)
    (heights: Scratch<float>)
    (bars: Scratch<float>)
    : unit =
    use frame = Frame.Open()

    let length =
        Math.Clamp((largest + 4) / 5, min 4 (1 + values.Length / 16), 1 + values.Length / 5)

    let count = (values.Length + length - 1) / length

    let means, changes =
        Scratch.create<float> frame count, Scratch.create<float> frame count

    for block in 0 .. count - 1 do
        let start = min (block * length) (values.Length - length)
        let mutable sum, change = values[start], 0.0

        for k in start + 1 .. start + length - 1 do
            sum <- sum + values[k]
            change <- change + abs (values[k] - values[k - 1])

        means[block] <- sum / float length
        changes[block] <- change

    let backgrounds, roughness =
        runningMedians frame means, runningMedians frame changes

    for block in 0 .. count - 1 do
        for k in block * length .. min values.Length ((block + 1) * length) - 1 do
            heights[k] <- values[k] - backgrounds[block]

    let bar = Height * max leastSpread (spread frame heights)
    let usual = ChanceRoughness * Series.quantile 0.5 changes + 1e-9

    for block in 0 .. count - 1 do
        // Beside a step, the stronger side is the background.
        let background =
            max backgrounds[block] (max backgrounds[max 0 (block - 1)] backgrounds[min (count - 1) (block + 1)])

        let local = bar * Math.Clamp(roughness[block] / usual, 1.0, MostRaised)
        let inverse = 1.0 / local

        for k in block * length .. min values.Length ((block + 1) * length) - 1 do
            heights[k] <- (values[k] - background) * inverse
            bars[k] <- local

/// The last position of a run in one direction. It goes over short gaps to strong cells, and on through fairly strong
/// ones, unless it has just ended sharply.
let private reach (heights: Scratch<float>) (step: int) (start: int) : int =
    let mutable last, next = start, start + step

    while next >= 0 && next < heights.Length && abs (next - last) <= Side do
        if
            heights[next] > 1.0
            || (next = last + step && heights[next] > Shoulder && heights[last] < Cliff)
        then
            last <- next

        next <- next + step

    last

/// The level of the cells beside a run, without the strongest of four.
let private sideLevel (values: Scratch<float>) : float =
    let mutable sum, most = 0.0, -infinity

    for value in values.Span do
        sum <- sum + value
        most <- max most value

    match values.Length with
    | 0 -> -infinity
    | Side -> (sum - most) / float (Side - 1)
    | count -> sum / float count

/// The heights, as shares of the bar, that a run's median and its peak must keep over the cells beside it.
[<Literal>]
let private LeastMiddle: float = 0.65

[<Literal>]
let private LeastPeak: float = 0.9

/// Cells at a run's ends that are below this share of its median, or of the bar, are trimmed.
[<Literal>]
let private Trim: float = 0.4

/// Judges a run once more, under one whitener and against the cells on both sides. Returns the part of it that stands,
/// which may be none.
let private confirmed (contrast: Contrast) (isNulled: bool) (bar: float) (run: CellRange) : CellRange =
    use frame = Frame.Open()

    let start, stop =
        max 0 (run.Start - Side), min contrast.Cells.Count (run.End + Side)

    let values = Contrast.around frame contrast isNulled { Start = start; End = stop }

    let side =
        max (sideLevel (values.Slice(0, run.Start - start))) (sideLevel (values.Slice(run.End - start, values.Length)))

    let own = Scratch.copy frame (values.Slice(run.Start - start, run.End - start))

    let middle, peak =
        (Series.quantile 0.5 own - side) / bar, (Series.quantile 1.0 own - side) / bar

    if middle > LeastMiddle && peak > LeastPeak then
        let least = side + bar * Math.Clamp(Trim * middle, Trim, 1.0)
        let mutable first, last = run.Start, run.End - 1

        while values[first - start] < least do
            first <- first + 1

        while values[last - start] < least do
            last <- last - 1

        { Start = first; End = last + 1 }
    else
        { run with End = run.Start }

/// Whether some positions are few enough for a discrete or an object. An object has clutter on both sides.
let private isShort (cells: Scratch<int>) (largest: int) (run: CellRange) : bool =
    run.Length < cells.Length
    && (run.Length <= LargestDiscrete
        || (run.Start > 0
            && run.End < cells.Length
            && cells[run.End - 1] - cells[run.Start] < largest))

/// Takes a run that does not stand for a plateau, and lowers it to its median so that a peak on it can show. Says whether
/// that was worth another look.
let private lower (heights: Scratch<float>) : bool =
    use frame = Frame.Open()
    let middle = Series.quantile 0.5 (Scratch.copy frame heights)

    for k in 0 .. heights.Length - 1 do
        heights[k] <- heights[k] - middle

    middle > 0.5

/// Marks the strong runs, each judged against the region that it lies in. `borders` holds the first position of each
/// region, and then the count. Says whether any mark is new.
let mark (contrast: Contrast) (largest: int) (borders: int[]) (marks: Scratch<bool>) : bool =
    use frame = Frame.Open()
    let count = contrast.Cells.Count

    let heights, bars =
        Scratch.create<float> frame count, Scratch.create<float> frame count
    // That of Gaussian clutter with all its dimensions whitened, widened for the few cells of a short profile.
    let leastSpread =
        1.15 / sqrt (float (min 16 contrast.Cells.Channels)) * (1.0 + 8.0 / float count)

    let mutable isNew = false

    for isNulled in [| false; true |] do
        let values = if isNulled then contrast.Nulled else contrast.Whitened

        for region in 1 .. borders.Length - 1 do
            let start, stop = borders[region - 1], borders[region]

            measure
                leastSpread
                largest
                (values.Slice(start, stop))
                (heights.Slice(start, stop))
                (bars.Slice(start, stop))

        let mutable k = 0

        while k < count do
            if heights[k] > 1.0 then
                let run =
                    {
                        Start = reach heights -1 k
                        End = reach heights 1 k + 1
                    }

                let strong =
                    if isShort contrast.Cells.Cells largest run then
                        confirmed contrast isNulled bars[k] run
                    else
                        { run with End = run.Start }

                let own = marks.Span.Slice(strong.Start, strong.Length)
                isNew <- isNew || MemoryExtensions.Contains(own, false)
                own.Fill true

                k <-
                    if strong.Length = 0 && lower (heights.Slice(run.Start, run.End)) then
                        k
                    else
                        run.End
            else
                k <- k + 1

    isNew
