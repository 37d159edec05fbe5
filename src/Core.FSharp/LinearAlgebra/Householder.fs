/// Reduces Hermitian matrices, one in each lane, to real tridiagonal form.
///
/// A matrix of order n is packed into n² values. Column i of its upper triangle starts at i², and holds the real and
/// imaginary parts of the i entries above the diagonal, then the diagonal entry. Columns are eliminated from the last
/// to the first, so what remains is always a packed matrix at the same address.
module internal RadarClutter.Core.Householder

#nowarn "9"

open LaneOperators

/// Turns column m into the vector u, of squared length 2, for which I − uu† zeroes all of it but its last entry.
/// Returns the column's squared length.
let private reflector<'V when Lanes<'V>> (u: nativeptr<'V>) (m: int) : 'V =
    let last = u +> (2 * m - 2)
    let mutable realSquares = 'V.All 0.0
    let mutable imaginarySquares = 'V.All 0.0
    let mutable entry = u

    while precedes entry last do
        realSquares <- 'V.MulAdd(get entry 0, get entry 0, realSquares)
        imaginarySquares <- 'V.MulAdd(get entry 1, get entry 1, imaginarySquares)
        entry <- entry +> 2

    // The nudge gives a zero entry a phase, and so a zero column a reflector. It is far below any rounding error.
    let re = get last 0
    let re = 'V.Select('V.Less('V.Abs re, 'V.All 1e-70), 'V.All 1e-70, re)
    let im = get last 1
    let lastSquared = 'V.MulAdd(re, re, im * im)
    let squared = realSquares + imaginarySquares + lastSquared
    let product = 'V.Sqrt(squared * lastSquared)
    let scale = 'V.All 1.0 / 'V.Sqrt(squared + product)
    let stretch = (lastSquared + product) / lastSquared * scale
    entry <- u

    while precedes entry last do
        put entry 0 (get entry 0 * scale)
        put entry 1 (get entry 1 * scale)
        entry <- entry +> 2

    put last 0 (re * stretch)
    put last 1 (im * stretch)
    squared

/// w = Au, for A of order m.
let private multiply<'V when Lanes<'V>> (matrix: nativeptr<'V>) (u: nativeptr<'V>) (w: nativeptr<'V>) (m: int) : unit =
    let mutable a = matrix
    let mutable ui = u
    let limit = u +> 2 * m

    while precedes ui limit do
        let re = get ui 0
        let im = get ui 1
        let minusIm = -im
        let mutable reRe = 'V.All 0.0
        let mutable imIm = 'V.All 0.0
        let mutable reIm = 'V.All 0.0
        let mutable imRe = 'V.All 0.0
        let mutable uj = u
        let mutable wj = w

        while precedes uj ui do
            let aRe = get a 0
            let aIm = get a 1
            put wj 0 ('V.MulAdd(aIm, minusIm, 'V.MulAdd(aRe, re, get wj 0)))
            put wj 1 ('V.MulAdd(aIm, re, 'V.MulAdd(aRe, im, get wj 1)))
            let uRe = get uj 0
            let uIm = get uj 1
            reRe <- 'V.MulAdd(aRe, uRe, reRe)
            imIm <- 'V.MulAdd(aIm, uIm, imIm)
            reIm <- 'V.MulAdd(aRe, uIm, reIm)
            imRe <- 'V.MulAdd(aIm, uRe, imRe)
            a <- a +> 2
            uj <- uj +> 2
            wj <- wj +> 2

        put wj 0 ('V.MulAdd(get a 0, re, reRe + imIm))
        put wj 1 ('V.MulAdd(get a 0, im, reIm - imRe))
        a <- a +> 1
        ui <- ui +> 2

/// w ← (u†w / 2)·u − w, after which the reflected matrix is A + uw† + wu†.
let private correct<'V when Lanes<'V>> (u: nativeptr<'V>) (w: nativeptr<'V>) (m: int) : unit =
    let limit = u +> 2 * m
    let mutable real = 'V.All 0.0
    let mutable imaginary = 'V.All 0.0
    let mutable uj = u
    let mutable wj = w

    while precedes uj limit do
        real <- 'V.MulAdd(get uj 0, get wj 0, real)
        imaginary <- 'V.MulAdd(get uj 1, get wj 1, imaginary)
        uj <- uj +> 2
        wj <- wj +> 2

    let half = (real + imaginary) * 'V.All 0.5
    uj <- u
    wj <- w

    while precedes uj limit do
        put wj 0 (half * get uj 0 - get wj 0)
        put wj 1 (half * get uj 1 - get wj 1)
        uj <- uj +> 2
        wj <- wj +> 2

/// A ← A + uw† + wu†, for A of order m.
let private update<'V when Lanes<'V>> (matrix: nativeptr<'V>) (u: nativeptr<'V>) (w: nativeptr<'V>) (m: int) : unit =
    let mutable a = matrix
    let mutable ui = u
    let mutable wi = w
    let limit = u +> 2 * m

    while precedes ui limit do
        let uRe = get ui 0
        let uIm = get ui 1
        let wRe = get wi 0
        let wIm = get wi 1
        let minusUIm = -uIm
        let minusWIm = -wIm
        let mutable uj = u
        let mutable wj = w

        while precedes uj ui do
            let p = get uj 0
            let q = get uj 1
            let s = get wj 0
            let t = get wj 1
            put a 0 ('V.MulAdd(t, uIm, 'V.MulAdd(s, uRe, 'V.MulAdd(q, wIm, 'V.MulAdd(p, wRe, get a 0)))))
            put a 1 ('V.MulAdd(t, uRe, 'V.MulAdd(s, minusUIm, 'V.MulAdd(q, wRe, 'V.MulAdd(p, minusWIm, get a 1)))))
            a <- a +> 2
            uj <- uj +> 2
            wj <- wj +> 2

        let half = 'V.MulAdd(uRe, wRe, uIm * wIm)
        put a 0 (get a 0 + half + half)
        a <- a +> 1
        ui <- ui +> 2
        wi <- wi +> 2

/// Destroys `count` consecutive packed matrices of order n, and writes 2n values for each to `tridiagonals`: for each
/// i, the diagonal entry and the squared modulus of the entry that joins it to i − 1. `work` holds 2n·count values.
/// Each stage runs over all the matrices before the next, so that the processor overlaps their long latencies.
let reduce<'V when Lanes<'V>>
    (matrices: nativeptr<'V>)
    (n: int)
    (count: int)
    (work: nativeptr<'V>)
    (tridiagonals: nativeptr<'V>)
    : unit =
    for m in n - 1 .. -1 .. 2 do
        for b in 0 .. count - 1 do
            put tridiagonals (2 * (n * b + m) + 1) (reflector (matrices +> (n * n * b + m * m)) m)

        for b in 0 .. count - 1 do
            let matrix = matrices +> n * n * b
            multiply matrix (matrix +> m * m) (work +> 2 * n * b) m

        for b in 0 .. count - 1 do
            correct (matrices +> (n * n * b + m * m)) (work +> 2 * n * b) m

        for b in 0 .. count - 1 do
            let matrix = matrices +> n * n * b
            update matrix (matrix +> m * m) (work +> 2 * n * b) m

    for b in 0 .. count - 1 do
        let matrix = matrices +> n * n * b
        let tridiagonal = tridiagonals +> 2 * n * b
        put tridiagonal 1 ('V.All 0.0)

        if n > 1 then
            put tridiagonal 3 ('V.MulAdd(get matrix 1, get matrix 1, get matrix 2 * get matrix 2))

        for i in 0 .. n - 1 do
            put tridiagonal (2 * i) (get matrix (i * (i + 2)))
