/// The leading eigenvalues of positive semidefinite tridiagonal matrices, one in each lane, as `Householder.reduce`
/// writes them. Laguerre's iteration descends to each from an upper bound, with those already found divided out.
/// Sturm counts then prove the answer, and find it by trisection where they cannot, as at a repeated eigenvalue.
module internal RadarClutter.Core.Laguerre

#nowarn "9"

open LaneOperators

/// The search in one matrix, which is scaled to a trace of 1.
[<Struct; NoEquality; NoComparison>]
type Search<'V> =
    {
        mutable Trace: 'V
        /// The sum, and the sum of squares, of the eigenvalues not yet found.
        mutable Sum: 'V
        mutable Squares: 'V
    }

/// Scales the matrix, and negates its squared off-diagonal entries, which it keeps from zero for the Sturm counts.
let private normalise<'V when Lanes<'V>> (matrix: nativeptr<'V>) (n: int) : Search<'V> =
    let mutable trace = 'V.All 1e-140

    for i in 0 .. n - 1 do
        trace <- trace + get matrix (2 * i)

    let scale = 'V.All 1.0 / trace
    let squaredScale = scale * scale
    let mutable diagonal = 'V.All 0.0
    let mutable beside = 'V.All 0.0

    for i in 0 .. n - 1 do
        let d = get matrix (2 * i) * scale
        let e = 'V.MulAdd(get matrix (2 * i + 1), squaredScale, 'V.All 1e-100)
        put matrix (2 * i) d
        put matrix (2 * i + 1) (-e)
        diagonal <- 'V.MulAdd(d, d, diagonal)
        beside <- beside + e

    {
        Trace = trace
        Sum = 'V.All 1.0
        Squares = diagonal + beside + beside
    }

/// No one of m non-negative numbers exceeds their sum, nor their mean by more than √(m − 1) standard deviations.
let upperBound<'V when Lanes<'V>> (search: inref<Search<'V>>) (m: float) : 'V =
    let mean = search.Sum * 'V.All(1.0 / m)

    let spread =
        'V.Abs(search.Squares - mean * search.Sum) + 'V.All(4.0 * Sturm.Tolerance)

    'V.Min(mean + 'V.Sqrt(spread * 'V.All(1.0 - 1.0 / m)), 'V.Abs search.Sum)
    + 'V.All Sturm.Tolerance

/// Moves `roots[k]` by one step, and says whether any lane needs another.
let private step<'V when Lanes<'V>> (matrix: nativeptr<'V>) (n: int) (roots: nativeptr<'V>) (k: int) : bool =
    let x = get roots k
    let one = 'V.All 1.0
    // The characteristic polynomial, its slope and half its curvature, for this leading block and the one before.
    let mutable p = x - get matrix 0
    let mutable slope = one
    let mutable bend = 'V.All 0.0
    let mutable p0 = one
    let mutable slope0 = 'V.All 0.0
    let mutable bend0 = 'V.All 0.0
    let mutable entry = matrix +> 2
    let limit = matrix +> 2 * n

    while precedes entry limit do
        let pause = if precedes (entry +> 24) limit then entry +> 24 else limit

        while precedes entry pause do
            let shifted = x - get entry 0
            let e = get entry 1
            let nextBend = 'V.MulAdd(shifted, bend, 'V.MulAdd(e, bend0, slope))
            let nextSlope = 'V.MulAdd(shifted, slope, 'V.MulAdd(e, slope0, p))
            let next = 'V.MulAdd(shifted, p, e * p0)
            bend0 <- bend
            slope0 <- slope
            p0 <- p
            bend <- nextBend
            slope <- nextSlope
            p <- next
            entry <- entry +> 2

        if precedes entry limit then
            // Only ratios matter, and a long product would underflow.
            let scale = 'V.RoughInverse('V.Abs p + 'V.Abs p0)
            p <- p * scale
            slope <- slope * scale
            bend <- bend * scale
            p0 <- p0 * scale
            slope0 <- slope0 * scale
            bend0 <- bend0 * scale

    // Over the eigenvalues not yet found, g = p·Σ 1/(x − μ) and h = p²·Σ 1/(x − μ)².
    let scale = 'V.RoughInverse('V.Abs p + 'V.Abs slope)
    p <- p * scale
    let mutable g = slope * scale
    let mutable h = g * g - (p + p) * (bend * scale)

    for j in 0 .. k - 1 do
        let pole = p * 'V.RoughInverse(x - get roots j)
        g <- g - pole
        h <- h - pole * pole

    let m = 'V.All(float (n - k))
    let root = 'V.Sqrt('V.Abs((m - one) * (m * h - g * g)))
    let change = m * p / (g + (root ||| (g &&& 'V.All -0.0)))
    // Exactly on a repeated eigenvalue, the change is not a number.
    let change = change &&& 'V.Less('V.Abs change, one)
    put roots k (x - change)
    // Convergence is cubic, so what a change this small leaves is below rounding.
    'V.Any('V.Less('V.MulAdd(x, 'V.All 2e-6, 'V.All 1e-16), 'V.Abs change))

/// For each of `count` matrices of order n, 32 at most, writes the `rank` largest eigenvalues to `roots`, as shares of
/// the trace. `searches` is left with each trace, and the share of the other eigenvalues.
let leading<'V when Lanes<'V>>
    (matrices: nativeptr<'V>)
    (n: int)
    (count: int)
    (rank: int)
    (searches: System.Span<Search<'V>>)
    (roots: nativeptr<'V>)
    : unit =
    for b in 0 .. count - 1 do
        searches[b] <- normalise (matrices +> 2 * n * b) n

    for k in 0 .. rank - 1 do
        for b in 0 .. count - 1 do
            put roots (rank * b + k) (upperBound &searches[b] (float (n - k)))

        let mutable moving = System.UInt32.MaxValue >>> (32 - count)
        let mutable steps = 0

        while moving <> 0u && steps < 30 do
            let mutable waiting = moving
            moving <- 0u
            steps <- steps + 1

            while waiting <> 0u do
                let b = System.Numerics.BitOperations.TrailingZeroCount waiting
                waiting <- waiting &&& (waiting - 1u)
                let again = step (matrices +> 2 * n * b) n (roots +> rank * b) k

                moving <-
                    moving
                    ||| (System.Runtime.CompilerServices.Unsafe.BitCast<bool, byte> again |> uint32 <<< b)

        for b in 0 .. count - 1 do
            let root = Sturm.settle (matrices +> 2 * n * b) n k (get roots (rank * b + k))
            put roots (rank * b + k) root
            let search = &searches[b]
            search.Sum <- search.Sum - root
            search.Squares <- search.Squares - root * root
