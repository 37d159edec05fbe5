namespace RadarClutter.Core

open System
open System.Numerics

/// The eigen-decomposition of the scatter matrix of some cells, none of them blank.
[<Struct; NoEquality; NoComparison>]
type internal Eigenbasis =
    {
        Profile: Profile
        Scale: Scale
        Cells: Scratch<int>
        /// Of the channels x channels scatter matrix, or of the cells x cells Gram matrix where that is smaller.
        Decomposition: Jacobi.Decomposition
    }

    /// The eigenvalues μ that are more than rounding, largest first.
    member this.Eigenvalues: Scratch<float> = this.Decomposition.Values

    /// The channels that count: dead and repeated ones do not.
    member this.Dimensions: int =
        if this.Eigenvalues.Length < min this.Profile.Channels this.Cells.Length then
            this.Eigenvalues.Length
        else
            this.Profile.Channels

module internal Eigenbasis =
    /// The scaled samples, with a row for each channel, or for each cell where those are fewer.
    let private samples (frame: Frame) (profile: Profile) (scale: Scale) (cells: Scratch<int>) : Rows =
        let channels, factor = profile.Channels, scale.Factor
        let rows = Rows.create frame (min channels cells.Length) (max channels cells.Length)

        for k in 0 .. cells.Length - 1 do
            let snapshot = profile.Snapshot cells[k]

            for channel in 0 .. channels - 1 do
                let sample =
                    Complex(snapshot[channel].Real * factor, snapshot[channel].Imaginary * factor)

                if channels <= cells.Length then
                    rows[channel].Set(k, sample)
                else
                    rows[k].Set(channel, sample)

        rows

    let ofCells (frame: Frame) (profile: Profile) (scale: Scale) (cells: Scratch<int>) : Eigenbasis =
        let mutable total = 0.0
        let mutable least = Double.MaxValue

        for k in 0 .. cells.Length - 1 do
            let energy = profile.Energy(cells[k], scale.Factor)
            total <- total + energy
            least <- Double.MinNative(least, energy)

        // The rounding of doubles in the strongest cells, and of single-precision samples in all.
        let negligible = max (1e-26 * total) (1e-13 * least * float cells.Length)

        {
            Profile = profile
            Scale = scale
            Cells = cells
            Decomposition = Jacobi.decompose frame negligible (samples frame profile scale cells)
        }

    /// The sum of the eigenvalues from an index on.
    let energyFrom (index: int) (basis: Eigenbasis) : float =
        let mutable sum = 0.0

        for j in basis.Eigenvalues.Length - 1 .. -1 .. index do
            sum <- sum + basis.Eigenvalues[j]

        sum

    /// The noise power in a channel, from what clutter of this rank leaves.
    let noisePower (rank: int) (basis: Eigenbasis) : float =
        energyFrom rank basis
        / (float (basis.Cells.Length - rank) * float (basis.Dimensions - rank))

    /// Whether the j-th eigenvalue is more than the largest that noise would give, when `rest` is the sum of those below:
    /// the Tracy–Widom edge, widened by the error of the noise power.
    let private standsOut (inflation: float) (basis: Eigenbasis) (j: int) (rest: float) : bool =
        let cells, dimensions =
            float (basis.Cells.Length - j) / inflation, float (basis.Dimensions - j)

        let a, b = sqrt (cells + 1.0), sqrt (dimensions + 1.0)
        let edge = (a + b) * (a + b + 0.5 * Math.Cbrt(1.0 / a + 1.0 / b))
        let samples = cells * dimensions
        basis.Eigenvalues[j - 1] > rest / samples * edge * (1.0 + 3.0 / sqrt samples)

    /// The last eigenvalue that stands out gives the rank, which comes out too high about once in 500. Correlated cells
    /// count as fewer, by `inflation`. Half the cells must be left for the noise.
    let rank (inflation: float) (basis: Eigenbasis) : int =
        let values = basis.Eigenvalues
        let mutable rank = min (values.Length - 1) (basis.Cells.Length / 2)
        let mutable rest = energyFrom rank basis

        while rank > 0 && not (standsOut inflation basis rank rest) do
            rank <- rank - 1
            rest <- rest + values[rank]

        rank

    /// Fills `leading` with each cell's coordinates along the first eigenvectors, one row for each, and the real parts of
    /// `residual` with each cell's energy outside them.
    let project (frame: Frame) (basis: Eigenbasis) (leading: Rows) (residual: Row) : unit =
        let parts = basis.Decomposition

        if basis.Profile.Channels <= basis.Cells.Length then
            let z = samples frame basis.Profile basis.Scale basis.Cells

            for j in 0 .. leading.Count - 1 do
                Cancellation.Check()
                let vector, unit = parts.Scaled[parts.Order[j]], 1.0 / sqrt parts.Values[j]

                for channel in 0 .. z.Count - 1 do
                    Row.add leading[j] (Complex.Conjugate vector[channel] * unit) z[channel]

                for channel in 0 .. z.Count - 1 do
                    Row.add z[channel] (vector[channel] * -unit) leading[j]

            Row.columnEnergies z residual
        else
            for j in 0 .. parts.Values.Length - 1 do
                let vector = parts.Scaled[parts.Order[j]]

                if j < leading.Count then
                    Row.assign leading[j] 1.0 vector
                else
                    for k in 0 .. leading.Length - 1 do
                        residual.Set(k, residual[k] + Row.squared vector[k])
