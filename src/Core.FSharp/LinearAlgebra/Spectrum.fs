namespace RadarClutter.Core

#nowarn "9"

/// All that a low-rank fit needs to know of a group of cells, in arena memory. With μ_1 ≥ … ≥ μ_N the eigenvalues of
/// the group's scatter matrix, it holds the r largest, each divided by the number of cells.
[<Struct; NoEquality; NoComparison>]
type internal Spectrum(values: nativeptr<float>) =
    /// The values that a spectrum of this rank takes.
    static member Size(rank: int) : int = rank + 4

    /// The number K of cells in the group.
    member _.Cells: float = get values 0

    /// Σ μ_i over i > r.
    member _.Residual: float = get values 1

    /// Σ ln(μ_i / K) over i ≤ r, with powers below 1e-35 raised to that.
    member _.LogPowers: float = get values 2

    /// An upper bound on μ_{r+1}.
    member _.Beyond: float = get values 3

    /// μ_i / K, counting from 0.
    member _.Power(i: int) : float = get values (4 + i)

    member _.SetSums(cells: float, residual: float, logPowers: float, beyond: float) : unit =
        put values 0 cells
        put values 1 residual
        put values 2 logPowers
        put values 3 beyond

    member _.SetPower(i: int, power: float) : unit = put values (4 + i) power

    member this.IsKnown: bool = this.Cells > 0.0

    /// The spectrum that lies so many values further on.
    member _.Moved(step: int) : Spectrum = Spectrum(values +> step)

    member private _.Values: nativeptr<float> = values

    member _.CopyTo(rank: int, target: Spectrum) : unit =
        for i in 0 .. Spectrum.Size rank - 1 do
            put target.Values i (get values i)

    /// Writes the same group's spectrum at a lower rank.
    member this.Truncate(rank: int, lower: int, target: Spectrum) : unit =
        let mutable residual = this.Residual
        let mutable logPowers = 0.0
        let mutable product = 1.0

        for i in rank - 1 .. -1 .. lower do
            residual <- residual + this.Cells * this.Power i

        for i in 0 .. lower - 1 do
            target.SetPower(i, this.Power i)
            product <- product * max (this.Power i) 1e-35

            if i % 8 = 7 || i = lower - 1 then
                logPowers <- logPowers + log product
                product <- 1.0

        target.SetSums(this.Cells, residual, logPowers, residual)

/// A group of cells whose spectrum is wanted.
[<Struct; NoEquality; NoComparison>]
type internal Group =
    {
        /// Two packed matrices whose sum is the group's scatter matrix. Or, for a group given by its Gram matrix, the
        /// entries of `Scatter.gramBand` that pair its first cell, and the next cell, with themselves.
        First: nativeptr<float>
        Second: nativeptr<float>
        Cells: int
        /// Where the answer goes.
        Spectrum: Spectrum
    }

module internal Group =
    /// A group whose scatter matrix is the sum of two packed matrices.
    let ofSum (first: nativeptr<float>) (second: nativeptr<float>) (cells: int) (spectrum: Spectrum) : Group =
        {
            First = first
            Second = second
            Cells = cells
            Spectrum = spectrum
        }

    /// A run of cells within a `Scatter.gramBand` of some width.
    let ofBand (band: nativeptr<float>) (width: int) (start: int) (cells: int) (spectrum: Spectrum) : Group =
        let diagonal = band +> 2 * (width * start + width - 1)
        ofSum diagonal (diagonal +> 2 * width) cells spectrum
