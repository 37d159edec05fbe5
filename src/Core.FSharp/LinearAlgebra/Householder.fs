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

/// Finds the pending reflection's w and applies it to column m, which then becomes the vector of the next reflection:
/// the one that would zero all of the column but its last entry. Returns the column's squared length.
let private reflector<'V when Lanes<'V>>
    (column: nativeptr<'V>)
    (u: nativeptr<'V>)
    (work: nativeptr<'V>)
    (m: int)
    : 'V =
    let minusWeight = -(get work 0)
    let along = minusWeight * (minusWeight * get work 1)
    let mutable entry = column
    let mutable uj = u
    let mutable yj = work +> 2
    let uRe, uIm = get u (2 * m), get u (2 * m + 1)
    let wRe = 'V.MulAdd(along, uRe, minusWeight * get yj (4 * m))
    let wIm = 'V.MulAdd(along, uIm, minusWeight * get yj (4 * m + 1))
    let diagonal = column +> 2 * m
    let half = 'V.MulAdd(uRe, wRe, uIm * wIm)
    put diagonal 0 (get diagonal 0 + half + half)
    let mutable others = 'V.All 0.0
    let mutable re = 'V.All 0.0
    let mutable im = 'V.All 0.0

    while precedes entry diagonal do
        others <- others + 'V.MulAdd(re, re, im * im)
        let p, q = get uj 0, get uj 1
        let s = 'V.MulAdd(along, p, minusWeight * get yj 0)
        let t = 'V.MulAdd(along, q, minusWeight * get yj 1)
        put yj 2 s
        put yj 3 t
        re <- 'V.MulAdd(t, uIm, 'V.MulAdd(s, uRe, 'V.MulAdd(q, wIm, 'V.MulAdd(p, wRe, get entry 0))))
        im <- 'V.MulAdd(t, uRe, 'V.MulSub(s, uIm, 'V.MulAdd(q, wRe, 'V.MulSub(p, wIm, get entry 1))))
        put entry 0 re
        put entry 1 im
        entry <- entry +> 2
        uj <- uj +> 2
        yj <- yj +> 4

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

/// Applies the pending reflection, of vector u, to the columns before the next one's vector v, and finds their y.
let private reflect<'V when Lanes<'V>>
    (matrix: nativeptr<'V>)
    (u: nativeptr<'V>)
    (v: nativeptr<'V>)
    (work: nativeptr<'V>)
    : unit =
    let mutable a = matrix
    let mutable ui = u
    let mutable vi = v
    let mutable yi = work +> 2
    let mutable form = 'V.All 0.0

    while precedes a v do
        let uRe, uIm, wRe, wIm = get ui 0, get ui 1, get yi 2, get yi 3
        let vRe, vIm = get vi 0, get vi 1
        let mutable real = 'V.All 0.0
        let mutable imaginary = 'V.All 0.0
        let mutable uj = u
        let mutable vj = v
        let mutable yj = work +> 2

        while precedes uj ui do
            let p, q, s, t = get uj 0, get uj 1, get yj 2, get yj 3

            let re =
                'V.MulAdd(t, uIm, 'V.MulAdd(s, uRe, 'V.MulAdd(q, wIm, 'V.MulAdd(p, wRe, get a 0))))

            let im =
                'V.MulAdd(t, uRe, 'V.MulSub(s, uIm, 'V.MulAdd(q, wRe, 'V.MulSub(p, wIm, get a 1))))

            put a 0 re
            put a 1 im
            put yj 0 ('V.MulSub(im, vIm, 'V.MulAdd(re, vRe, get yj 0)))
            put yj 1 ('V.MulAdd(im, vRe, 'V.MulAdd(re, vIm, get yj 1)))
            real <- 'V.MulAdd(im, get vj 1, 'V.MulAdd(re, get vj 0, real))
            imaginary <- 'V.MulSub(im, get vj 0, 'V.MulAdd(re, get vj 1, imaginary))
            a <- a +> 2
            uj <- uj +> 2
            vj <- vj +> 2
            yj <- yj +> 4

        let half = 'V.MulAdd(uRe, wRe, 'V.MulAdd(uIm, wIm, get a 0 * 'V.All 0.5))
        let diagonal = half + half
        put a 0 diagonal
        put yi 0 ('V.MulAdd(diagonal, vRe, real))
        put yi 1 ('V.MulAdd(diagonal, vIm, imaginary))
        form <- 'V.MulAdd(vIm, 'V.MulAdd(half, vIm, imaginary), 'V.MulAdd(vRe, 'V.MulAdd(half, vRe, real), form))
        a <- a +> 1
        ui <- ui +> 2
        vi <- vi +> 2
        yi <- yi +> 4

    put work 1 form

/// Destroys `count` consecutive packed matrices of order n, and writes 2n values for each to `tridiagonals`: for each
/// i, the diagonal entry and the squared modulus of the entry that joins it to i − 1. `work` holds `workSize` values
/// for each. Each stage runs over all the matrices before the next, so that the processor overlaps their latencies.
let reduce<'V when Lanes<'V>>
    (matrices: nativeptr<'V>)
    (n: int)
    (count: int)
    (work: nativeptr<'V>)
    (tridiagonals: nativeptr<'V>)
    : unit =
    // At first no reflection is pending: any u will do, since its weight is zero.
    for i in 0 .. count * workSize n - 1 do
        put work i ('V.All 0.0)

    for m in n - 1 .. -1 .. 1 do
        let pending = if m = n - 1 then 0 else (m + 1) * (m + 1)

        for b in 0 .. count - 1 do
            let matrix = matrices +> n * n * b

            let squared =
                reflector (matrix +> m * m) (matrix +> pending) (work +> workSize n * b) m

            put tridiagonals (2 * (n * b + m) + 1) squared

        for b in 0 .. count - 1 do
            let matrix = matrices +> n * n * b
            reflect matrix (matrix +> pending) (matrix +> m * m) (work +> workSize n * b)

    for b in 0 .. count - 1 do
        let tridiagonal = tridiagonals +> 2 * n * b
        put tridiagonal 1 ('V.All 0.0)

        for i in 0 .. n - 1 do
            put tridiagonal (2 * i) (get matrices (n * n * b + i * (i + 2)))
