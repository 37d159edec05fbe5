/// Moves the outlines of areas, which start along tiles, to where the cells put them.
module internal RadarClutter.Core.Outlines

open System
open System.Numerics

/// The lines on each side that share in the levels at a crossing.
[<Literal>]
let private LevelReach: int = 12

/// A stretch of outline, with the cells about it as one number each: their features along the difference of the two areas.
[<Struct; NoEquality; NoComparison>]
type private Stretch =
    {
        /// The places on each side of the guide that the edge may move to. Twice as many are read.
        Reach: int
        /// For each line, the values from its first place to its last, and where the edge is now.
        Values: Scratch<float>
        Spans: Scratch<CellRange>
        Edges: Scratch<int>
    }

    member this.Row(line: int) : Scratch<float> =
        this.Values.Slice(4 * this.Reach * line, 4 * this.Reach * (line + 1))

/// Reads the cells of the two areas about each guide. A line whose crossing has gone meanwhile gets an empty span.
let private read
    (frame: Frame)
    (grid: ScanGrid)
    (lines: ScanLines)
    (direction: Vector4)
    (reach: int)
    (chain: Crossing[])
    (guides: int[])
    : Stretch =
    let stretch =
        {
            Reach = reach
            Values = Scratch.create frame (4 * reach * chain.Length)
            Spans = Scratch.create frame chain.Length
            Edges = Scratch.create frame chain.Length
        }

    for i in 0 .. chain.Length - 1 do
        let crossing, origin, row = chain[i], guides[i] - 2 * reach, stretch.Row i
        let edge = crossing.Place - origin

        let inline isIn (label: int) (k: int) =
            k >= 0
            && k < row.Length
            && lines.Holds(origin + k)
            && grid.Labels[lines.Index(crossing.Line, origin + k)] = label

        let mutable start, stop = edge, edge

        while isIn crossing.Before (start - 1) do
            start <- start - 1

        while isIn crossing.After stop do
            stop <- stop + 1

        if start < edge && edge < stop then
            stretch.Spans[i] <- { Start = start; End = stop }
            stretch.Edges[i] <- edge

            for k in start .. stop - 1 do
                row[k] <- float (Vector4.Dot(direction, grid.Features[lines.Index(crossing.Line, origin + k)]))

    stretch

/// For each line, the mean of the values on one side of the edge, over the lines about it.
let private levels (frame: Frame) (stretch: Stretch) (isAfter: bool) : Scratch<float> =
    let count = stretch.Spans.Length

    let sums, sizes =
        Scratch.create<float> frame count, Scratch.create<float> frame count

    for i in 0 .. count - 1 do
        let span, edge = stretch.Spans[i], stretch.Edges[i]

        for value in
            (if isAfter then
                 (stretch.Row i).Slice(edge, span.End)
             else
                 (stretch.Row i).Slice(span.Start, edge))
                .Span do
            sums[i] <- sums[i] + value
            sizes[i] <- sizes[i] + 1.0

    let allSums, allSizes =
        Series.runningSums frame sums, Series.runningSums frame sizes

    for i in 0 .. count - 1 do
        let first, stop = max 0 (i - LevelReach), min count (i + LevelReach + 1)
        sums[i] <- (allSums[stop] - allSums[first]) / max 1.0 (allSizes[stop] - allSizes[first])

    sums

let private textureOf (stretch: Stretch) (before: Scratch<float>) (after: Scratch<float>) : Texture =
    use frame = Frame.Open()
    let residuals = Scratch.create<float> frame (min 4096 stretch.Values.Length)
    let mutable count = 0

    for i in 0 .. stretch.Spans.Length - 1 do
        for k in
            stretch.Spans[i].Start .. min stretch.Spans[i].End (stretch.Spans[i].Start + residuals.Length - count) - 1 do
            residuals[count] <- (stretch.Row i)[k] - (if k < stretch.Edges[i] then before[i] else after[i])
            count <- count + 1

    // In these units a tile's noise is 1, and a cell's no less.
    Texture.fit 1.0 2.0 (residuals.Truncate(max 1 count))

/// The likelihood of each offset from the guide, on each line. Neighbouring columns share their texture, so across looks
/// one counts for less than a whole.
let private likelihoods (frame: Frame) (isAlongRange: bool) (stretch: Stretch) : Scratch<float> =
    let reach, states = stretch.Reach, 2 * stretch.Reach + 1
    let before, after = levels frame stretch false, levels frame stretch true
    let texture = textureOf stretch before after

    let weight =
        if isAlongRange then
            1.0
        else
            min 1.0 (Texture.longRun texture / float (ScanTiles.Cells * ScanTiles.Looks))

    let all, logs =
        Scratch.create<float> frame (states * before.Length), Scratch.create<float> frame (4 * reach + 1)

    for i in 0 .. before.Length - 1 do
        let span = stretch.Spans[i]
        let first, last = max reach span.Start, min (3 * reach) span.End
        let mutable most = -infinity

        if span.Length = 0 || first > last then
            all.Span.Slice(states * i, states).Fill 1.0
        else
            StepPlace.likelihoods
                texture
                before[i]
                (after[i] - before[i])
                ((stretch.Row i).Slice(span.Start, span.End))
                (logs.Slice(span.Start, logs.Length))

            for k in first..last do
                most <- max most logs[k]

            for k in first..last do
                all[states * i + k - reach] <- exp (max -30.0 (weight * (logs[k] - most)))

    all

/// Moves one chain. Where it runs along the lines more than across them, the other lines place it better.
let private move (grid: ScanGrid) (lines: ScanLines) (means: Vector4[]) (chain: Crossing[]) : unit =
    use frame = Frame.Open()

    let reach =
        if lines.IsAlongRange then
            2 * ScanTiles.Cells
        else
            ScanTiles.Looks + 2

    let smooth, slopes =
        SmoothPath.guide (if lines.IsAlongRange then 6 else 16) (Array.map _.Place chain)

    let guides = smooth |> Array.map (fun place -> int (Math.Round place))
    let difference = means[chain[0].After] - means[chain[0].Before]

    let stretch =
        read frame grid lines (difference / (difference.Length() + 1e-9f)) reach chain guides

    let found =
        SmoothPath.medians (2 * reach + 1) (likelihoods frame lines.IsAlongRange stretch)

    Cancellation.Check()

    for i in 0 .. chain.Length - 1 do
        let crossing, span, edge = chain[i], stretch.Spans[i], stretch.Edges[i]

        if span.Length > 0 && (lines.IsAlongRange || abs slopes[i] < 0.25) then
            let moved = Math.Clamp(found[i] + reach, span.Start, span.End)

            for k in min edge moved .. max edge moved - 1 do
                grid.Labels[lines.Index(crossing.Line, guides[i] - 2 * reach + k)] <-
                    if moved < edge then crossing.After else crossing.Before

/// Moves every outline once, along range or across looks. `means` holds the features of each area.
let refine (grid: ScanGrid) (means: Vector4[]) (isAlongRange: bool) : unit =
    let lines = ScanGrid.lines isAlongRange grid

    for chain in
        Crossings.chains
            (if isAlongRange then
                 3 * ScanTiles.Cells
             else
                 ScanTiles.Looks)
            (Crossings.find grid lines) do
        if isAlongRange || chain.Count >= 2 * ScanTiles.Cells then
            move grid lines means (chain.ToArray())
