namespace RadarClutter.Core

#nowarn "9"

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

    member this.Spectrum: ScatterSpectrum =
        {
            Values = this.Eigenvalues
            Cells = this.Cells.Length
            Channels = this.Profile.Channels
        }

module internal Eigenbasis =
    /// The scaled samples, with a row for each channel, or for each cell where those are fewer.
    let private samples (frame: Frame) (profile: Profile) (scale: Scale) (cells: Scratch<int>) : Rows =
        let channels, factor = profile.Channels, scale.Factor
        let rows = Rows.create frame (min channels cells.Length) (max channels cells.Length)

        let half = rows[0].Blocks * Vector<float>.Count

        let perCell, perChannel =
            if channels <= cells.Length then
                1, 2 * half
            else
                2 * half, 1

        for k in 0 .. cells.Length - 1 do
            if k &&& 63 = 63 then
                Cancellation.Check()

            let snapshot = profile.Snapshot cells[k]
            let mutable place: nativeptr<float> = recast rows[0].Real +> perCell * k

            for sample in snapshot do
                put place 0 (sample.Real * factor)
                put place half (sample.Imaginary * factor)
                place <- place +> perChannel

        rows

    /// Enough for clutter of a known rank: of the eigenvalues after that many, only the number and the sum are right.
    let ofRank (frame: Frame) (rank: int) (profile: Profile) (scale: Scale) (cells: Scratch<int>) : Eigenbasis =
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
            Decomposition = Jacobi.decompose frame rank negligible (samples frame profile scale cells)
        }

    let ofCells (frame: Frame) (profile: Profile) (scale: Scale) (cells: Scratch<int>) : Eigenbasis =
        ofRank frame profile.Channels profile scale cells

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
