/// The spectrum of one group, from its cells and not from their products. A scatter matrix blurs each eigenvalue by
/// 1e-16 of the largest; this blurs it by 1e-16 of the geometric mean of the two, which keeps a noise floor exact far
/// below the clutter.
module internal RadarClutter.Core.SingularValues

#nowarn "9"

open System
open System.Numerics
open System.Runtime.CompilerServices

/// Applies, to each of the `others` vectors that follow x at intervals of `apart`, the reflection that gathers x
/// into its first entry. A vector's `length` entries are `stride` apart. Returns the length of x, and destroys it.
let private reflect (x: nativeptr<Complex>) (length: int) (stride: int) (others: int) (apart: int) : float =
    let mutable total = 0.0

    for i in 0 .. length - 1 do
        total <- total + Row.squared (get x (stride * i))

    let norm = sqrt total

    if total > 1e-200 && length > 1 then
        let first = sqrt (Row.squared (get x 0))

        put
            x
            0
            (if first > 1e-140 then
                 get x 0 * (1.0 + norm / first)
             else
                 Complex(norm, 0.0))

        let weight = 1.0 / (total + norm * first)

        for other in 1..others do
            let y = x +> apart * other
            let mutable product = Complex.Zero

            for i in 0 .. length - 1 do
                product <- product + Complex.Conjugate(get x (stride * i)) * get y (stride * i)

            product <- product * weight

            for i in 0 .. length - 1 do
                put y (stride * i) (get y (stride * i) - product * get x (stride * i))

    norm

/// One implicit QL sweep, with Wilkinson's shift, over rows `top` to `bottom` of a symmetric tridiagonal matrix.
let private sweep (d: nativeptr<float>) (e: nativeptr<float>) (top: int) (bottom: int) : unit =
    let ratio = (get d (top + 1) - get d top) / (2.0 * get e top)

    let shift =
        get d top
        - get e top / (ratio + Math.CopySign(sqrt (ratio * ratio + 1.0), ratio))

    let mutable lead = get d bottom - shift
    let mutable sine = 1.0
    let mutable cosine = 1.0
    let mutable moved = 0.0

    for i in bottom - 1 .. -1 .. top do
        let bulge = sine * get e i
        let beside = cosine * get e i
        let length = sqrt (bulge * bulge + lead * lead)
        put e (i + 1) length
        sine <- if length > 0.0 then bulge / length else 0.0
        cosine <- if length > 0.0 then lead / length else 1.0
        let below = get d (i + 1) - moved
        let mixed = (get d i - below) * sine + 2.0 * cosine * beside
        moved <- sine * mixed
        put d (i + 1) (below + moved)
        lead <- cosine * mixed - beside

    put d top (get d top - moved)
    put e top lead
    put e bottom 0.0

/// Leaves in `d` the eigenvalues of the tridiagonal matrix of order n with that diagonal and with `e` beside it.
let private diagonalise (d: nativeptr<float>) (e: nativeptr<float>) (n: int) : unit =
    let mutable largest = 0.0

    for i in 0 .. n - 2 do
        largest <- max largest (get e i)

    let mutable top = 0
    let mutable sweeps = 0

    while top < n - 1 && sweeps < 60 * n do
        let mutable bottom = top

        while bottom < n - 1 && abs (get e bottom) > 1e-17 * largest + 1e-100 do
            bottom <- bottom + 1

        if bottom = top then
            top <- top + 1
        else
            sweep d e top bottom
            sweeps <- sweeps + 1

/// Copies cells so that the longer dimension varies fastest. Inlined, its look at the token slows the caller's loops.
[<MethodImpl(MethodImplOptions.NoInlining)>]
let private arrange (channels: int) (count: int) (samples: nativeptr<Complex>) (matrix: nativeptr<Complex>) : unit =
    let perCell, perChannel = if channels >= count then channels, 1 else 1, count

    for k in 0 .. count - 1 do
        if k &&& 63 = 63 then
            Cancellation.Check()

        for c in 0 .. channels - 1 do
            put matrix (perCell * k + perChannel * c) (get samples (channels * k + c))

/// Fills in the spectrum of `count` consecutive cells.
let solve (channels: int) (rank: int) (cells: nativeptr<float>) (count: int) (spectrum: Spectrum) : unit =
    use frame = Frame.Open()
    let short, long = min channels count, max channels count
    let matrix = frame.Take<Complex>(short * long)
    arrange channels count (recast cells) matrix

    // Golub and Kahan: bidiagonalise, and the tridiagonal matrix with those entries beside a zero diagonal has the
    // singular values, with both signs, for eigenvalues.
    let d = frame.Zeros(2 * short)
    let e = frame.Zeros(2 * short)

    for i in 0 .. short - 1 do
        Cancellation.Check()
        let corner = matrix +> (long * i + i)
        put e (2 * i) (reflect corner (long - i) 1 (short - i - 1) long)
        put e (2 * i + 1) (reflect (corner +> long) (short - i - 1) long (long - i - 1) 1)

    diagonalise d e (2 * short)
    (spanOf d (2 * short)).Sort()
    let mutable residual = 0.0
    let mutable logPowers = 0.0

    for i in max short rank - 1 .. -1 .. 0 do
        let value =
            if i < short then
                0.5 * (get d (2 * short - 1 - i) - get d i)
            else
                0.0

        if i >= rank then
            residual <- residual + value * value
        else
            spectrum.SetPower(i, value * value / float count)
            logPowers <- logPowers + log (max (spectrum.Power i) 1e-35)

    spectrum.SetSums(float count, residual, logPowers, residual)
