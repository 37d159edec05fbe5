/// Reduces Hermitian matrices, one in each lane, to real tridiagonal form.
///
/// A matrix of order n is packed into n² values. Column i of its upper triangle starts at i², and holds the real and
/// imaginary parts of the i entries above the diagonal, then the diagonal entry. Columns are eliminated from the last
/// to the first, so what remains is always a packed matrix at the same address.
module internal RadarClutter.Core.Householder

#nowarn "9"

open LaneOperators

/// The values that one matrix of order n needs to work in: the weight β, u†y / 2, and each entry of y and of w.
let workSize (n: int) : int = 4 * n + 2

// The reflection I − βuu† turns A into A + uw† + wu†, where y = Au and w = β²(u†y / 2)·u − βy. Each reflection is
// applied in the same pass that finds the next one's y, so that a step reads and writes the matrix once.

/// The real part of an entry a_ji + u_j·w_i* + w_j·u_i*, where u_j = p + iq and w_j = s + it.
let inline private realPart<'V when Lanes<'V>>
    (a: 'V)
    (p: 'V, q: 'V, s: 'V, t: 'V)
    (uRe: 'V, uIm: 'V, wRe: 'V, wIm: 'V)
    : 'V =
    'V.MulAdd(t, uIm, 'V.MulAdd(s, uRe, 'V.MulAdd(q, wIm, 'V.MulAdd(p, wRe, a))))

let inline private imaginaryPart<'V when Lanes<'V>>
    (a: 'V)
    (p: 'V, q: 'V, s: 'V, t: 'V)
    (uRe: 'V, uIm: 'V, wRe: 'V, wIm: 'V)
    : 'V =
    'V.MulAdd(t, uRe, 'V.MulSub(s, uIm, 'V.MulAdd(q, wRe, 'V.MulSub(p, wIm, a))))

/// Finds the w of the pending reflection, if there is one, and applies it to column m. That then becomes the vector of
/// the next reflection: the one that would zero all of the column but its last entry. Returns its squared length.
let private reflector<'V when Lanes<'V>> (pending: bool) (column: nativeptr<'V>) (work: nativeptr<'V>) (m: int) : 'V =
    let diagonal = column +> 2 * m
    let mutable entry = column
    let mutable others = 'V.All 0.0
    let mutable re = 'V.All 0.0
    let mutable im = 'V.All 0.0

    if pending then
        let minusWeight = -(get work 0)
        let along = minusWeight * (minusWeight * get work 1)
        let mutable uj = diagonal +> 1
        let mutable yj = work +> 2
        let uRe, uIm = get uj (2 * m), get uj (2 * m + 1)
        let wRe = 'V.MulAdd(along, uRe, minusWeight * get yj (4 * m))
        let wIm = 'V.MulAdd(along, uIm, minusWeight * get yj (4 * m + 1))
        let half = 'V.MulAdd(uRe, wRe, uIm * wIm)
        put diagonal 0 (get diagonal 0 + half + half)

        while precedes entry diagonal do
            others <- others + 'V.MulAdd(re, re, im * im)
            let p, q = get uj 0, get uj 1
            let s = 'V.MulAdd(along, p, minusWeight * get yj 0)
            let t = 'V.MulAdd(along, q, minusWeight * get yj 1)
            put yj 2 s
            put yj 3 t
            re <- realPart (get entry 0) (p, q, s, t) (uRe, uIm, wRe, wIm)
            im <- imaginaryPart (get entry 1) (p, q, s, t) (uRe, uIm, wRe, wIm)
            put entry 0 re
            put entry 1 im
            entry <- entry +> 2
            uj <- uj +> 2
            yj <- yj +> 4
    else
        while precedes entry diagonal do
            others <- others + 'V.MulAdd(re, re, im * im)
            re <- get entry 0
            im <- get entry 1
            entry <- entry +> 2

    // The nudge gives a zero entry a phase, and so a zero column a reflector. It is far below any rounding error.
    re <- 'V.Select('V.Less('V.Abs re, 'V.All 1e-70), 'V.All 1e-70, re)
    let last = 'V.MulAdd(re, re, im * im)
    let squared = others + last

    if m > 1 then
        let product = 'V.Sqrt(squared * last)
        let inverse = 'V.All 1.0 / ((squared + product) * last)
        let stretch = (last + product) * (squared + product) * inverse
        put diagonal -2 (re * stretch)
        put diagonal -1 (im * stretch)
        put work 0 (last * inverse)

    squared

/// Applies the pending reflection to a diagonal entry and stores its column's y, given the sum over the entries above.
/// Returns the column's term of v†y / 2.
let inline private finish<'V when Lanes<'V>>
    (pending: bool)
    (a: nativeptr<'V>)
    (u: nativeptr<'V>)
    (v: nativeptr<'V>)
    (y: nativeptr<'V>)
    (real: 'V)
    (imaginary: 'V)
    : 'V =
    let mutable half = get a 0 * 'V.All 0.5

    if pending then
        half <- 'V.MulAdd(get u 0, get y 2, 'V.MulAdd(get u 1, get y 3, half))
        put a 0 (half + half)

    let halfRe, halfIm =
        'V.MulAdd(half, get v 0, real), 'V.MulAdd(half, get v 1, imaginary)

    put y 0 ('V.MulAdd(half, get v 0, halfRe))
    put y 1 ('V.MulAdd(half, get v 1, halfIm))
    'V.MulAdd(get v 0, halfRe, get v 1 * halfIm)

/// Applies the pending reflection, of vector u, to the first m columns, and finds their y for the next vector, v.
/// Columns go in pairs, which share their loads and stores: names end in 0 for the first and in 1 for the second.
let private reflect<'V when Lanes<'V>> (pending: bool) (matrix: nativeptr<'V>) (work: nativeptr<'V>) (m: int) : unit =
    let v, u, zero = matrix +> m * m, matrix +> (m + 1) * (m + 1), 'V.All 0.0
    let mutable i = m % 2

    let mutable form =
        if i = 1 then
            finish pending matrix u v (work +> 2) zero zero
        else
            zero

    while i < m do
        let ui, vi, yi = u +> 2 * i, v +> 2 * i, work +> (4 * i + 2)

        let uRe0, uIm0, wRe0, wIm0, vRe0, vIm0 =
            get ui 0, get ui 1, get yi 2, get yi 3, get vi 0, get vi 1

        let uRe1, uIm1, wRe1, wIm1, vRe1, vIm1 =
            get ui 2, get ui 3, get yi 6, get yi 7, get vi 2, get vi 3

        let mutable real0, imaginary0, real1, imaginary1 = zero, zero, zero, zero
        let mutable a0, a1 = matrix +> i * i, matrix +> (i + 1) * (i + 1)
        let mutable uj, vj, yj = u, v, work +> 2

        while precedes uj ui do
            let mutable re0, im0, re1, im1 = get a0 0, get a0 1, get a1 0, get a1 1

            if pending then
                let p, q, s, t = get uj 0, get uj 1, get yj 2, get yj 3
                re0 <- realPart re0 (p, q, s, t) (uRe0, uIm0, wRe0, wIm0)
                im0 <- imaginaryPart im0 (p, q, s, t) (uRe0, uIm0, wRe0, wIm0)
                re1 <- realPart re1 (p, q, s, t) (uRe1, uIm1, wRe1, wIm1)
                im1 <- imaginaryPart im1 (p, q, s, t) (uRe1, uIm1, wRe1, wIm1)
                put a0 0 re0
                put a0 1 im0
                put a1 0 re1
                put a1 1 im1

            let x, z = get vj 0, get vj 1
            real0 <- 'V.MulAdd(im0, z, 'V.MulAdd(re0, x, real0))
            imaginary0 <- 'V.MulSub(im0, x, 'V.MulAdd(re0, z, imaginary0))
            real1 <- 'V.MulAdd(im1, z, 'V.MulAdd(re1, x, real1))
            imaginary1 <- 'V.MulSub(im1, x, 'V.MulAdd(re1, z, imaginary1))
            let yRe = 'V.MulSub(im0, vIm0, 'V.MulAdd(re0, vRe0, get yj 0))
            let yIm = 'V.MulAdd(im0, vRe0, 'V.MulAdd(re0, vIm0, get yj 1))
            put yj 0 ('V.MulSub(im1, vIm1, 'V.MulAdd(re1, vRe1, yRe)))
            put yj 1 ('V.MulAdd(im1, vRe1, 'V.MulAdd(re1, vIm1, yIm)))
            a0 <- a0 +> 2
            a1 <- a1 +> 2
            uj <- uj +> 2
            vj <- vj +> 2
            yj <- yj +> 4

        // The entry that joins the two columns.
        let mutable re, im = get a1 0, get a1 1

        if pending then
            re <- realPart re (uRe0, uIm0, wRe0, wIm0) (uRe1, uIm1, wRe1, wIm1)
            im <- imaginaryPart im (uRe0, uIm0, wRe0, wIm0) (uRe1, uIm1, wRe1, wIm1)
            put a1 0 re
            put a1 1 im

        form <- form + finish pending a0 ui vi yi real0 imaginary0
        put yi 0 ('V.MulSub(im, vIm1, 'V.MulAdd(re, vRe1, get yi 0)))
        put yi 1 ('V.MulAdd(im, vRe1, 'V.MulAdd(re, vIm1, get yi 1)))
        real1 <- 'V.MulAdd(im, vIm0, 'V.MulAdd(re, vRe0, real1))
        imaginary1 <- 'V.MulSub(im, vRe0, 'V.MulAdd(re, vIm0, imaginary1))
        form <- form + finish pending (a1 +> 2) (ui +> 2) (vi +> 2) (yi +> 4) real1 imaginary1
        i <- i + 2

    put work 1 form

/// Destroys `count` consecutive packed matrices of order n, and writes 2n values for each to `tridiagonals`: for each
/// i, the diagonal entry and the squared modulus of the entry that joins it to i − 1. `work` holds `workSize` values
/// for each, and `matrices` has 2n to spare, which are read but not used.
/// Each stage runs over all the matrices before the next, so that the processor overlaps their latencies.
let reduce<'V when Lanes<'V>>
    (matrices: nativeptr<'V>)
    (n: int)
    (count: int)
    (work: nativeptr<'V>)
    (tridiagonals: nativeptr<'V>)
    : unit =
    for m in n - 1 .. -1 .. 1 do
        Cancellation.Check()
        let pending = m < n - 1

        for b in 0 .. count - 1 do
            let squared =
                reflector pending (matrices +> (n * n * b + m * m)) (work +> workSize n * b) m

            put tridiagonals (2 * (n * b + m) + 1) squared

        for b in 0 .. count - 1 do
            reflect pending (matrices +> n * n * b) (work +> workSize n * b) m

    for b in 0 .. count - 1 do
        let tridiagonal = tridiagonals +> 2 * n * b
        put tridiagonal 1 ('V.All 0.0)

        for i in 0 .. n - 1 do
            put tridiagonal (2 * i) (get matrices (n * n * b + i * (i + 2)))
