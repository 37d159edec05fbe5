namespace RadarClutter.Core

/// A symmetry that every region's covariance C has, with J the matrix that reverses the channels. It extends Model 2,
/// and is not in the paper.
[<RequireQualifiedAccess>]
type CovarianceStructure =
    /// None: the paper's Model 2.
    | Hermitian
    /// C = J conj(C) J, as a calibrated symmetric array or evenly spaced pulses give.
    | Persymmetric
    /// C is real, as clutter whose spectrum is symmetric about zero gives.
    | Symmetric
    /// Both of those.
    | Centrosymmetric

    member internal this.IsMirrored: bool = this.IsPersymmetric || this.IsCentrosymmetric

    member internal this.IsReal: bool = this.IsSymmetric || this.IsCentrosymmetric

    /// The vectors that are as likely as a cell under this structure, the cell itself among them.
    member internal this.Images: int =
        (if this.IsMirrored then 2 else 1) * (if this.IsReal then 2 else 1)

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this
