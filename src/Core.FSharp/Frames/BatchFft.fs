namespace RadarClutter.Core

#nowarn "9"

open System
open System.Numerics

/// One register of single-precision numbers: the same sample of several transforms.
type internal Singles = Vector<float32>

/// The unscaled forward transform of any length, of a register's worth of series at once, by Stockham's algorithm. A
/// frame needs thousands of short transforms, for which FftFlat's double precision, one at a time, is ten times slower.
/// Immutable.
[<Sealed>]
type internal BatchFft(length: int) =
    /// Beyond this a prime factor is slower here than Bluestein's transform of each series.
    static let mostRadix = 61

    let radices =
        [|
            let mutable left, radix = length, 3

            while left % 4 = 0 do
                yield 4
                left <- left / 4

            if left % 2 = 0 then
                yield 2
                left <- left / 2

            while left > 1 do
                if left % radix = 0 then
                    yield radix
                    left <- left / radix
                else
                    radix <- if radix * radix > left then left else radix + 2
        |]

    let cosines =
        Array.init length (fun n -> float32 (Double.CosPi(2.0 * float n / float length)))

    let sines =
        Array.init length (fun n -> float32 -(Double.SinPi(2.0 * float n / float length)))

    /// Stores a number times a twiddle factor.
    static member inline private Turn
        (into: nativeptr<Singles>, re: Singles, im: Singles, c: Singles, s: Singles)
        : unit =
        put into 0 (Vector.MultiplyAddEstimate(re, c, -(im * s)))
        put into 1 (Vector.MultiplyAddEstimate(re, s, im * c))

    member private _.Four(stride: int, source: nativeptr<Singles>, target: nativeptr<Singles>) : unit =
        let quarter = length / 2

        for p in 0 .. length / stride / 4 - 1 do
            let c1, s1 = Singles cosines[p * stride], Singles sines[p * stride]
            let c2, s2 = Singles cosines[2 * p * stride], Singles sines[2 * p * stride]
            let c3, s3 = Singles cosines[3 * p * stride], Singles sines[3 * p * stride]

            for q in 0 .. stride - 1 do
                let x, y = source +> 2 * (q + stride * p), target +> 2 * (q + stride * 4 * p)
                let ar, ai, cr, ci = get x 0, get x 1, get x (2 * quarter), get x (2 * quarter + 1)

                let br, bi, dr, di =
                    get x quarter, get x (quarter + 1), get x (3 * quarter), get x (3 * quarter + 1)

                let sumR, sumI, lessR, lessI = ar + cr, ai + ci, ar - cr, ai - ci
                let oddR, oddI, turnR, turnI = br + dr, bi + di, bi - di, dr - br
                put y 0 (sumR + oddR)
                put y 1 (sumI + oddI)
                BatchFft.Turn(y +> 2 * stride, lessR + turnR, lessI + turnI, c1, s1)
                BatchFft.Turn(y +> 4 * stride, sumR - oddR, sumI - oddI, c2, s2)
                BatchFft.Turn(y +> 6 * stride, lessR - turnR, lessI - turnI, c3, s3)

    member private _.Two(stride: int, source: nativeptr<Singles>, target: nativeptr<Singles>) : unit =
        for p in 0 .. length / stride / 2 - 1 do
            let c, s = Singles cosines[p * stride], Singles sines[p * stride]

            for q in 0 .. stride - 1 do
                let x, y = source +> 2 * (q + stride * p), target +> 2 * (q + stride * 2 * p)
                let ar, ai, br, bi = get x 0, get x 1, get x length, get x (length + 1)
                put y 0 (ar + br)
                put y 1 (ai + bi)
                BatchFft.Turn(y +> 2 * stride, ar - br, ai - bi, c, s)

    member private _.Any(radix: int, stride: int, source: nativeptr<Singles>, target: nativeptr<Singles>) : unit =
        let part = length / radix

        for p in 0 .. part / stride - 1 do
            for k in 0 .. radix - 1 do
                let c, s = Singles cosines[k * p * stride], Singles sines[k * p * stride]

                for q in 0 .. stride - 1 do
                    let mutable x, root = source +> 2 * (q + stride * p), 0
                    let mutable re, im = Singles.Zero, Singles.Zero

                    for _ in 1..radix do
                        re <- re + (get x 0 * cosines[root] - get x 1 * sines[root])
                        im <- im + (get x 0 * sines[root] + get x 1 * cosines[root])
                        x <- x +> 2 * part

                        root <-
                            if root + k * part >= length then
                                root + k * part - length
                            else
                                root + k * part

                    BatchFft.Turn(target +> 2 * (q + stride * (radix * p + k)), re, im, c, s)

    /// A transform for one thread. It is given a series, each sample a real and then an imaginary register, and a spare one
    /// as long. It overwrites both, and says whether the result is in the spare one.
    member this.Start() : Scratch<Singles> -> Scratch<Singles> -> bool =
        if radices |> Array.exists (fun radix -> radix > mostRadix) then
            let transform, line = Fourier.forward length, Array.zeroCreate<Complex> length

            fun series _ ->
                let values: nativeptr<float32> = recast (series.At 0)

                for lane in 0 .. Singles.Count - 1 do
                    let inline at (n: int) (part: int) = (2 * n + part) * Singles.Count + lane

                    for n in 0 .. length - 1 do
                        line[n] <- Complex(float (get values (at n 0)), float (get values (at n 1)))

                    transform line

                    for n in 0 .. length - 1 do
                        put values (at n 0) (float32 line[n].Real)
                        put values (at n 1) (float32 line[n].Imaginary)

                false
        else
            fun series spare ->
                let mutable stride, swapped = 1, false

                for radix in radices do
                    let source = if swapped then spare.At 0 else series.At 0
                    let target = if swapped then series.At 0 else spare.At 0

                    match radix with
                    | 4 -> this.Four(stride, source, target)
                    | 2 -> this.Two(stride, source, target)
                    | _ -> this.Any(radix, stride, source, target)

                    stride <- stride * radix
                    swapped <- not swapped

                swapped
