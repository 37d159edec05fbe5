namespace RadarClutter.Core

open System
open System.Numerics
open RadarClutter.Model

/// The outline that two areas share.
[<Struct>]
type internal Border =
    {
        One: int
        Other: int
        /// In sides of tiles.
        Length: float
        /// How far the two areas' means lie apart, in a tile's standard deviations.
        Contrast: float
        /// The evidence that they meet in a step, over its threshold.
        Strength: float
    }

/// Gathers the changes across each border and across its shifted copies, for the test of `BorderModel`.
module internal Borders =
    /// The outline was drawn where the change is greatest. In noise that alone gives about this share of one crossing's
    /// standard deviation.
    let private selection (isAlongRange: bool) : float = if isAlongRange then 0.9 else 0.6

    /// The most crossings that a test reads.
    [<Literal>]
    let private MostCrossings: int = 256

    /// Running sums along each of some crossings, and the places that they hold. The border lies in the middle.
    [<Struct; NoEquality; NoComparison>]
    type private Aligned =
        {
            Sums: Scratch<float>
            Spans: Scratch<CellRange>
            Reach: int
        }

    /// The fewest shifted curves that can show what chance gives.
    [<Literal>]
    let private LeastShifts: int = 4

    /// Fewer crossings than this cannot measure their own variance.
    [<Literal>]
    let private LeastCrossings: int = 8

    /// The changes over `width` places at a shift of the border.
    let private changes (width: int) (aligned: Aligned) (shift: int) : BorderModel.Changes =
        use frame = Frame.Open()
        let middle, size = aligned.Reach + shift, 2 * aligned.Reach + 1
        let found = Scratch.create<float> frame aligned.Spans.Length
        let mutable count = 0

        for i in 0 .. aligned.Spans.Length - 1 do
            let first, stop =
                max aligned.Spans[i].Start (middle - width), min aligned.Spans[i].End (middle + width)

            if shift = 0 || stop - first = 2 * width then
                let row = aligned.Sums.Slice(i * size, (i + 1) * size)
                found[count] <- Series.meanOf row middle stop - Series.meanOf row first middle
                count <- count + 1

        BorderModel.summarise (Span.op_Implicit (found.Span.Slice(0, count)))

    /// The step at one width, in standard deviations, which are at least `leastError`.
    let private deviate
        (isAlongRange: bool)
        (contrast: float, leastError: float)
        (plain: Aligned)
        (residual: Aligned)
        (width: int)
        : float =
        let own = changes width plain 0

        let shifted =
            [|
                for distance in width .. max 1 (width / 3) .. plain.Reach - width do
                    changes width residual -distance
                    changes width residual distance
            |]
            |> Array.filter (fun curve -> 2 * curve.Count >= own.Count)

        let ofWhiteCells =
            sqrt (2.0 * float (ScanTiles.Cells * ScanTiles.Looks) / float width)

        let leastSingle =
            if own.Count < LeastCrossings then
                0.5 * ofWhiteCells
            else
                1e-4

        if shifted.Length < LeastShifts then
            0.0
        else
            // Areas that are alike meet in no step, whatever stands on their border.
            BorderModel.deviate
                (selection isAlongRange)
                leastSingle
                leastError
                { own with
                    Mean = min own.Mean (2.0 * contrast)
                }
                shifted

    /// The strongest step that some crossings show in one direction of the features. All lie between `one` and the same other area.
    let private along
        (grid: ScanGrid)
        (means: Vector4[])
        (isAlongRange: bool)
        (one: int)
        (all: Crossing[])
        (direction: Vector4, leastError: float)
        : float =
        use frame = Frame.Open()

        let lines, reach =
            ScanGrid.lines isAlongRange grid, (if isAlongRange then 96 else 24)

        let count = min MostCrossings all.Length
        let size = 2 * reach + 1

        let aligned () =
            {
                Sums = Scratch.create frame (count * size)
                Spans = Scratch.create frame count
                Reach = reach
            }
        // The values as far as the two areas go, and what is left of all values without their areas' means.
        let plain, residual = aligned (), aligned ()
        Cancellation.Check()

        for i in 0 .. count - 1 do
            let crossing = all[int (int64 i * int64 all.Length / int64 count)]

            let origin, step =
                if crossing.Before = one then
                    crossing.Place - reach, 1
                else
                    crossing.Place - 1 + reach, -1

            let other = crossing.Before + crossing.After - one
            let mutable held, own = { Start = size; End = 0 }, { Start = 0; End = size - 1 }

            for k in 0 .. size - 2 do
                let index =
                    if lines.Holds(origin + step * k) then
                        lines.Index(crossing.Line, origin + step * k)
                    else
                        -1

                if index >= 0 then
                    let value, here = float (Vector4.Dot(direction, grid.Features[index])), i * size + k
                    plain.Sums[here + 1] <- plain.Sums[here] + value

                    residual.Sums[here + 1] <-
                        residual.Sums[here] + value
                        - float (Vector4.Dot(direction, means[grid.Labels[index]]))

                    held <-
                        {
                            Start = min held.Start k
                            End = k + 1
                        }

                if index < 0 || (grid.Labels[index] <> one && grid.Labels[index] <> other) then
                    own <-
                        if k < reach then
                            { own with Start = k + 1 }
                        else
                            { own with End = min own.End k }

            plain.Spans[i] <- own
            residual.Spans[i] <- held

        let contrast =
            float (Vector4.Dot(direction, means[all[0].Before + all[0].After - one] - means[one]))

        (if isAlongRange then [| 3; 10 |] else [| 1; 3; 6 |])
        |> Array.map (deviate isAlongRange (contrast, leastError) plain residual)
        |> Array.max

    /// The least error of a step, over the part of a tile's deviation that every look repeats.
    [<Literal>]
    let private RepeatedError: float = 1.6

    /// The same along the areas' whole difference, with its long tail.
    [<Literal>]
    let private RepeatedTail: float = 16.0

    /// The share of that part which a ragged outline picks out across looks.
    [<Literal>]
    let private PickedAcross: float = 0.3

    /// The directions of the features in which two areas are compared, each with the least error to reckon with: their
    /// power, the turn of their Doppler phasor, and their whole difference. A fade whitens a cell, so in a texture that
    /// every look repeats the last has a long tail. Across looks such a texture cancels, but for what a ragged outline
    /// picks out of it.
    let private directions (grid: ScanGrid) (isAlongRange: bool) (one: Vector4) (other: Vector4) : (Vector4 * float)[] =
        let (colouring, origin), repeated =
            grid.Colouring, grid.Repeated * (if isAlongRange then 1.0 else PickedAcross)

        let turn =
            Vector4.Transform(
                LookFeatures.turn (Vector4.Transform(0.5f * (one + other), colouring) + origin),
                Matrix4x4.Transpose colouring
            )

        let toOther (direction: Vector4) =
            direction
            * (MathF.CopySign(1.0f, Vector4.Dot(direction, other - one))
               / (direction.Length() + 1e-9f))

        [|
            toOther Vector4.UnitX, RepeatedError * repeated
            if repeated > 0.0 then
                toOther turn, RepeatedError * repeated
            toOther (other - one), RepeatedTail * repeated
        |]

    /// The strength of a straight edge that some crossings follow in nearly all looks, or 0.
    let private straight (grid: ScanGrid) (crossings: Crossing[]) : float =
        let isFollowed (cell: int, _: float) =
            10
            * (crossings |> Array.filter (fun crossing -> abs (crossing.Place - cell) <= 4)).Length
            >= 9 * grid.Looks

        grid.StraightEdges
        |> Array.filter isFollowed
        |> Array.fold (fun most (_, strength) -> max most strength) 0.0

    /// Every border, tested against a threshold in standard deviations.
    let test (grid: ScanGrid) (means: Vector4[]) (threshold: float) : Border[] =
        [|
            for isAlongRange in [ true; false ] do
                let crossings = Crossings.find grid (ScanGrid.lines isAlongRange grid)

                for struct (one, other), own in
                    crossings
                    |> Array.groupBy (fun crossing ->
                        struct (min crossing.Before crossing.After, max crossing.Before crossing.After)) do

                    {
                        One = one
                        Other = other
                        Length =
                            float own.Length
                            / float (if isAlongRange then ScanTiles.Looks else ScanTiles.Cells)
                        Contrast = float (Vector4.Distance(means[one], means[other]))
                        Strength =
                            max
                                (if isAlongRange then straight grid own else 0.0)
                                ((directions grid isAlongRange means[one] means[other]
                                  |> Array.map (along grid means isAlongRange one own)
                                  |> Array.max)
                                 / threshold)
                    }
        |]
        |> Array.groupBy (fun border -> struct (border.One, border.Other))
        |> Array.map (fun (_, both) ->
            { Array.maxBy _.Strength both with
                Length = Array.sumBy _.Length both
            })

    /// Each area that has a border, with its own ones: `One` is that area.
    let byArea (borders: Border[]) : (int * Border[])[] =
        borders
        |> Array.collect (fun border ->
            [|
                border
                { border with
                    One = border.Other
                    Other = border.One
                }
            |])
        |> Array.groupBy _.One
