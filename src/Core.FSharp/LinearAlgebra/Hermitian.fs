/// All the eigenvalues and eigenvectors of one Hermitian matrix, without allocation: Householder's reduction, then
/// implicit QR steps with Wilkinson's shift. Eigenvalues are good to about 1e-15 of the largest.
module internal RadarClutter.Core.Hermitian

#nowarn "9"

open System
open System.Numerics

[<Struct; NoEquality; NoComparison>]
type Eigensystem =
    {
        /// Largest first, and never negative.
        Values: Scratch<float>
        /// The conjugate of each eigenvector, so that a product with it gives coordinates.
        Basis: Rows
    }

/// sum ← Σ u[i] rows[i] over i from `first` on, in the blocks from `block` on. Two rows are added at a time.
let private combine (u: Row) (rows: Rows) (first: int) (block: int) (sum: Row) : unit =
    Row.assign sum 0.0 sum

    for i in first..2 .. rows.Count - 1 do
        let hasNext = i + 1 < rows.Count
        let next = if hasNext then u[i + 1] else Complex.Zero
        Row.addTwo block sum u[i] rows[i] next rows[if hasNext then i + 1 else i]

/// Reflects rows and columns beyond k so that column k ends below the diagonal, and gives the entry that is left there.
let private reflect (a: Rows) (basis: Rows) (work: Rows) (t: Row) (k: int) : Complex =
    let u, w, order = work[0], work[1], a.Count
    Row.assign u 1.0 a[k]

    for i in 0..k do
        u.Set(i, Complex.Zero)

    // The rows u and w hold the conjugates of the reflection's vectors.
    let length, head = sqrt (Row.energy u), u[k + 1]

    if length < 1e-140 || k = order - 2 then
        Complex.Conjugate head
    else
        let size = sqrt (Row.squared head)

        let moved =
            if size > 1e-140 then
                head * (length / size)
            else
                Complex(length, 0.0)

        u.Set(k + 1, head + moved)
        Row.assign u (1.0 / sqrt (length * (length + size))) u
        // What lies left of column k + 1 is not read again.
        let block = (k + 1) / Vector<float>.Count
        combine u a (k + 1) block w
        combine u basis (k + 1) 0 t
        Row.add w (Complex(-0.5 * (Row.dot w u).Real, 0.0)) u

        for i in k + 1 .. order - 1 do
            let along = -(Complex.Conjugate u[i])
            Row.addTwo block a[i] along w -(Complex.Conjugate w[i]) u
            Row.add basis[i] along t

        -(Complex.Conjugate moved)

/// (x, y) ← (c x + s y, c y − s x).
let inline private turn (c: float) (s: float) (x: Row) (y: Row) : unit =
    let cosine, sine = Vector.Create<float> c, Vector.Create<float> s

    for i in 0 .. 2 * x.Blocks - 1 do
        let p, q = get x.Real i, get y.Real i
        put x.Real i (Vector.MultiplyAddEstimate(sine, q, cosine * p))
        put y.Real i (Vector.MultiplyAddEstimate(-sine, p, cosine * q))

/// One QR step on rows `first` to `last` of the tridiagonal matrix: chases the shift's bulge down the diagonal.
let private step (diagonal: Scratch<float>) (beside: Scratch<float>) (basis: Rows) (first: int) (last: int) : unit =
    let gap, corner = 0.5 * (diagonal[last - 1] - diagonal[last]), beside[last - 1]

    let shift =
        diagonal[last]
        - corner * corner / (gap + Math.CopySign(sqrt (gap * gap + corner * corner), gap))

    let mutable x, bulge = diagonal[first] - shift, beside[first]

    for k in first .. last - 1 do
        let length = sqrt (x * x + bulge * bulge)
        let c = if length > 0.0 then x / length else 1.0
        let s = if length > 0.0 then bulge / length else 0.0

        if k > first then
            beside[k - 1] <- length

        let upper, lower, between = diagonal[k], diagonal[k + 1], beside[k]
        let mixed = s * (lower - upper) + 2.0 * c * between
        diagonal[k] <- upper + s * mixed
        diagonal[k + 1] <- lower - s * mixed
        x <- c * mixed - between
        beside[k] <- x

        if k < last - 1 then
            bulge <- s * beside[k + 1]
            beside[k + 1] <- c * beside[k + 1]

        turn c s basis[k] basis[k + 1]

let private diagonalise (diagonal: Scratch<float>) (beside: Scratch<float>) (basis: Rows) : unit =
    let mutable last, stepsLeft = diagonal.Length - 1, 40 * diagonal.Length

    while last > 0 && stepsLeft > 0 do
        let mutable first = last

        while first > 0 && abs beside[first - 1] > 1e-16 do
            first <- first - 1

        if first = last then
            last <- last - 1
        else
            Cancellation.Check()
            step diagonal beside basis first last
            stepsLeft <- stepsLeft - 1

/// The sum of the diagonal.
let trace (matrix: Rows) : float =
    let mutable sum = 0.0

    for i in 0 .. matrix.Count - 1 do
        sum <- sum + (matrix[i][i]).Real

    sum

/// With eigenvectors of this length: the matrix's own, or 0 for none.
let private solve (frame: Frame) (length: int) (matrix: Rows) : Eigensystem =
    let order, size = matrix.Count, max 1e-290 (trace matrix)

    let values, sorted =
        Scratch.create<float> frame order, Rows.create frame order length

    use inner = Frame.Open()
    let a = RowProducts.scaled inner (1.0 / size) matrix

    let basis, spare = Rows.create inner order length, (Rows.create inner 1 length)[0]
    let work = Rows.create inner 2 matrix.Length

    let beside, below =
        Scratch.create<float> inner order, Scratch.create<Complex> inner order

    let ranks = Scratch.create<int> inner order

    for i in 0 .. min order length - 1 do
        basis[i].Set(i, Complex.One)

    for k in 0 .. order - 2 do
        Cancellation.Check()
        below[k] <- reflect a basis work spare k

    // A phase for each row makes the entries beside the diagonal real.
    let mutable phase = Complex.One

    for k in 0 .. order - 1 do
        Row.assign spare 0.0 spare
        Row.add spare phase basis[k]
        Row.assign basis[k] 1.0 spare
        values[k] <- (a[k][k]).Real
        beside[k] <- sqrt (Row.squared below[k])
        ranks[k] <- k

        if beside[k] > 1e-140 then
            phase <- phase * Complex.Conjugate below[k] * (1.0 / beside[k])

    diagonalise values beside basis
    values.Span.Sort ranks.Span
    values.Span.Reverse()

    for i in 0 .. order - 1 do
        values[i] <- max 0.0 (values[i] * size)
        Row.assign sorted[i] 1.0 basis[ranks[order - 1 - i]]

    { Values = values; Basis = sorted }

/// Decomposes a positive semidefinite matrix, which is left as it was.
let decompose (frame: Frame) (matrix: Rows) : Eigensystem = solve frame matrix.Length matrix

/// Its eigenvalues alone, largest first.
let eigenvalues (frame: Frame) (matrix: Rows) : Scratch<float> = (solve frame 0 matrix).Values
