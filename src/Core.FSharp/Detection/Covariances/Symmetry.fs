/// Forward-backward averaging. Evenly spaced pulses, and the elements of a calibrated array, have a covariance that is
/// its own conjugate reversed. Each cell then counts twice.
module internal RadarClutter.Core.Symmetry

open System.Numerics

/// Replaces a Hermitian matrix by the mean of itself and its conjugate reversed.
let average (matrix: Rows) : unit =
    let last = matrix.Count - 1

    for i in 0 .. last / 2 do
        for j in 0..last do
            let mean = (matrix[i][j] + Complex.Conjugate(matrix[last - i][last - j])) * 0.5
            matrix[i].Set(j, mean)
            matrix[last - i].Set(last - j, Complex.Conjugate mean)

/// By how many standard deviations what averaging takes from the scatter matrix of this many independent cells exceeds
/// chance, once it is whitened.
let departure (scatter: Rows) (cells: float) : float =
    use frame = Frame.Open()
    let averaged = RowProducts.scaled frame 1.0 scatter
    average averaged
    let system = Hermitian.decompose frame averaged
    let struct (_, floor) = Loading.noiseFloor system.Values (2.0 * cells)
    let turned = RowProducts.multiply frame system.Basis scatter
    let mutable seen, expected, variance = 0.0, 0.0, 0.0

    for i in 0 .. scatter.Count - 1 do
        Cancellation.Check()

        for j in 0 .. i - 1 do
            let one, other = system.Values[i], system.Values[j]
            let whitening = 1.0 / (one + floor) / (other + floor)
            let share = one * other * whitening / (2.0 * cells - 1.0)
            seen <- seen + Row.squared (Row.dot turned[i] system.Basis[j]) * whitening
            expected <- expected + share
            variance <- variance + 2.0 * share * share

    (seen - expected) / sqrt (variance + 1e-290)
