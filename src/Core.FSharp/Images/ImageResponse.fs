namespace RadarClutter.Core

open System.Numerics
open MathNet.Numerics.Statistics

/// How far a point spreads in an image, and the size of its numbers.
[<NoEquality; NoComparison>]
type internal ImageResponse =
    {
        /// The rows that count as one independent sample: 1 + 2 Σ |ρ(lag)|², which is also the resolution.
        Rows: float
        /// The same along range.
        Cells: float
        /// A typical power of one sample. Powers are kept in this unit, so that single precision holds them.
        Unit: float
    }

    /// The pixels that count as one.
    member this.Pixels: float = this.Rows * this.Cells

/// Measures the response from the speckle, which has the spectrum of a point. It takes the median over small squares, so
/// that neither targets nor a Doppler centroid that moves across the scene have a say.
module internal ImageResponse =
    let private side, bands, squaresInBand: int * int * int = 32, 6, 6

    /// A squared correlation below this ends the sum: it is about what a square's speckle gives by chance.
    let private negligible: float = 0.01

    /// The mean power and the two resolutions of the square that starts at a cell.
    let private ofSquare (image: Image) (rows: int) (samples: Complex[]) (start: int) : float * float * float =
        let cells, stride = min side image.Cells, image.Cells * image.Channels

        let product (down: int) (across: int) =
            let mutable sum = Complex.Zero

            let width, shift =
                (cells - across) * image.Channels, down * stride + across * image.Channels

            for row in 0 .. rows - 1 - down do
                let first = row * stride + start * image.Channels

                for k in first .. first + width - 1 do
                    sum <- sum + samples[k + shift] * Complex.Conjugate samples[k]

            sum.Magnitude / float ((rows - down) * width)

        let power = product 0 0

        let resolution (length: int) (atLag: int -> float) =
            seq { 1 .. length / 4 }
            |> Seq.map (fun lag -> min 1.0 (pown (atLag lag / power) 2))
            |> Seq.takeWhile (fun squared -> squared > negligible)
            |> Seq.fold (fun sum squared -> sum + 2.0 * squared) 1.0

        power, resolution rows (fun lag -> product lag 0), resolution cells (product 0)

    /// The starts of at most so many squares that are spread over a length.
    let private starts (most: int) (length: int) : int[] =
        let count = max 1 (min most (length / side))
        Array.init count (fun k -> int ((float k + 0.5) / float count * float (max 0 (length - side))))

    let measure (image: Image) : ImageResponse =
        let rows = min side image.Rows

        let within (bands: int) (squares: int) =
            starts bands image.Rows
            |> Array.collect (fun first ->
                Image.withRows image first rows (fun samples ->
                    starts squares image.Cells |> Array.map (ofSquare image rows samples)))
            |> Array.filter (fun (power, _, _) -> power > 0.0 && System.Double.IsFinite power)

        // Where nearly all of the image is empty, every square is tried.
        match
            (match within bands squaresInBand with
             | [||] -> within image.Rows image.Cells
             | found -> found)
        with
        | [||] -> { Rows = 1.0; Cells = 1.0; Unit = 1.0 }
        | found ->
            let powers, down, across = Array.unzip3 found

            {
                Rows = ArrayStatistics.MedianInplace down
                Cells = ArrayStatistics.MedianInplace across
                Unit = ArrayStatistics.MedianInplace powers
            }
