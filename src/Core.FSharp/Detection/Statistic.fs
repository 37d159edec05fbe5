namespace RadarClutter.Core

/// The adaptive detectors. With S the training cells' scatter matrix, z the cell under test and v the steering vector,
/// the first three are built on m = |v†S⁻¹z|² / v†S⁻¹v.
[<RequireQualifiedAccess>]
type Statistic =
    /// The adaptive matched filter, K m for K training cells: an estimate of the signal-to-interference ratio.
    | Amf
    /// Kelly's generalised likelihood ratio test, m / (1 + z†S⁻¹z), from 0 to 1.
    | Kelly
    /// The adaptive coherence estimator, m / z†S⁻¹z, from 0 to 1. The cell's own power does not move it.
    | Ace
    /// Cancels the directions that hold clutter, and follows the clutter's texture. Its value is −ln of the chance
    /// that clutter and noise alone give the filter's output.
    | Auto
    /// The usual detector: a Hann-weighted FFT or beam, whose power is divided by its mean over the cells around. It
    /// uses no map, and does not adapt to the clutter's spectrum.
    | Cfar

    member internal this.Name: string =
        match this with
        | Amf -> "AMF"
        | Kelly -> "Kelly's GLRT"
        | Ace -> "ACE"
        | Auto -> "Auto"
        | Cfar -> "Cell-averaging CFAR"

    /// Whether it inverts a sample covariance.
    member internal this.Inverts: bool = not (this.IsAuto || this.IsCfar)

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this
