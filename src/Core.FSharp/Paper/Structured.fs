/// Model 2 with a symmetry in every covariance. This is our extension, and not in the paper: see
/// paper-derivations/structure.md.
module RadarClutter.Core.Paper.Structured

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Paper

/// Hermitian first, and centrosymmetric, which lies within all the others, last.
let structures: CovarianceStructure list =
    [
        CovarianceStructure.Hermitian
        CovarianceStructure.Persymmetric
        CovarianceStructure.Symmetric
        CovarianceStructure.Centrosymmetric
    ]

/// The cells and their images under the symmetry, as columns, scaled so that their scatter matrix is the mean of the
/// images' own. That mean S̃ has the structure, and tr C⁻¹S = tr C⁻¹S̃ for every C that has it too.
let images (structure: CovarianceStructure) (cells: Matrix<Complex>) : Matrix<Complex> =
    ArgumentNullException.ThrowIfNull(cells, nameof cells)

    let withImage (image: Matrix<Complex> -> Matrix<Complex>) (z: Matrix<Complex>) =
        z.Append(image z) / Complex(sqrt 2.0, 0.0)

    let mirrored (z: Matrix<Complex>) =
        CreateMatrix.DenseOfRowArrays(Array.rev (z.Conjugate().ToRowArrays()))

    match structure with
    | CovarianceStructure.Hermitian -> cells
    | CovarianceStructure.Persymmetric -> withImage mirrored cells
    | CovarianceStructure.Symmetric -> withImage _.Conjugate() cells
    | CovarianceStructure.Centrosymmetric -> cells |> withImage mirrored |> withImage _.Conjugate()

/// The real parameters of one clutter covariance of rank r. A persymmetric matrix is real in a fixed basis. A
/// centrosymmetric one is two real blocks, of the even and the odd vectors, and counts as its richest division of r.
let covarianceParameters (channels: int) (rank: int) (structure: CovarianceStructure) : int =
    let unstructured = Model2.covarianceParameters channels rank
    let real (order: int) (rank: int) = rank * (2 * order - rank + 1) / 2

    match structure with
    | CovarianceStructure.Hermitian -> unstructured
    | CovarianceStructure.Persymmetric
    | CovarianceStructure.Symmetric -> real channels rank
    | CovarianceStructure.Centrosymmetric -> real ((channels + 1) / 2) ((rank + 1) / 2) + real (channels / 2) (rank / 2)

/// The clutter covariances, the noise power and the edges.
let parameterCount (channels: int) (rank: int) (structure: CovarianceStructure) (hypothesis: Model2.Hypothesis) : int =
    Model2.parametersWith (covarianceParameters channels rank structure) hypothesis

/// The estimates for any grouping: Model 2's, from each group's S̃.
let fit (window: ReferenceWindow) (rank: int) (structure: CovarianceStructure) (grouping: Grouping) : Fit =
    Model2.fitWith (images structure) window rank grouping

/// The likeliest fit of a hypothesis, over all the splits that it allows. A tie goes to the smaller split.
let estimate
    (window: ReferenceWindow)
    (rank: int)
    (structure: CovarianceStructure)
    (hypothesis: Model2.Hypothesis)
    : Fit =
    Model2.splits window rank hypothesis
    |> Seq.map (Model2.grouping window rank hypothesis >> fit window rank structure)
    |> Seq.maxBy _.LogLikelihood

/// The hypothesis with the least score. A tie goes to the earlier one.
let classify
    (criterion: Criterion)
    (window: ReferenceWindow)
    (rank: int)
    (structure: CovarianceStructure)
    : Model2.Hypothesis =
    Model2.hypotheses
    |> List.minBy (fun hypothesis ->
        (estimate window rank structure hypothesis).LogLikelihood
        |> Criteria.score criterion window (parameterCount window.Channels rank structure hypothesis))

/// The structure with the least score at the layout that the paper's Model 2 chooses. An edge that it misses does no
/// harm, since a mean of covariances keeps their symmetry.
let choose (criterion: Criterion) (window: ReferenceWindow) (rank: int) : CovarianceStructure =
    let hypothesis = Model2.classify criterion window rank

    let grouping =
        Model2.grouping window rank hypothesis (Model2.estimate window rank hypothesis).Splits

    structures
    |> List.minBy (fun structure ->
        (fit window rank structure grouping).LogLikelihood
        |> Criteria.score criterion window (parameterCount window.Channels rank structure hypothesis))
