namespace RadarClutter.Core

open System
open System.Buffers
open System.Numerics

/// A focused complex image: rows along azimuth x cells along range x channels, such as polarisations. Rows and cells count
/// from 0. Its samples are fetched a strip at a time, so they need never be all in memory.
[<Sealed>]
type Image internal (rows: int, cells: int, channels: int, read: Action<int, int, Memory<Complex>>) =
    /// The pixels along azimuth.
    member _.Rows: int = rows

    /// The pixels along range.
    member _.Cells: int = cells

    /// The samples of one pixel.
    member _.Channels: int = channels

    member internal _.Read: Action<int, int, Memory<Complex>> = read

    /// The sizes, in a line.
    override _.ToString() : string =
        FormattableString.Invariant $"image of {rows} rows x {cells} cells x {channels} channels"

/// Does some pieces of work on any threads: their number, their share of the whole job, and the work for each.
type internal ForEach = Action<int, float, Action<int>>

/// Makes images.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Image =
    /// The most samples in a row, and the most channels: strips of some tens of rows must fit in memory.
    let private widest, mostChannels: int * int = 1 <<< 19, 16

    /// From a function that fills a buffer with so many rows from a first one, the channel varying fastest. It is called
    /// a few times for each row, and from several threads at once if the caller asks for several.
    let ofReader
        (rows: int)
        (cells: int)
        (channels: int)
        (read: Action<int, int, Memory<Complex>>)
        : Result<Image, ClutterError> =
        ArgumentNullException.ThrowIfNull(read, nameof read)

        if min rows cells < 8 || channels < 1 then
            ClutterError.fail
                ErrorKind.InvalidShape
                $"The image has {rows} rows, {cells} cells and {channels} channels. It needs at least 8, 8 and 1: check the axes."
        elif
            channels > mostChannels
            || cells > widest / channels
            || int64 rows * int64 cells > int64 Int32.MaxValue
        then
            ClutterError.fail
                ErrorKind.TooLarge
                $"The image has {rows} rows, {cells} cells and {channels} channels. The limits are {mostChannels} channels, {widest} samples in a row and {Int32.MaxValue} pixels: check the axes, or take a part."
        else
            Ok(Image(rows, cells, channels, read))

    /// From samples in which the channel varies fastest, and then the cell. They are not copied, so leave them unchanged.
    let ofSamples (cells: int) (channels: int) (samples: ReadOnlyMemory<Complex>) : Result<Image, ClutterError> =
        let row = int64 cells * int64 channels

        if cells < 1 || channels < 1 || int64 samples.Length % row <> 0L then
            ClutterError.fail
                ErrorKind.InvalidShape
                $"{samples.Length} samples are no whole number of rows of {cells} cells x {channels} channels. Check the sizes."
        else
            ofReader
                (int (int64 samples.Length / row))
                cells
                channels
                (Action<_, _, _>(fun first count into -> samples.Slice(first * int row, count * int row).CopyTo into))

    /// The image without the pixels, by row and cell, that a mask names. They hold no data: they are not tested, and no
    /// test is trained on them.
    let without (isMasked: Func<int, int, bool>) (image: Image) : Image =
        ArgumentNullException.ThrowIfNull(isMasked, nameof isMasked)

        let read (first: int) (count: int) (into: Memory<Complex>) =
            image.Read.Invoke(first, count, into)
            let samples = into.Span

            for row in 0 .. count - 1 do
                for cell in 0 .. image.Cells - 1 do
                    if isMasked.Invoke(first + row, cell) then
                        samples.Slice((row * image.Cells + cell) * image.Channels, image.Channels).Clear()

        Image(image.Rows, image.Cells, image.Channels, Action<_, _, _> read)

    /// Lends some rows to a function.
    let internal withRows (image: Image) (first: int) (count: int) (work: Complex[] -> 'T) : 'T =
        Cancellation.Check()
        let length = count * image.Cells * image.Channels
        let samples = ArrayPool<Complex>.Shared.Rent length

        try
            image.Read.Invoke(first, count, Memory(samples, 0, length))
            work samples
        finally
            ArrayPool<Complex>.Shared.Return samples

    /// The rows that are read at once: a multiple of every block's side, and few enough to stay in a cache.
    [<Literal>]
    let internal StripRows: int = 32

    /// The answer of each strip, from its first row and its number of rows.
    let internal overStrips (forEach: ForEach) (share: float) (image: Image) (work: int -> int -> 'T) : 'T[] =
        let answers = Array.zeroCreate ((image.Rows - 1) / StripRows + 1)

        forEach.Invoke(
            answers.Length,
            share,
            fun strip -> answers[strip] <- work (strip * StripRows) (min StripRows (image.Rows - strip * StripRows))
        )

        answers

    /// On the caller's thread.
    let internal inTurn () : ForEach =
        ForEach(fun count _ work ->
            for piece in 0 .. count - 1 do
                work.Invoke piece)

    /// For a picture: the mean power in dB of each rectangle of so many rows and cells, or −∞ where all are zero. A count
    /// below 1 is taken as 1.
    let overview
        (cancellation: Threading.CancellationToken)
        (rowsInOne: int)
        (cellsInOne: int)
        (image: Image)
        : float[,] =
        let down, across =
            Math.Clamp(rowsInOne, 1, image.Rows), Math.Clamp(cellsInOne, 1, image.Cells)

        let sums =
            Array2D.zeroCreate ((image.Rows - 1) / down + 1) ((image.Cells - 1) / across + 1)

        let width = image.Cells * image.Channels
        let columns = Array.init width (fun k -> k / image.Channels / across)

        overStrips (inTurn ()) 1.0 image (fun first count ->
            cancellation.ThrowIfCancellationRequested()

            withRows image first count (fun samples ->
                for row in 0 .. count - 1 do
                    let line = (first + row) / down

                    for k in 0 .. width - 1 do
                        let z = samples[row * width + k]
                        sums[line, columns[k]] <- sums[line, columns[k]] + z.Real * z.Real + z.Imaginary * z.Imaginary))
        |> ignore

        Rectangular.init (sums.GetLength 0) (sums.GetLength 1) (fun line column ->
            let pixels =
                min down (image.Rows - line * down) * min across (image.Cells - column * across)

            10.0 * log10 (sums[line, column] / (float pixels * float image.Channels)))
