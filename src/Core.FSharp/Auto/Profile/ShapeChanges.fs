/// Finds where the clutter changes its shape: its Doppler, its width or its directions. Such a change is an edge if it is a
/// step, and not a drift or a wander: see `ShapeModel`.
module internal RadarClutter.Core.ShapeChanges

open System
open System.Collections.Generic
open RadarClutter.Model

/// The blocks that are searched at a time, and how many of them the next search takes again.
[<Literal>]
let private Stretch: int = 160

[<Literal>]
let private Overlap: int = 40

/// The fewest blocks on each side of a change.
[<Literal>]
let private LeastSide: int = 2

/// On the threshold of a peak, as the sums of few cells have heavier tails than χ².
[<Literal>]
let private Margin: float = 1.3

/// A block's noise is given this standard deviation, which is about that of its log power, so that the same kinds of
/// trend serve.
[<Literal>]
let private BlockNoise: float = 0.3

/// `PowerSeries.Bow` where the shape drifts: for the shape itself, and for a power that one covariance has whitened.
[<Literal>]
let DriftBow: float = 16.0

/// The blocks by which a step may be off, and a mere peak. With more room, an edge can run off into a rough side.
[<Literal>]
let private StepDoubt: int = 3

[<Literal>]
let private MostDoubt: int = 12

/// The likeliest change among some blocks.
[<Struct>]
type private Peak =
    {
        Block: int
        /// The blocks on each side that showed it.
        Width: int
        /// The blocks by which it may be off.
        Doubt: int
        /// The evidence over its threshold.
        Strength: float
    }

/// Compares the blocks on both sides of each place, at widths that double.
let private strongest (deviate: float) (sums: DirectionSums) : Peak =
    let threshold =
        ShapeModel.bound deviate sums.Freedom
        * sums.Variance
        * float (sums.Turns + sums.Gains)

    let mutable best =
        {
            Block = 0
            Width = 0
            Doubt = 0
            Strength = 0.0
        }

    let mutable width = LeastSide

    while width < sums.Blocks && threshold > 0.0 do
        let scale = 1.0 / (threshold * Margin)

        for split in LeastSide .. max 1 (width / 4) .. sums.Blocks - LeastSide do
            let before, after = min width split, min width (sums.Blocks - split)

            let distance =
                Coordinates.distance sums.Sums (split - before) split split (split + after)

            let strength = distance * scale * float (before * after) / float (before + after)

            if strength > best.Strength then
                best <-
                    {
                        Block = split
                        Width = width
                        Doubt = Math.Clamp(width / 2, LeastSide, MostDoubt)
                        Strength = strength
                    }

        width <- 2 * width

    best

/// The step nearest a peak, in the blocks' directions along that peak's change.
let private stepAt (test: StepTest) (sums: DirectionSums) (peak: Peak) : Peak option =
    use frame = Frame.Open()

    let among =
        {
            Start = max 0 (peak.Block - peak.Width)
            End = min sums.Blocks (peak.Block + peak.Width)
        }

    let values, cells =
        DirectionSums.along frame sums among peak.Block, Scratch.create frame sums.Blocks

    for block in 0 .. sums.Blocks - 1 do
        cells[block] <- block * sums.Length
        values[block] <- values[block] * BlockNoise

    let ofBlocks =
        { test with
            Speckle = BlockNoise * BlockNoise
            LeastRegion = LeastSide
        }

    (PowerSteps.find
        ofBlocks
        (PowerSeries.Of(values, cells, sums.Length, DriftBow))
        [||]
        (Scratch.create frame sums.Blocks))
        .Steps
    |> Array.sortBy (fun step -> abs (step.Place - peak.Block))
    |> Array.tryHead
    |> Option.map (fun step ->
        { peak with
            Block = step.Place
            Doubt = StepDoubt
            Strength = min peak.Strength step.Strength
        })

/// The strongest step of shape within a range, if any, and whether the shape changes there at all. Under steady
/// interference the shape follows the texture, which can hide a step. So the second try is without what follows the
/// cells' level, and with that go the fades.
let private strongestIn
    (test: StepTest)
    (series: ShapeSeries)
    (deviate: float)
    (range: CellRange)
    : Step option * bool =
    use frame = Frame.Open()
    let sums = DirectionSums.ofRange frame series range
    let first = strongest deviate sums

    let withoutLevel () =
        DirectionSums.removeLevel series range sums
        let second = strongest deviate sums

        if second.Strength > 1.0 then
            stepAt
                { test with
                    HasFades = false
                    GradualThreshold = infinity
                }
                sums
                second
        else
            None

    let found =
        if first.Strength <= 1.0 then
            None
        elif test.IsGaussian then
            Some first
        else
            stepAt test sums first |> Option.orElseWith withoutLevel

    let placed (peak: Peak) =
        let guess, reach =
            range.Start + peak.Block * sums.Length, Math.Clamp(2 * peak.Width, 16, 40) * sums.Length

        let near =
            {
                Start = max range.Start (guess - reach)
                End = min range.End (guess + reach)
            }

        let rough = EdgePlace.likeliest series near guess (peak.Doubt * sums.Length)

        {
            Place = EdgePlace.likeliest series near rough (2 * sums.Length)
            Strength = peak.Strength
        }

    Option.map placed found, first.Strength > 1.0

/// Places each change again between its neighbours, where one is near. The first of two was placed with the second unknown.
let private replace (series: ShapeSeries) (steps: Step[]) : unit =
    for i in 0 .. steps.Length - 1 do
        let old, reach = steps[i].Place, 24 * series.Block

        let near =
            {
                Start = max (if i > 0 then steps[i - 1].Place else 0) (old - reach)
                End =
                    min
                        (if i + 1 < steps.Length then
                             steps[i + 1].Place
                         else
                             series.Count)
                        (old + reach)
            }

        if near.Length < 2 * reach && near.Length >= 12 then
            let rough = EdgePlace.likeliest series near old (10 * series.Block)

            steps[i] <-
                { steps[i] with
                    Place = EdgePlace.likeliest series near rough (2 * series.Block)
                }

/// The steps of shape, in order, and whether it also drifts. A cell makes a false peak at this rate.
let find (test: StepTest) (series: ShapeSeries) (rate: float) : Step[] * bool =
    let deviate = -MathNet.Numerics.Distributions.Normal.InvCDF(0.0, 1.0, rate)
    let block, found, pending = series.Block, ResizeArray(), Stack<CellRange>()
    let mutable drifts = false
    pending.Push { Start = 0; End = series.Count }

    while pending.Count > 0 do
        let range = pending.Pop()
        let isLast = range.Length <= (Stretch + 2 * Overlap) * block
        let stop = if isLast then range.End else range.Start + Stretch * block

        if range.Length >= 2 * LeastSide * block then
            match strongestIn test series deviate { range with End = stop } with
            | Some step, _ ->
                found.Add step
                pending.Push { range with Start = step.Place }
                pending.Push { range with End = step.Place }
            | None, changes ->
                drifts <- drifts || changes

                if not isLast then
                    pending.Push
                        { range with
                            Start = stop - Overlap * block
                        }

    let steps = found.ToArray() |> Array.sortBy _.Place
    replace series steps
    steps, drifts

/// The most blocks on each side that name an edge's kind.
[<Literal>]
let private NamingBlocks: int = 32

/// How the cells before a position differ from those after it, within a range.
let compare (series: ShapeSeries) (range: CellRange) (position: int) : Variation =
    use frame = Frame.Open()
    let block = series.Block

    let before, after =
        min NamingBlocks ((position - range.Start) / block), min NamingBlocks ((range.End - position) / block)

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

        let ofEarly, ofAll =
            Coordinates.entries sums.Sums before, Coordinates.entries sums.Sums sums.Blocks

        let weight = float (before * after) / float (before + after) / sums.Variance
        let mutable gains = 0.0

        for i in 0..7 do
            let early, all =
                float ofEarly[Coordinates.Diagonal * i], float ofAll[Coordinates.Diagonal * i]

            gains <- gains + weight * (early / float before - (all - early) / float after) ** 2.0

        let all = weight * Coordinates.distance sums.Sums 0 before before sums.Blocks
        let share = sums.Freedom / float (max 1 (sums.Turns + sums.Gains))

        let strength (evidence: float) (count: int) =
            if count = 0 then
                0.0
            else
                evidence
                / (float count
                   * ShapeModel.bound EdgeKind.NamingDeviate (max 1.0 (share * float count)))

        let overall =
            max (strength all (sums.Turns + sums.Gains)) (strength gains sums.Gains)

        if overall <= 1.0 then
            Variation.Power
        elif strength (all - gains) sums.Turns > (if all > 2.0 * gains then 1.0 else Margin) then
            Variation.Arbitrary
        else
            Variation.Directional
