/// Applies `Paper.Model1.basis` as the reflection that it is, without forming the matrix.
module internal RadarClutter.Core.BasisSearch

#nowarn "9"

open System
open System.Numerics

/// Adds to `sum` the unit vector along z, unless z is zero.
let private addUnit (z: ReadOnlySpan<Complex>) (sum: Span<Complex>) : unit =
    let mutable energy = 0.0

    for sample in z do
        energy <- energy + Row.squared sample

    if energy > 1e-290 then
        let scale = 1.0 / sqrt energy

        for c in 0 .. z.Length - 1 do
            sum[c] <- sum[c] + z[c] * scale

/// Writes d̂: the normalised sum of all normalised snapshots. Blanked cells have no direction, and add nothing.
/// Where the snapshots cancel, every direction is as good, and e_1 is taken.
let meanDirection (snapshots: Snapshots) (direction: Span<Complex>) : unit =
    use frame = Frame.Open()
    let sum = Snapshots.samples snapshots.Channels (frame.Zeros(2 * snapshots.Channels))

    for cell in 0 .. snapshots.Count - 1 do
        addUnit (Span.op_Implicit (Snapshots.samples snapshots.Channels (snapshots.Cell cell))) sum

    direction.Clear()
    addUnit (Span.op_Implicit sum) direction

    if direction.IndexOfAnyExcept Complex.Zero < 0 then
        direction[0] <- Complex.One

/// Turns d̂ into v, and returns the weight (β − d̂_1)/β.
let reflector (direction: Span<Complex>) : Complex =
    let first = direction[0]
    let beta = if first.Real >= 0.0 then -1.0 else 1.0
    let scale = Complex.One / (first - beta)
    direction[0] <- Complex.One

    for c in 1 .. direction.Length - 1 do
        direction[c] <- direction[c] * scale

    (beta - first) / beta

/// Writes |û_i†z|² for the first `powers.Length` columns of Û, and returns its sum over the others.
let project (v: Span<Complex>) (weight: Complex) (z: Span<Complex>) (powers: Span<float>) : float =
    let mutable product = Complex.Zero

    for c in 0 .. z.Length - 1 do
        product <- product + Complex.Conjugate v[c] * z[c]

    let along = Complex.Conjugate weight * product
    let mutable others = 0.0

    for c in 0 .. powers.Length - 1 do
        powers[c] <- Row.squared (z[c] - along * v[c])

    for c in powers.Length .. z.Length - 1 do
        others <- others + Row.squared (z[c] - along * v[c])

    others

/// The first `count` columns of a window's Û.
let columns (window: Window) (count: int) : Complex[,] =
    use frame = Frame.Open()
    let v = Array.zeroCreate<Complex> window.Channels
    meanDirection (Snapshots.ofWindow frame window) (Span v)
    let weight = reflector (Span v)

    Rectangular.init v.Length count (fun row column ->
        (if row = column then Complex.One else Complex.Zero)
        - weight * v[row] * Complex.Conjugate v[column])
