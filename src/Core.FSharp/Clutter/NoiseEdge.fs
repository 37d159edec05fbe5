namespace RadarClutter.Core

open System

/// The eigenvalues of the scatter matrix of some cells.
[<Struct; NoEquality; NoComparison>]
type internal ScatterSpectrum =
    {
        /// Those that are more than rounding, largest first.
        Values: Scratch<float>
        Cells: int
        Channels: int
    }

    /// The channels that count: dead and repeated ones do not.
    member this.Dimensions: int =
        if this.Values.Length < min this.Channels this.Cells then
            this.Values.Length
        else
            this.Channels

/// Where the clutter's eigenvalues end, and the noise's begin.
module internal NoiseEdge =
    /// The sum of the eigenvalues from an index on.
    let energyFrom (index: int) (spectrum: ScatterSpectrum) : float =
        let mutable sum = 0.0

        for j in spectrum.Values.Length - 1 .. -1 .. index do
            sum <- sum + spectrum.Values[j]

        sum

    /// The noise power in a channel, from what clutter of this rank leaves.
    let noisePower (rank: int) (spectrum: ScatterSpectrum) : float =
        energyFrom rank spectrum
        / (float (spectrum.Cells - rank) * float (spectrum.Dimensions - rank))

    /// Whether the j-th eigenvalue is more than the largest that noise would give, when `rest` is the sum of those below:
    /// the Tracy–Widom edge, widened by the error of the noise power.
    let private standsOut (inflation: float) (spectrum: ScatterSpectrum) (j: int) (rest: float) : bool =
        let cells, dimensions =
            float (spectrum.Cells - j) / inflation, float (spectrum.Dimensions - j)

        let a, b = sqrt (cells + 1.0), sqrt (dimensions + 1.0)
        let edge = (a + b) * (a + b + 0.5 * Math.Cbrt(1.0 / a + 1.0 / b))
        let samples = cells * dimensions
        spectrum.Values[j - 1] > rest / samples * edge * (1.0 + 3.0 / sqrt samples)

    /// The last eigenvalue that stands out gives the rank, which comes out too high about once in 500. Correlated cells
    /// count as fewer, by `inflation`. Half the cells must be left for the noise.
    let rank (inflation: float) (spectrum: ScatterSpectrum) : int =
        let mutable rank = min (spectrum.Values.Length - 1) (spectrum.Cells / 2)
        let mutable rest = energyFrom rank spectrum

        while rank > 0 && not (standsOut inflation spectrum rank rest) do
            rank <- rank - 1
            rest <- rest + spectrum.Values[rank]

        rank
