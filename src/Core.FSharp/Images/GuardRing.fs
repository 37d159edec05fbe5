/// The training cells of the usual two-dimensional CFAR: a ring about a guard, which knows nothing of areas. The guard
/// holds the largest object, and the ring moves a block at a time.
module internal RadarClutter.Core.GuardRing

open System
open System.Numerics
open System.Runtime.InteropServices

/// The width of the ring, in pixels. With the default guard it holds 7,000, and loses under 0.01 dB.
let private thickness: int = 20

let private add (source: Vector4[]) (from: int) (target: Vector4[]) (first: int) (count: int) : unit =
    let values = MemoryMarshal.Cast<Vector4, float32>(ReadOnlySpan(source, from, count))
    let sums = MemoryMarshal.Cast<Vector4, float32>(Span(target, first, count))
    let wide = MemoryMarshal.Cast<float32, Vector<float32>> values
    let wideSums = MemoryMarshal.Cast<float32, Vector<float32>> sums

    for k in 0 .. wide.Length - 1 do
        wideSums[k] <- wideSums[k] + wide[k]

    for k in wide.Length * Vector<float32>.Count .. values.Length - 1 do
        sums[k] <- sums[k] + values[k]

/// For each block of one row of blocks, the sums of its ring.
let private sums (objectRows: int) (objectCells: int) (blocks: Blocks) (row: int) : Vector4[] =
    let inBlocks (pixels: int) =
        (pixels + blocks.Side - 1) / blocks.Side

    let down, across =
        inBlocks (max 1 (objectRows / 2)), inBlocks (max 1 (objectCells / 2))

    let ring, columns = inBlocks thickness, blocks.Columns

    // Sums are only ever added, because one strong target would leave its rounding in a running difference. Each
    // column is summed over the rows beyond the guard, and over all rows.
    let margin = across + ring
    let ends = Array.zeroCreate<Vector4>(columns + 2 * margin)
    let whole = Array.zeroCreate<Vector4> ends.Length

    for near in max 0 (row - down - ring) .. min (blocks.Rows - 1) (row + down + ring) do
        add blocks.Sums (near * columns) (if abs (near - row) > down then ends else whole) margin columns

    add ends 0 whole 0 ends.Length
    let rings = Array.zeroCreate<Vector4> columns

    for shift in -margin .. margin do
        add (if abs shift > across then whole else ends) (margin + shift) rings 0 columns

    rings

/// For each block, the mean power of its ring, or NaN, and the pixels in it.
let means (forEach: ForEach) (objectRows: int) (objectCells: int) (image: Image) (blocks: Blocks) : Vector2[] =
    let rings = Array.zeroCreate blocks.Count

    Image.overStrips forEach 0.2 image (fun first count ->
        for row in first / blocks.Side .. (first + count - 1) / blocks.Side do
            sums objectRows objectCells blocks row
            |> Array.iteri (fun column sum -> rings[row * blocks.Columns + column] <- Vector2(sum.Z / sum.X, sum.X)))
    |> ignore

    rings
