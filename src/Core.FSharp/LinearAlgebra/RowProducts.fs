/// Products of whole matrices. The long dimension lies along the rows, whose length must be `padded`.
module internal RadarClutter.Core.RowProducts

#nowarn "9"

open System.Numerics
open System.Runtime.Intrinsics

/// A length that fills whole registers of any width.
let padded (length: int) : int = (length + 7) &&& ~~~7

let private multiplyOn<'V when Lanes<'V>> (a: Rows) (b: Rows) (c: Rows) : unit =
    let inner, blocks = b.Count, b.Length / 'V.Count
    let half = Rows.BlocksFor a.Length * Vector<float>.Count
    let mutable top = 0

    while top < c.Count do
        Cancellation.Check()
        // Beyond the last row, the last one is done again.
        let i1, i2, i3 =
            min (top + 1) (c.Count - 1), min (top + 2) (c.Count - 1), min (top + 3) (c.Count - 1)

        let a0: nativeptr<float> = recast a[top].Real
        let a1: nativeptr<float> = recast a[i1].Real
        let a2: nativeptr<float> = recast a[i2].Real
        let a3: nativeptr<float> = recast a[i3].Real

        for block in 0 .. blocks - 1 do
            let mutable r0, r1, r2, r3 = 'V.All 0.0, 'V.All 0.0, 'V.All 0.0, 'V.All 0.0
            let mutable m0, m1, m2, m3 = 'V.All 0.0, 'V.All 0.0, 'V.All 0.0, 'V.All 0.0
            let mutable column: nativeptr<'V> = recast b[0].Real +> block

            for k in 0 .. inner - 1 do
                let x, y = get column 0, get column blocks
                let p0, q0 = 'V.All(get a0 k), 'V.All(get (a0 +> half) k)
                r0 <- 'V.MulSub(q0, y, 'V.MulAdd(p0, x, r0))
                m0 <- 'V.MulAdd(q0, x, 'V.MulAdd(p0, y, m0))
                let p1, q1 = 'V.All(get a1 k), 'V.All(get (a1 +> half) k)
                r1 <- 'V.MulSub(q1, y, 'V.MulAdd(p1, x, r1))
                m1 <- 'V.MulAdd(q1, x, 'V.MulAdd(p1, y, m1))
                let p2, q2 = 'V.All(get a2 k), 'V.All(get (a2 +> half) k)
                r2 <- 'V.MulSub(q2, y, 'V.MulAdd(p2, x, r2))
                m2 <- 'V.MulAdd(q2, x, 'V.MulAdd(p2, y, m2))
                let p3, q3 = 'V.All(get a3 k), 'V.All(get (a3 +> half) k)
                r3 <- 'V.MulSub(q3, y, 'V.MulAdd(p3, x, r3))
                m3 <- 'V.MulAdd(q3, x, 'V.MulAdd(p3, y, m3))
                column <- column +> 2 * blocks

            let inline store (row: int) (real: 'V) (imaginary: 'V) =
                put (recast c[row].Real) block real
                put (recast c[row].Imaginary) block imaginary

            store top r0 m0
            store i1 r1 m1
            store i2 r2 m2
            store i3 r3 m3

        top <- top + 4

/// A B, as new rows.
let multiply (frame: Frame) (a: Rows) (b: Rows) : Rows =
    let c = Rows(recast (frame.Take<float>(2 * a.Count * b.Length)), a.Count, b.Length)

    if Vector512.IsHardwareAccelerated then
        multiplyOn<WideLanes> a b c
    else
        multiplyOn<NativeLanes> a b c

    c

/// Adds to one entry on or below the diagonal, and keeps the matrix Hermitian.
let inline private addEntry (sum: Rows) (i: int) (j: int) (real: float) (imaginary: float) : unit =
    if j <= i && i < sum.Count then
        let entry = sum[i][j] + Complex(real, (if i = j then 0.0 else imaginary))
        sum[j].Set(i, Complex.Conjugate entry)
        sum[i].Set(j, entry)

let private scatterOn<'V when Lanes<'V>> (sum: Rows) (factor: float) (weights: Row) (x: Rows) : unit =
    let blocks = x.Length / 'V.Count
    let w: nativeptr<'V> = recast weights.Real
    let mutable i = 0

    while i < x.Count do
        Cancellation.Check()
        let a0: nativeptr<'V> = recast x[i].Real
        let a1: nativeptr<'V> = recast x[min (i + 1) (x.Count - 1)].Real
        let mutable j = 0

        while j <= i do
            let b0: nativeptr<'V> = recast x[j].Real
            let b1: nativeptr<'V> = recast x[min (j + 1) (x.Count - 1)].Real
            let mutable r00, r01, r10, r11 = 'V.All 0.0, 'V.All 0.0, 'V.All 0.0, 'V.All 0.0
            let mutable m00, m01, m10, m11 = 'V.All 0.0, 'V.All 0.0, 'V.All 0.0, 'V.All 0.0

            for k in 0 .. blocks - 1 do
                let inline weighted (row: nativeptr<'V>) : 'V = 'V.op_Multiply (get row k, get w k)

                let p0, q0, p1, q1 =
                    weighted a0, weighted (a0 +> blocks), weighted a1, weighted (a1 +> blocks)

                let c0, d0 = get b0 k, get (b0 +> blocks) k
                r00 <- 'V.MulAdd(q0, d0, 'V.MulAdd(p0, c0, r00))
                m00 <- 'V.MulSub(p0, d0, 'V.MulAdd(q0, c0, m00))
                r10 <- 'V.MulAdd(q1, d0, 'V.MulAdd(p1, c0, r10))
                m10 <- 'V.MulSub(p1, d0, 'V.MulAdd(q1, c0, m10))
                let c1, d1 = get b1 k, get (b1 +> blocks) k
                r01 <- 'V.MulAdd(q0, d1, 'V.MulAdd(p0, c1, r01))
                m01 <- 'V.MulSub(p0, d1, 'V.MulAdd(q0, c1, m01))
                r11 <- 'V.MulAdd(q1, d1, 'V.MulAdd(p1, c1, r11))
                m11 <- 'V.MulSub(p1, d1, 'V.MulAdd(q1, c1, m11))

            addEntry sum i j (factor * 'V.Sum r00) (factor * 'V.Sum m00)
            addEntry sum i (j + 1) (factor * 'V.Sum r01) (factor * 'V.Sum m01)
            addEntry sum (i + 1) j (factor * 'V.Sum r10) (factor * 'V.Sum m10)
            addEntry sum (i + 1) (j + 1) (factor * 'V.Sum r11) (factor * 'V.Sum m11)
            j <- j + 2

        i <- i + 2

/// Adds factor · Σ w x x† over the columns x, whose weights w are the real parts of a row.
let addScatter (sum: Rows) (factor: float) (weights: Row) (x: Rows) : unit =
    if Vector512.IsHardwareAccelerated then
        scatterOn<WideLanes> sum factor weights x
    else
        scatterOn<NativeLanes> sum factor weights x

let private substituteOn<'V when Lanes<'V>> (factor: Rows) (index: int) (scale: float) (first: int) (b: Rows) : unit =
    let blocks, half = b.Length / 'V.Count, factor.Length
    let mutable block = first / 'V.Count

    while block < blocks do
        // Two blocks at a time keep the multipliers busy. Beyond the last block, the last one is done again.
        let next = min 1 (blocks - 1 - block)
        let mutable column: nativeptr<'V> = recast b[0].Real +> block
        let mutable entry: nativeptr<float> = recast factor[0].Real +> index
        let mutable r0, r1, r2, r3 = 'V.All 0.0, 'V.All 0.0, 'V.All 0.0, 'V.All 0.0
        let mutable m0, m1, m2, m3 = 'V.All 0.0, 'V.All 0.0, 'V.All 0.0, 'V.All 0.0

        for _ in 1..index do
            let p, q, x, y =
                'V.All(get entry 0), 'V.All(get entry half), get column 0, get column blocks

            r0 <- 'V.MulAdd(p, x, r0)
            r1 <- 'V.MulAdd(q, y, r1)
            m0 <- 'V.MulAdd(p, y, m0)
            m1 <- 'V.MulSub(q, x, m1)
            let u, v = get column next, get column (blocks + next)
            r2 <- 'V.MulAdd(p, u, r2)
            r3 <- 'V.MulAdd(q, v, r3)
            m2 <- 'V.MulAdd(p, v, m2)
            m3 <- 'V.MulSub(q, u, m3)
            column <- column +> 2 * blocks
            entry <- entry +> 2 * half

        let row = column

        let inline left (place: int) (one: 'V) (other: 'V) : 'V =
            'V.op_Multiply ('V.op_Subtraction (get row place, 'V.op_Addition (one, other)), 'V.All scale)

        let x, y, u, v =
            left 0 r0 r1, left blocks m0 m1, left next r2 r3, left (blocks + next) m2 m3

        put row 0 x
        put row blocks y
        put row next u
        put row (blocks + next) v
        block <- block + 2

/// One step of forward substitution with R†, for the rows R of an upper triangular factor. From about column `first` on,
/// row i of B becomes scale · (bᵢ − Σ conj(R[k][i]) bₖ) over k < i. B may be the factor itself.
let substitute (factor: Rows) (i: int) (scale: float) (first: int) (b: Rows) : unit =
    if Vector512.IsHardwareAccelerated then
        substituteOn<WideLanes> factor i scale first b
    else
        substituteOn<NativeLanes> factor i scale first b

/// A square matrix of zeros that can stand on either side of a product.
let square (frame: Frame) (order: int) : Rows = Rows.create frame order (padded order)

/// New rows that hold factor · A.
let scaled (frame: Frame) (factor: float) (a: Rows) : Rows =
    let copy = Rows.create frame a.Count a.Length

    for i in 0 .. a.Count - 1 do
        Row.assign copy[i] factor a[i]

    copy

/// The real parts of a row.
let reals (row: Row) : Scratch<float> =
    Scratch(recast row.Real, row.Blocks * Vector<float>.Count)
