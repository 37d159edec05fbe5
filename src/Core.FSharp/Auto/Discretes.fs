/// Lone strong cells: targets and clutter discretes.
module internal RadarClutter.Core.Discretes

open System
open System.Runtime.Intrinsics

/// A cell is compared with this many neighbours.
[<Literal>]
let private Neighbours: int = 8

/// How often the cells are judged again after some have been left out.
[<Literal>]
let Rounds: int = 4

/// The factor by which a cell must exceed its strongest neighbour, which clutter does about once in 10 000 cells: the
/// ratio of two gamma quantiles, by Wilson and Hilferty's cube root.
let private contrast (clutter: ClutterKind) (features: WhitenedCells) : PerPower =
    let shape =
        match clutter with
        | ClutterKind.Gaussian -> features.Shapes
        | ClutterKind.Auto
        | ClutterKind.Spiky -> Vector256.Min(features.Shapes, Spikiness.shapes features)

    let spread =
        Vector256<float>.One
        / (Vector256.Sqrt(Vector256.Max(shape, Vector256.Create 0.2)) * 3.0)

    let centre = Vector256<float>.One - spread * spread
    let root = (centre + spread * 4.0) / (centre + spread * 0.5)
    // However even the clutter, a discrete is 3 dB up.
    let ratio = Vector256.Max(root * root * root, Vector256.Create 2.0)
    let never = Double.PositiveInfinity
    Vector256.Create(ratio[0], ratio[1], (if features.Tests.HasFloor then ratio[2] else never), never)

/// Whether a cell is one of at most two that stand clear of all the others in its neighbourhood.
let private standsClear (powers: Scratch<PerPower>) (contrast: PerPower) (first: int) (last: int) (k: int) : bool =
    let mutable top = Vector256<float>.Zero
    let mutable second = top
    let mutable third = top

    for neighbour in first..last do
        let power = powers[neighbour]
        third <- Vector256.MaxNative(third, Vector256.MinNative(second, power))
        second <- Vector256.MaxNative(second, Vector256.MinNative(top, power))
        top <- Vector256.MaxNative(top, power)

    let inline gap (above: PerPower) (below: PerPower) =
        Vector256.GreaterThanAny(Vector256.MinNative(powers[k], above), below * contrast)

    gap top second || (last - first >= 5 && gap second third)

let private markAmong
    (contrast: PerPower)
    (features: WhitenedCells)
    (start: int)
    (stop: int)
    (marks: Scratch<bool>)
    : unit =
    for k in start .. stop - 1 do
        let first = max start (min (k - Neighbours / 2) (stop - 1 - Neighbours))
        let last = min (stop - 1) (first + Neighbours)

        if standsClear features.Powers contrast first last k then
            marks[k] <- true

/// Marks the discretes. A discrete is one or two cells wide; more strong cells are a region.
let mark (clutter: ClutterKind) (features: WhitenedCells) (marks: Scratch<bool>) : unit =
    markAmong (contrast clutter features) features 0 features.Count marks

/// The same within each of the regions before, at and after the positions of `middle`, which may be empty. There a
/// stronger region cannot hide a discrete beside it. A short region is left alone.
let markInRegions (clutter: ClutterKind) (features: WhitenedCells) (middle: CellRange) (marks: Scratch<bool>) : unit =
    if middle.Length < features.Count then
        let contrast = contrast clutter features

        let inline markIn (start: int) (stop: int) =
            if stop - start > Neighbours then
                markAmong contrast features start stop marks

        markIn 0 middle.Start
        markIn middle.Start middle.End
        markIn middle.End features.Count

/// The cells that are not marked.
let without (frame: Frame) (marks: Scratch<bool>) (cells: Scratch<int>) : Scratch<int> =
    let kept = Scratch.create<int> frame cells.Length
    let mutable count = 0

    for k in 0 .. cells.Length - 1 do
        if not marks[k] then
            kept[count] <- cells[k]
            count <- count + 1

    kept.Truncate count
