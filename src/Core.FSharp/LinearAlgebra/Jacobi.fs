/// The eigenvalues and eigenvectors of Z Z†, without allocation and without forming that product, so that a noise floor
/// survives beside clutter 200 dB stronger. Z is reduced to a triangle by pivoted Gram–Schmidt, whose columns one-sided
/// Jacobi rotations then make orthogonal in a few sweeps (Veselić and Hari).
module internal RadarClutter.Core.Jacobi

open System
open System.Numerics

[<Struct; NoEquality; NoComparison>]
type Decomposition =
    {
        /// The eigenvalues that are not negligible, largest first.
        Values: Scratch<float>
        /// In any order, each eigenvector times the root of its eigenvalue.
        Scaled: Rows
        /// The row of `Scaled` that belongs to each eigenvalue.
        Order: Scratch<int>
    }

/// Rows l with Σ l l† = Z Z†, short of what is negligible. Destroys Z.
let private triangle (frame: Frame) (negligible: float) (z: Rows) : Rows =
    let factor = Rows.create frame z.Count z.Count
    let left = Scratch.create<float> frame z.Count
    let mutable pivot = 0
    let mutable found = 0

    for i in 0 .. z.Count - 1 do
        left[i] <- Row.energy z[i]

        if left[i] > left[pivot] then
            pivot <- i

    while left[pivot] > negligible do
        Cancellation.Check()
        let column, direction, length = factor[found], z[pivot], sqrt left[pivot]
        Row.assign direction (1.0 / length) direction
        column.Set(pivot, Complex(length, 0.0))
        left[pivot] <- 0.0
        found <- found + 1

        for i in 0 .. z.Count - 1 do
            if left[i] > 0.0 then
                let along = Row.dot z[i] direction
                column.Set(i, along)
                Row.add z[i] -along direction
                left[i] <- Row.energy z[i]

                if left[i] > left[pivot] then
                    pivot <- i

    factor.Truncate found

/// Makes two rows orthogonal, keeps their energies up to date, and returns the squared cosine that they had.
let private separate (rows: Rows) (energies: Scratch<float>) (i: int) (j: int) : float =
    let product = Row.dot rows[i] rows[j]
    let size = Row.squared product
    let overlap = size / (energies[i] * energies[j])

    if overlap > 1e-24 then
        let half = 0.5 * (energies[j] - energies[i])
        // The tangent of the angle, over |product|.
        let slope = 1.0 / (half + Math.CopySign(sqrt (half * half + size), half))
        let cosine = 1.0 / sqrt (1.0 + slope * slope * size)
        Row.rotate cosine (product * (slope * cosine)) rows[i] rows[j]
        energies[i] <- energies[i] - slope * size
        energies[j] <- energies[j] + slope * size

    overlap

/// Whether the first rows stand so far above all others together that they must become the leading eigenvectors.
let private lead (leading: int) (energies: Scratch<float>) : bool =
    let mutable weakest = infinity
    let mutable others = 0.0

    for i in 0 .. energies.Length - 1 do
        if i < leading then
            weakest <- Double.MinNative(weakest, energies[i])
        else
            others <- others + energies[i]

    others < 0.1 * weakest

/// Visits the pairs by the sum of their indices. Pairs with one sum share no row, so the processor overlaps them.
let private sweep (leading: int) (rows: Rows) (energies: Scratch<float>) : float =
    let active = if lead leading energies then leading else rows.Count
    let mutable worst = 0.0

    for sum in 1 .. 2 * rows.Count - 3 do
        Cancellation.Check()

        for i in max 0 (sum - rows.Count + 1) .. min (active - 1) ((sum - 1) / 2) do
            worst <- Double.MaxNative(worst, separate rows energies i (sum - i))

    worst

/// Decomposes Z Z† but for directions with less than the negligible energy. Of the values after the `leading` ones, only
/// the number and the sum are right. Destroys Z.
let decompose (frame: Frame) (leading: int) (negligible: float) (z: Rows) : Decomposition =
    let rows = triangle frame negligible z
    let values = Scratch.create<float> frame rows.Count
    let order = Scratch.create<int> frame rows.Count
    let mutable sweepsLeft = 40

    while sweepsLeft >= 0 do
        for i in 0 .. rows.Count - 1 do
            values[i] <- Row.energy rows[i]

        // Convergence is quadratic: a sweep that met no cosine above 1e-4 leaves none above about 1e-8.
        sweepsLeft <-
            if sweepsLeft > 0 && sweep leading rows values < 1e-8 then
                0
            else
                sweepsLeft - 1

    for i in 0 .. rows.Count - 1 do
        order[i] <- i

    MemoryExtensions.Sort(values.Span, order.Span)
    values.Span.Reverse()
    order.Span.Reverse()

    {
        Values = values
        Scaled = rows
        Order = order
    }
