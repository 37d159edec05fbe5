/// Finds where the clutter changes its shape: its Doppler, its width or its directions. No texture or trend can do that.
module internal RadarClutter.Core.ShapeChanges

#nowarn "9"

open System
open System.Collections.Generic

/// The blocks that are searched at a time, and how many of them the next search takes again.
[<Literal>]
let private Stretch: int = 160

[<Literal>]
let private Overlap: int = 40

/// The fewest blocks on each side of a change.
[<Literal>]
let private LeastSide: int = 2

/// On the threshold. The sums of few cells have heavier tails than χ², and over many cells real clutter's shape wanders.
[<Literal>]
let private Margin: float = 1.3

/// What a χ² over its degrees of freedom passes as rarely as a normal variable passes `deviate`, by Wilson and Hilferty.
let private bound (deviate: float) (freedom: float) : float =
    let spread = 2.0 / (9.0 * freedom)
    let root = 1.0 - spread + deviate * sqrt spread
    root * root * root

/// The likeliest change among some blocks.
[<Struct>]
type private Peak =
    {
        Block: int
        /// The blocks on each side that showed it.
        Width: int
        /// The evidence over its threshold.
        Strength: float
    }

/// Compares the blocks on both sides of each place, at widths that double.
let private strongest (deviate: float) (sums: DirectionSums) : Peak =
    let threshold =
        bound deviate sums.Freedom * sums.Variance * float (sums.Turns + sums.Gains)

    let mutable best = { Block = 0; Width = 0; Strength = 0.0 }
    let mutable width = LeastSide

    while width < sums.Blocks && threshold > 0.0 do
        let scale = 1.0 / (threshold * Margin)

        for split in LeastSide .. max 1 (width / 4) .. sums.Blocks - LeastSide do
            let before, after = min width split, min width (sums.Blocks - split)

            let distance =
                DirectionSums.distance sums.Sums (split - before) split split (split + after)

            let strength = distance * scale * float (before * after) / float (before + after)

            if strength > best.Strength then
                best <-
                    {
                        Block = split
                        Width = width
                        Strength = strength
                    }

        width <- 2 * width

    best

/// The strongest change within a range, as its position and its evidence over the threshold.
let private strongestIn (series: ShapeSeries) (deviate: float) (range: CellRange) : struct (int * float) =
    use frame = Frame.Open()
    let sums = DirectionSums.ofRange frame series range
    let peak = strongest deviate sums

    if peak.Strength > 1.0 then
        let guess, reach =
            range.Start + peak.Block * sums.Length, Math.Clamp(2 * peak.Width, 16, 40) * sums.Length

        let near =
            {
                Start = max range.Start (guess - reach)
                End = min range.End (guess + reach)
            }

        let rough =
            EdgePlace.likeliest series near guess (Math.Clamp(peak.Width / 2, 2, 12) * sums.Length)

        struct (EdgePlace.likeliest series near rough (2 * sums.Length), peak.Strength)
    else
        struct (0, 0.0)

/// Places each change again between its neighbours, where one is near. The first of two was placed with the second unknown.
let private replace (series: ShapeSeries) (strengths: Scratch<float>) : unit =
    let places = ResizeArray [ 0 ]

    for k in 1 .. strengths.Length - 1 do
        if strengths[k] > 0.0 then
            places.Add k

    places.Add strengths.Length

    for i in 1 .. places.Count - 2 do
        let old, reach = places[i], 24 * series.Block

        let near =
            {
                Start = max places[i - 1] (old - reach)
                End = min places[i + 1] (old + reach)
            }

        if near.Length < 2 * reach && near.Length >= 12 then
            let strength = strengths[old]

            places[i] <-
                EdgePlace.likeliest
                    series
                    near
                    (EdgePlace.likeliest series near old (10 * series.Block))
                    (2 * series.Block)

            strengths[old] <- 0.0
            strengths[places[i]] <- strength

/// Each change's strength, which is over 1, at its position, and 0 elsewhere. A cell makes a false one at this rate.
let find (frame: Frame) (series: ShapeSeries) (rate: float) : Scratch<float> =
    let strengths = Scratch.create<float> frame series.Coordinates.Length
    let deviate = -MathNet.Numerics.Distributions.Normal.InvCDF(0.0, 1.0, rate)
    let block, count = series.Block, series.Coordinates.Length
    let pending = Stack<CellRange>()
    pending.Push { Start = 0; End = count }

    while pending.Count > 0 do
        let range = pending.Pop()
        let isLast = range.Length <= (Stretch + 2 * Overlap) * block
        let stop = if isLast then range.End else range.Start + Stretch * block

        if range.Length >= 2 * LeastSide * block then
            let struct (position, strength) =
                strongestIn series deviate { range with End = stop }

            if strength > 1.0 then
                strengths[position] <- strength
                pending.Push { range with Start = position }
                pending.Push { range with End = position }
            elif not isLast then
                pending.Push
                    { range with
                        Start = stop - Overlap * block
                    }

    replace series strengths
    strengths

/// How the cells before a position differ from those after it, within a range. Chance gives a change of shape as
/// rarely as a normal variable passes `deviate`.
let compare (series: ShapeSeries) (deviate: float) (range: CellRange) (position: int) : Variation =
    use frame = Frame.Open()
    let block = series.Block

    let before, after =
        min 32 ((position - range.Start) / block), min 32 ((range.End - position) / block)

    if before = 0 || after = 0 then
        Variation.Power
    else
        let sums =
            DirectionSums.ofRange
                frame
                series
                {
                    Start = position - before * block
                    End = position + after * block
                }

        let entries: nativeptr<float32> = recast sums.Sums
        let weight = float (before * after) / float (before + after) / sums.Variance
        let mutable gains = 0.0

        for i in 0..7 do
            let early, all =
                float (get entries (64 * before + 9 * i)), float (get entries (64 * sums.Blocks + 9 * i))

            gains <- gains + weight * (early / float before - (all - early) / float after) ** 2.0

        let all = weight * DirectionSums.distance sums.Sums 0 before before sums.Blocks
        let share = sums.Freedom / float (max 1 (sums.Turns + sums.Gains))

        let strength (evidence: float) (count: int) =
            if count = 0 then
                0.0
            else
                evidence / (float count * bound deviate (max 1.0 (share * float count)))

        let overall =
            max (strength all (sums.Turns + sums.Gains)) (strength gains sums.Gains)

        if overall <= 1.0 then
            Variation.Power
        elif strength (all - gains) sums.Turns > (if all > 2.0 * gains then 1.0 else Margin) then
            Variation.Arbitrary
        else
            Variation.Directional
