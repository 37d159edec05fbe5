namespace RadarClutter.Core

open System
open System.Buffers
open System.Numerics

/// The pixels of an image summed in small squares, row after row. Maps and levels are made of these alone, so they are
/// made for the whole image at once, and have no seams.
[<Sealed>]
type internal Blocks(image: Image) =
    /// A coast is placed to a block. Four pixels a side steady a power to about 1 dB; larger images get larger blocks, so
    /// that their map stays under about 1 GB.
    let shift: int =
        [ 2; 3; 4 ]
        |> List.tryFind (fun shift -> (int64 image.Rows * int64 image.Cells >>> 2 * shift) <= (1L <<< 23))
        |> Option.defaultValue 4

    let rows: int = ((image.Rows - 1) >>> shift) + 1
    let columns: int = ((image.Cells - 1) >>> shift) + 1

    /// The side is 2 to this power.
    member _.Shift: int = shift

    member _.Side: int = 1 <<< shift

    member _.Rows: int = rows

    member _.Columns: int = columns

    member _.Count: int = rows * columns

    member _.Holding(row: int, cell: int) : int =
        (row >>> shift) * columns + (cell >>> shift)

    /// X counts the pixels that hold data. Y sums their amplitudes and Z their powers. W is 0: four lanes add quickest.
    member val Sums: Vector4[] = Array.zeroCreate (rows * columns)

    /// The greatest power.
    member val Peaks: float32[] = Array.zeroCreate (rows * columns)

    /// The logarithm of the squared mean amplitude, which a lone strong pixel moves less than it does the mean power.
    /// NaN where there is no data.
    member val Levels: float32[] = Array.zeroCreate (rows * columns)

/// Writes the power of each pixel of a row, given that row's number, the samples and the index of its first.
type internal RowPowers = Action<int, Complex[], int, float32[]>

module internal Blocks =
    /// A power this far over the typical one is no echo.
    let private corrupt: float32 = 1e18f

    /// The mean power of the channels.
    let plainPowers (image: Image) (response: ImageResponse) : RowPowers =
        let channels, factor = image.Channels, 1.0 / (response.Unit * float image.Channels)

        RowPowers(fun _ samples first powers ->
            let row = ReadOnlySpan(samples, first, image.Cells * channels)

            if channels = 1 then
                for cell in 0 .. row.Length - 1 do
                    let z = row[cell]
                    powers[cell] <- float32 ((z.Real * z.Real + z.Imaginary * z.Imaginary) * factor)
            else
                for cell in 0 .. image.Cells - 1 do
                    let mutable sum = 0.0

                    for z in row.Slice(cell * channels, channels) do
                        sum <- sum + z.Real * z.Real + z.Imaginary * z.Imaginary

                    powers[cell] <- float32 (sum * factor))

    /// Adds a row to four running rows that lie one after another: the three sums, and the peak.
    let private accumulate (width: int) (powers: float32[]) (totals: float32[]) : unit =
        for cell in 0 .. Vector<float32>.Count .. width - 1 do
            let power = Vector(powers, cell)

            let inline add (part: int) (value: Vector<float32>) =
                (Vector(totals, part * width + cell) + value).CopyTo(totals, part * width + cell)

            add 0 (Vector.ConditionalSelect(Vector.Equals(power, Vector.Zero), Vector.Zero, Vector<float32>.One))
            add 1 (Vector.SquareRoot power)
            add 2 power
            Vector.MaxNative(Vector(totals, 3 * width + cell), power).CopyTo(totals, 3 * width + cell)

    let private store (image: Image) (blocks: Blocks) (top: int) (rows: int) (width: int) (totals: float32[]) : unit =
        let side, first = blocks.Side, blocks.Holding(top, 0)

        for column in 0 .. blocks.Columns - 1 do
            let start, cells = column * side, min side (image.Cells - column * side)
            let mutable sum, peak = Vector4.Zero, 0.0f

            for k in start .. start + cells - 1 do
                sum <- sum + Vector4(totals[k], totals[width + k], totals[2 * width + k], 0.0f)

                peak <- Single.MaxNative(peak, totals[3 * width + k])

            // A few zeros are samples. As many as fill a line of the block are a border or a mask.
            if sum.X > 0.0f && float32 (rows * cells) - sum.X < float32 (min rows cells) then
                sum.X <- float32 (rows * cells)

            blocks.Sums[first + column] <- sum
            blocks.Peaks[first + column] <- peak
            blocks.Levels[first + column] <- 2.0f * log (sum.Y / sum.X)

    let private check (blocks: Blocks) : Result<unit, ClutterError> =
        match
            blocks.Sums
            |> Array.tryFindIndex (fun sum -> Single.IsNaN sum.Z || sum.Z > corrupt)
        with
        | Some block ->
            let row, cell =
                block / blocks.Columns * blocks.Side, block % blocks.Columns * blocks.Side

            ClutterError.fail
                ErrorKind.NotFinite
                $"A sample in the image's rows {row}:{row + blocks.Side}, cells {cell}:{cell + blocks.Side}, is NaN, infinite or corrupt. Set such samples to zero, or mask them."
        | None when blocks.Sums |> Array.forall (fun sum -> sum.X = 0.0f) ->
            ClutterError.failPlain
                ErrorKind.TooFewCells
                "Every pixel of the image is zero or masked. Check the array and the mask."
        | None -> Ok()

    /// Reads the whole image into the blocks.
    let fill
        (forEach: ForEach)
        (share: float)
        (image: Image)
        (rowPowers: RowPowers)
        (blocks: Blocks)
        : Result<unit, ClutterError> =
        let width = (image.Cells / Vector<float32>.Count + 1) * Vector<float32>.Count
        let pool = ArrayPool<float32>.Shared

        Image.overStrips forEach share image (fun first count ->
            Image.withRows image first count (fun samples ->
                let powers, totals = pool.Rent width, pool.Rent(4 * width)
                Array.Clear powers

                for top in 0 .. blocks.Side .. count - 1 do
                    let rows = min blocks.Side (count - top)
                    Array.Clear(totals, 0, 4 * width)

                    for row in top .. top + rows - 1 do
                        rowPowers.Invoke(first + row, samples, row * image.Cells * image.Channels, powers)
                        accumulate width powers totals

                    store image blocks (first + top) rows width totals

                pool.Return powers
                pool.Return totals))
        |> ignore

        check blocks

    /// Calls a function for each block within some blocks of one, itself included.
    let inline around (blocks: Blocks) (reach: int) (block: int) ([<InlineIfLambda>] visit: int -> unit) : unit =
        let row, column = block / blocks.Columns, block % blocks.Columns

        for near in max 0 (row - reach) .. min (blocks.Rows - 1) (row + reach) do
            for beside in max 0 (column - reach) .. min (blocks.Columns - 1) (column + reach) do
                visit (near * blocks.Columns + beside)
