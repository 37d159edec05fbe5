using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>
/// A symmetry that every region's covariance C has, with J the matrix that reverses the channels. It saves parameters, so
/// fainter edges are found. It extends Model 2, and is not in the paper.
/// </summary>
public enum CovarianceStructure
{
    /// <summary>None: the paper's Model 2.</summary>
    Hermitian,

    /// <summary>C = J conj(C) J, as a calibrated symmetric array or evenly spaced pulses give.</summary>
    Persymmetric,

    /// <summary>C is real, as clutter whose spectrum is symmetric about zero gives.</summary>
    Symmetric,

    /// <summary>Both of those.</summary>
    Centrosymmetric,

    /// <summary>The criterion chooses one of the others in each window, and the result names that one.</summary>
    Auto,
}

internal static class CoreStructure
{
    public static FSharpOption<Core.CovarianceStructure>? ToCore(this CovarianceStructure structure) => structure switch
    {
        CovarianceStructure.Hermitian => Core.CovarianceStructure.Hermitian,
        CovarianceStructure.Persymmetric => Core.CovarianceStructure.Persymmetric,
        CovarianceStructure.Symmetric => Core.CovarianceStructure.Symmetric,
        CovarianceStructure.Centrosymmetric => Core.CovarianceStructure.Centrosymmetric,
        CovarianceStructure.Auto => FSharpOption<Core.CovarianceStructure>.None,
        _ => throw CoreResult.Undefined(structure),
    };
}
