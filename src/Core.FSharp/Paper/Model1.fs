/// The paper's Model 1 (section III-A): all groups share the clutter's directions and eigenvalues, and a foreign group
/// scales the eigenvalues by ordered gains.
module RadarClutter.Core.Paper.Model1

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Paper

/// What the reference window may look like when regions differ only by their gains (section II).
[<RequireQualifiedAccess; Struct>]
type Hypothesis =
    /// H_I,0: every cell has the primary cells' covariance.
    | Homogeneous
    /// H_I,1: the secondary cells share a set of gains.
    | PartiallyHomogeneous
    /// H_I,2: the secondary cells beyond one edge share a set of gains.
    | OneEdge
    /// H_I,3: the secondary cells beyond an edge on each side have two sets of gains.
    | TwoEdges

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this

/// In the paper's order.
let hypotheses: Hypothesis list =
    [
        Hypothesis.Homogeneous
        Hypothesis.PartiallyHomogeneous
        Hypothesis.OneEdge
        Hypothesis.TwoEdges
    ]

/// The same hypothesis, as a `Classifier` reports it.
let reported (hypothesis: Hypothesis) : RadarClutter.Core.Hypothesis =
    match hypothesis with
    | Hypothesis.Homogeneous -> RadarClutter.Core.Hypothesis.Homogeneous
    | Hypothesis.PartiallyHomogeneous -> RadarClutter.Core.Hypothesis.PartiallyHomogeneous
    | Hypothesis.OneEdge -> RadarClutter.Core.Hypothesis.OneEdge
    | Hypothesis.TwoEdges -> RadarClutter.Core.Hypothesis.TwoEdges

/// ϱ_I: one clutter covariance, the noise power, r gains for each foreign group, and the edges (section III).
let parameterCount (channels: int) (rank: int) (hypothesis: Hypothesis) : int =
    let p = Model2.covarianceParameters channels rank

    match hypothesis with
    | Hypothesis.Homogeneous -> p + 1
    | Hypothesis.PartiallyHomogeneous -> p + rank + 1
    | Hypothesis.OneEdge -> p + rank + 2
    | Hypothesis.TwoEdges -> p + 2 * rank + 3

/// The splits that a hypothesis is searched over (section III-A).
let splits (window: ReferenceWindow) (rank: int) (hypothesis: Hypothesis) : int list list =
    Grouping.splits window rank (Layout.edgeCount (reported hypothesis))

/// Which cells share a covariance under a hypothesis, at one choice of its `splits` (section II).
let grouping (window: ReferenceWindow) (rank: int) (hypothesis: Hypothesis) (at: int list) : Grouping =
    let allowed = splits window rank hypothesis

    match hypothesis with
    | _ when not (List.contains at allowed) -> Grouping.refuseSplits allowed at
    | Hypothesis.Homogeneous -> Grouping.homogeneous window
    | Hypothesis.PartiallyHomogeneous -> Grouping.heterogeneous window
    | Hypothesis.OneEdge -> Grouping.oneEdge window at[0]
    | Hypothesis.TwoEdges -> Grouping.twoEdges window at[0] at[1]

/// d̂: the normalised sum of all normalised snapshots (appendix). A blanked cell adds nothing, and where the snapshots
/// cancel it is e_1.
let meanDirection (window: ReferenceWindow) : Vector<Complex> =
    let sum =
        window.Columns(window.Cells).EnumerateColumns()
        |> Seq.map (fun z -> z.Normalize 2.0)
        |> Seq.reduce (+)

    if sum.L2Norm() > 0.0 then
        sum.Normalize 2.0
    else
        CreateMatrix.DenseIdentity<Complex>(window.Channels).Column 0

/// Û: a unitary matrix whose first column is ±d̂ (appendix). The paper allows any; this is the reflection that LAPACK's
/// SVD of d̂ gives, I − ((β − d̂_1) / β) vv†, with v = (d̂ − βe_1) / (d̂_1 − β).
let basis (window: ReferenceWindow) : Matrix<Complex> =
    let d, identity =
        meanDirection window, CreateMatrix.DenseIdentity<Complex> window.Channels

    let beta = if d[0].Real >= 0.0 then -Complex.One else Complex.One
    let v = (d - identity.Column 0 * beta) / (d[0] - beta)
    identity - v.OuterProduct(v.Conjugate()) * ((beta - d[0]) / beta)

let private primarySpectrum (window: ReferenceWindow) : Spectrum =
    Spectrum.ofCells (window.Columns window.Primary)

/// σ̂² = Σ_{i>r} μ_i,P / (K_P (N − r)), from the primary cells alone (section III-A).
let noisePower (window: ReferenceWindow) (rank: int) : float =
    Model2.noisePower rank [ primarySpectrum window ]

/// λ̂_i = max(μ_i,P / K_P − σ̂², 0), from the primary cells alone (section III-A).
let clutterEigenvalues (window: ReferenceWindow) (rank: int) : float[] =
    Model2.clutterEigenvalues rank (noisePower window rank) (primarySpectrum window)

/// S(i,i) = Σ_k |û_i† z_k|²: the energy of some cells along each column of a basis (section III-A).
let energies (basis: Matrix<Complex>) (cells: Matrix<Complex>) : float[] =
    if cells.RowCount <> basis.RowCount then
        invalidArg
            (nameof cells)
            (System.FormattableString.Invariant
                $"A cell has {cells.RowCount} channels. Give cells with the basis's {basis.RowCount}.")

    (basis.ConjugateTranspose() * cells).RowNorms(2.0).PointwisePower(2.0).ToArray()

/// The problem whose solution is the gains of these cells, as one foreign group (section III-A).
let gainProblem (gainFloor: float) (window: ReferenceWindow) (rank: int) (cells: int list) : GainProblem =
    {
        NoisePower = noisePower window rank
        Eigenvalues = clutterEigenvalues window rank
        Powers =
            energies (basis window) (window.Columns cells)
            |> Array.take rank
            |> Array.map (fun energy -> energy / float cells.Length)
        GainFloor = gainFloor
    }

/// h_I: the log-density of a window whose groups have these gains (section III-A).
let logLikelihood (window: ReferenceWindow) (rank: int) (groups: (int list * float[]) list) : float =
    let u, noise, eigenvalues =
        basis window, noisePower window rank, clutterEigenvalues window rank

    groups
    |> List.sumBy (fun (cells, gains) ->
        Argument.sizes (nameof gains) rank gains
        Fit.logDensity cells.Length (energies u (window.Columns cells)) noise (Array.map2 (*) gains eigenvalues))

/// The fits of some groupings. A foreign group's gains do not depend on the other groups, so each is solved once.
let private fits (options: Model1Options) (window: ReferenceWindow) (rank: int) (groupings: Grouping list) : Fit list =
    Argument.passes (nameof options) (Options.checkMethod (Method.Model1 options))

    let gains =
        Map
            [
                for cells in groupings |> List.collect _.Foreign |> List.distinct ->
                    cells, Gains.estimate options.Sweeps (gainProblem options.GainFloor window rank cells)
            ]

    let noise, eigenvalues = noisePower window rank, clutterEigenvalues window rank
    let directions = (basis window).SubMatrix(0, window.Channels, 0, rank)

    [
        for grouping in groupings do
            let groups =
                (grouping.Own, Array.create rank 1.0)
                :: [ for cells in grouping.Foreign -> cells, gains[cells] ]

            {
                Splits = grouping.Splits
                NoisePower = noise
                Groups =
                    [
                        for cells, gains in groups ->
                            {
                                Cells = cells
                                Basis = directions
                                Eigenvalues = eigenvalues
                                Gains = gains
                            }
                    ]
                LogLikelihood = logLikelihood window rank groups
            }
    ]

/// The estimates for any grouping, such as one of a reader's own. Start the options from `Options.model1`; a gain floor
/// of 0 is the paper to the letter.
let fit (options: Model1Options) (window: ReferenceWindow) (rank: int) (grouping: Grouping) : Fit =
    Grouping.check window grouping
    List.exactlyOne (fits options window rank [ grouping ])

/// The fit of a hypothesis at one choice of its `splits`.
let fitAt
    (options: Model1Options)
    (window: ReferenceWindow)
    (rank: int)
    (hypothesis: Hypothesis)
    (splits: int list)
    : Fit =
    fit options window rank (grouping window rank hypothesis splits)

/// The likeliest fit of a hypothesis, over all the splits that it allows. A tie goes to the smaller split.
let estimate (options: Model1Options) (window: ReferenceWindow) (rank: int) (hypothesis: Hypothesis) : Fit =
    splits window rank hypothesis
    |> List.map (grouping window rank hypothesis)
    |> fits options window rank
    |> List.maxBy _.LogLikelihood

/// The hypothesis with the least score by the options' criterion (section III). A tie goes to the earlier one.
let classify (options: Model1Options) (window: ReferenceWindow) (rank: int) : Hypothesis =
    hypotheses
    |> List.minBy (fun hypothesis ->
        (estimate options window rank hypothesis).LogLikelihood
        |> Criteria.score options.Criterion window (parameterCount window.Channels rank hypothesis))
