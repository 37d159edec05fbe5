namespace RadarClutter.Core

/// Cells of a `DopplerScene` whose clutter differs from the rest. Where changes overlap, they add.
[<RequireQualifiedAccess>]
type ClutterChange =
    {
        /// The cells that differ.
        Cells: CellRange
        /// What is added to their clutter's power, in dB.
        StepDb: float
        /// What is added to their clutter's Doppler frequency, in cycles a pulse.
        DopplerShift: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// How strong a simulated target is.
[<RequireQualifiedAccess>]
type TargetStrength =
    /// Its power in each pulse of each of its cells, over the noise and before the range response, in dB.
    | PowerDb of powerDb: float
    /// |a|² v†C⁻¹v in the cell where that is greatest, in dB. C is the true covariance of that cell's clutter and
    /// noise, with the texture that was drawn for it.
    | SinrDb of sinrDb: float

    member internal this.Db: float =
        match this with
        | PowerDb db
        | SinrDb db -> db

    /// The case, as F# writes it.
    override this.ToString() : string =
        System.FormattableString.Invariant $"{Printed.ofCase this} {this.Db}"

/// A target of one Doppler frequency, with equal power and a random phase in each of its cells.
[<RequireQualifiedAccess>]
type DopplerTarget =
    {
        /// The cells that it fills, before the range response spreads it.
        Cells: CellRange
        /// Its Doppler frequency, in cycles a pulse.
        Frequency: float
        /// Its power, or its SINR.
        Strength: TargetStrength
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// A range profile to simulate, as a pulse-Doppler radar records it: the channels are pulses, the clutter has a Gaussian
/// Doppler spectrum, and the noise is white with power 1. Start from `DopplerScene.plain`.
[<RequireQualifiedAccess>]
type DopplerScene =
    {
        /// The number of pulses.
        Channels: int
        /// The number of cells.
        Cells: int
        /// The clutter's mean power in one pulse of cell 0, over the noise, in dB.
        ClutterToNoiseDb: float
        /// The centre of the clutter's spectrum, in cycles a pulse.
        Frequency: float
        /// The standard deviation of the clutter's spectrum, in cycles a pulse.
        SpectralWidth: float
        /// With `Some d`, the clutter's power in cell k falls as (1 + k/d)⁻³: the radar is d cells before cell 0.
        DecayCells: float option
        /// The texture, which runs on across changes. `None` for Gaussian clutter.
        Texture: GammaTexture option
        /// Whether a Hann window weights the receiver's band. It acts on clutter, noise and targets alike.
        HannWeighted: bool
        /// The sampling rate over the bandwidth, from 1 to 16. A range FFT padded to twice its length gives 2.
        Oversampling: float
        /// Steps and Doppler shifts.
        Changes: ClutterChange list
        /// Targets. They leave the clutter and noise of a seed as they are.
        Targets: DopplerTarget list
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this
