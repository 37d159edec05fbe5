/// Arithmetic on a tile: `Rows` with a row for each channel and a column for each of `Cells` cells, which is small enough
/// to stay in the cache.
module internal RadarClutter.Core.Tile

#nowarn "9"

open System
open System.Numerics
open System.Runtime.Intrinsics
open LaneOperators

/// A whole number of threes of registers at every vector width.
[<Literal>]
let Cells: int = 48

let create (frame: Frame) (channels: int) : Rows = Rows.create frame channels Cells

/// Writes a cell, times a factor, into a column of a tile.
let inline putColumn (snapshot: ReadOnlySpan<Complex>) (factor: float) (tile: Rows) (column: int) : unit =
    let mutable target: nativeptr<float> = recast tile[0].Real +> column

    for sample in snapshot do
        put target 0 (sample.Real * factor)
        put target Cells (sample.Imaginary * factor)
        target <- target +> 2 * Cells

/// Zeroes the columns of a tile from one on.
let clearFrom (column: int) (tile: Rows) : unit =
    if column < Cells then
        for part in 0 .. 2 * tile.Count - 1 do
            (spanOf (recast tile[0].Real +> (part * Cells + column): nativeptr<float>) (Cells - column)).Clear()

let private combineOn<'V when Lanes<'V>> (weights: nativeptr<float>) (source: Row) (rows: int) (target: Row) : unit =
    let blocks = Cells / 'V.Count
    let mutable k = 0

    while k < blocks do
        let mutable x: nativeptr<'V> = recast source.Real +> k
        let mutable re0 = 'V.All 0.0
        let mutable re1 = re0
        let mutable re2 = re0
        let mutable im0 = re0
        let mutable im1 = re0
        let mutable im2 = re0

        for j in 0 .. rows - 1 do
            let p, q = 'V.All(get weights (2 * j)), 'V.All(get weights (2 * j + 1))
            let y = x +> blocks
            re0 <- 'V.MulSub(q, get y 0, 'V.MulAdd(p, get x 0, re0))
            im0 <- 'V.MulAdd(q, get x 0, 'V.MulAdd(p, get y 0, im0))
            re1 <- 'V.MulSub(q, get y 1, 'V.MulAdd(p, get x 1, re1))
            im1 <- 'V.MulAdd(q, get x 1, 'V.MulAdd(p, get y 1, im1))
            re2 <- 'V.MulSub(q, get y 2, 'V.MulAdd(p, get x 2, re2))
            im2 <- 'V.MulAdd(q, get x 2, 'V.MulAdd(p, get y 2, im2))
            x <- y +> blocks

        let real: nativeptr<'V> = recast target.Real +> k
        put real 0 re0
        put real 1 re1
        put real 2 re2
        put real blocks im0
        put real (blocks + 1) im1
        put real (blocks + 2) im2
        k <- k + 3

/// target ← Σ weights[j]·tile[j], over the rows from `start` up to `stop`. The target may be one of them.
let combine (weights: Row) (tile: Rows) (start: int) (stop: int) (target: Row) : unit =
    let interleaved: nativeptr<float> = recast weights.Real +> 2 * start

    if Vector512.IsHardwareAccelerated then
        combineOn<WideLanes> interleaved tile[start] (stop - start) target
    else
        combineOn<NativeLanes> interleaved tile[start] (stop - start) target

/// Sets one of the weights of `combine`, whose real and imaginary parts alternate along the row.
let inline setWeight (weights: Row) (index: int) (value: Complex) : unit = put (recast weights.Real) index value

/// energies ← energies + weight·|row|², in the real parts.
let addEnergies (weight: float) (row: Row) (energies: Row) : unit =
    let factor = Vector.Create<float> weight

    for i in 0 .. row.Blocks - 1 do
        let a, b = get row.Real i, get row.Imaginary i
        let energy = Vector.MultiplyAddEstimate(a, a, Vector.Multiply(b, b))
        put energies.Real i (Vector.MultiplyAddEstimate(energy, factor, get energies.Real i))
