/// Counts the eigenvalues of tridiagonal matrices beyond a point, to prove an eigenvalue or to find it. A matrix has a
/// trace of 1, and holds each diagonal entry followed by minus the square of the entry before it, which is not zero.
module internal RadarClutter.Core.Sturm

#nowarn "9"

open LaneOperators

/// Each eigenvalue is proved to lie within this share of the trace.
[<Literal>]
let Tolerance: float = 1e-15

/// The masks of the lanes where eigenvalue k, counted from the largest, exceeds `low`, and where it exceeds `high`.
let inline private exceeds<'V when Lanes<'V>>
    (matrix: nativeptr<'V>)
    (n: int)
    (k: int)
    (low: 'V)
    (high: 'V)
    : struct ('V * 'V) =
    let zero = 'V.All 0.0
    let one = 'V.All 1.0
    let mutable lowPivot = low - get matrix 0
    let mutable highPivot = high - get matrix 0
    let mutable aboveLow = 'V.Less(lowPivot, zero) &&& one
    let mutable aboveHigh = 'V.Less(highPivot, zero) &&& one
    let mutable entry = matrix +> 2
    let limit = matrix +> 2 * n

    while precedes entry limit do
        lowPivot <- low - get entry 0 + get entry 1 / lowPivot
        highPivot <- high - get entry 0 + get entry 1 / highPivot
        aboveLow <- aboveLow + ('V.Less(lowPivot, zero) &&& one)
        aboveHigh <- aboveHigh + ('V.Less(highPivot, zero) &&& one)
        entry <- entry +> 2

    let index = 'V.All(float k)
    struct ('V.Less(index, aboveLow), 'V.Less(index, aboveHigh))

/// Eigenvalue k, slowly and surely.
let trisect<'V when Lanes<'V>> (matrix: nativeptr<'V>) (n: int) (k: int) : 'V =
    let mutable low = 'V.All 0.0
    let mutable width = 1.0 + Tolerance

    while width > 0.02 * Tolerance do
        width <- width / 3.0
        let first = low + 'V.All width
        let second = first + 'V.All width
        let struct (pastFirst, pastSecond) = exceeds matrix n k first second
        low <- 'V.Select(pastSecond, second, 'V.Select(pastFirst, first, low))

    low

/// The mask of the lanes where eigenvalue k is within the tolerance of x. It counts the changes of sign among the
/// leading minors, which needs no division, and holds nowhere that they underflow.
let proves<'V when Lanes<'V>> (matrix: nativeptr<'V>) (n: int) (k: int) (x: 'V) : 'V =
    let one, sign = 'V.All 1.0, 'V.All -0.0
    let low, high = x - 'V.All Tolerance, x + 'V.All Tolerance
    let mutable atLow = one
    let mutable atHigh = one
    let mutable beforeLow = 'V.All 0.0
    let mutable beforeHigh = 'V.All 0.0
    // Each is the number of eigenvalues below, less the number above.
    let mutable lowBalance = 'V.All 0.0
    let mutable highBalance = 'V.All 0.0
    let mutable least = one
    let mutable entry = matrix
    let limit = matrix +> 2 * n

    while precedes entry limit do
        let pause = if precedes (entry +> 24) limit then entry +> 24 else limit

        while precedes entry pause do
            let nextLow = 'V.MulAdd(low - get entry 0, atLow, get entry 1 * beforeLow)
            let nextHigh = 'V.MulAdd(high - get entry 0, atHigh, get entry 1 * beforeHigh)
            lowBalance <- lowBalance + ((nextLow ^^^ atLow) &&& sign ||| one)
            highBalance <- highBalance + ((nextHigh ^^^ atHigh) &&& sign ||| one)
            beforeLow <- atLow
            beforeHigh <- atHigh
            atLow <- nextLow
            atHigh <- nextHigh
            entry <- entry +> 2

        let lowSize = 'V.Abs atLow + 'V.Abs beforeLow + 'V.All 1e-300
        let highSize = 'V.Abs atHigh + 'V.Abs beforeHigh + 'V.All 1e-300
        least <- 'V.Min(least, 'V.Min(lowSize, highSize))

        if precedes entry limit then
            atLow <- atLow * 'V.RoughInverse lowSize
            beforeLow <- beforeLow * 'V.RoughInverse lowSize
            atHigh <- atHigh * 'V.RoughInverse highSize
            beforeHigh <- beforeHigh * 'V.RoughInverse highSize

    let between = 'V.All(float (n - 2 * k - 1))

    'V.Less(lowBalance, between)
    &&& 'V.Less(between, highBalance)
    &&& 'V.Less('V.All 1e-250, least)

/// `x` where it is eigenvalue k, and that eigenvalue elsewhere.
let inline settle<'V when Lanes<'V>> (matrix: nativeptr<'V>) (n: int) (k: int) (x: 'V) : 'V =
    let zero = 'V.All 0.0
    let wrong = 'V.Select(proves matrix n k x, zero, 'V.Less(zero, 'V.All 1.0))

    'V
        .Max(
            (if 'V.Any wrong then
                 'V.Select(wrong, trisect matrix n k, x)
             else
                 x),
            zero
        )
