namespace RadarClutter.Core

#nowarn "9"

/// The spectra of the groups into which Model 2's layouts cut one window: a view of tables in arena memory.
[<Struct; NoEquality; NoComparison>]
type internal Spectra =
    {
        /// N.
        Channels: int
        /// r.
        Rank: int
        /// K_S.
        Secondary: int
        /// The vectors for each cell, as in `Snapshots`. A spectrum counts them all as cells.
        Images: int
        /// K_P + K_S, times the images.
        Cells: int
        /// Of the primary cells alone.
        Primary: Spectrum
        Firsts: nativeptr<float>
        Lasts: nativeptr<float>
        /// The table behind `Own`, its steps, and how many unused counts it leaves out after 0.
        Owns: nativeptr<float>
        StepBefore: int
        StepAfter: int
        Skipped: int
    }

    /// Of the first secondary cells: from r to K_S − r of them, or all. That of none holds zeros.
    member inline this.First(count: int) : Spectrum =
        Spectrum(this.Firsts +> Spectrum.Size this.Rank * count)

    /// Of the last secondary cells: from r to K_S − r of them, or none.
    member inline this.Last(count: int) : Spectrum =
        Spectrum(this.Lasts +> Spectrum.Size this.Rank * count)

    /// Of the primary cells with all secondary ones but the first `before` (0, or r to K_S/2) and the last `after`
    /// (0, or r to K_S/2 − 1). A two-edge layout that is known to lose may be left without its spectrum.
    member inline this.Own(before: int, after: int) : Spectrum =
        let row = max 0 (before - this.Skipped)
        let column = max 0 (after - this.Skipped)
        Spectrum(this.Owns +> (this.StepBefore * row + this.StepAfter * column))

    /// Of the group of a layout that holds the primary cells.
    member inline this.Holding(layout: Layout) : Spectrum =
        if layout.Before + layout.After = this.Secondary then
            this.Primary
        else
            this.Own(layout.Before, layout.After)
