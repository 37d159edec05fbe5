/// The paper's Model 2 (section III-B): each group has clutter of rank r with its own directions and powers, and all
/// share one noise power.
module RadarClutter.Core.Paper.Model2

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Paper

/// What the reference window may look like when regions can differ in any way (section II).
[<RequireQualifiedAccess; Struct>]
type Hypothesis =
    /// H_II,0: every cell has the primary cells' covariance.
    | Homogeneous
    /// H_II,1: the secondary cells share another.
    | Heterogeneous
    /// H_II,2: the secondary cells beyond one edge have another.
    | OneEdge
    /// H_II,3: the secondary cells beyond an edge on each side have two others.
    | TwoEdges
    /// H_II,4: an edge divides the secondary cells, and neither part is like the primary ones.
    | HeterogeneousEdge

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this

/// In the paper's order.
let hypotheses: Hypothesis list =
    [
        Hypothesis.Homogeneous
        Hypothesis.Heterogeneous
        Hypothesis.OneEdge
        Hypothesis.TwoEdges
        Hypothesis.HeterogeneousEdge
    ]

/// The same hypothesis, as a `Classifier` reports it.
let reported (hypothesis: Hypothesis) : RadarClutter.Core.Hypothesis =
    match hypothesis with
    | Hypothesis.Homogeneous -> RadarClutter.Core.Hypothesis.Homogeneous
    | Hypothesis.Heterogeneous -> RadarClutter.Core.Hypothesis.Heterogeneous
    | Hypothesis.OneEdge -> RadarClutter.Core.Hypothesis.OneEdge
    | Hypothesis.TwoEdges -> RadarClutter.Core.Hypothesis.TwoEdges
    | Hypothesis.HeterogeneousEdge -> RadarClutter.Core.Hypothesis.HeterogeneousEdge

/// p(r) = r(2N − r): the real parameters of one clutter covariance (section III).
let covarianceParameters (channels: int) (rank: int) : int =
    Argument.within (nameof channels) 2 Limits.maxChannels channels
    Argument.within (nameof rank) 1 (channels - 1) rank
    rank * (2 * channels - rank)

let internal parametersWith (p: int) (hypothesis: Hypothesis) : int =
    match hypothesis with
    | Hypothesis.Homogeneous -> p + 1
    | Hypothesis.Heterogeneous -> 2 * p + 1
    | Hypothesis.OneEdge -> 2 * p + 2
    | Hypothesis.TwoEdges -> 3 * p + 3
    | Hypothesis.HeterogeneousEdge -> 3 * p + 2

/// ϱ_II: the clutter covariances, the noise power and the edges (section III).
let parameterCount (channels: int) (rank: int) (hypothesis: Hypothesis) : int =
    parametersWith (covarianceParameters channels rank) hypothesis

/// The splits that a hypothesis is searched over (section III-B).
let splits (window: ReferenceWindow) (rank: int) (hypothesis: Hypothesis) : int list list =
    Grouping.splits window rank (Layout.edgeCount (reported hypothesis))

/// Which cells share a covariance under a hypothesis, at one choice of its `splits` (section II).
let grouping (window: ReferenceWindow) (rank: int) (hypothesis: Hypothesis) (at: int list) : Grouping =
    let allowed = splits window rank hypothesis

    match hypothesis with
    | _ when not (List.contains at allowed) -> Grouping.refuseSplits allowed at
    | Hypothesis.Homogeneous -> Grouping.homogeneous window
    | Hypothesis.Heterogeneous -> Grouping.heterogeneous window
    | Hypothesis.OneEdge -> Grouping.oneEdge window at[0]
    | Hypothesis.TwoEdges -> Grouping.twoEdges window at[0] at[1]
    | Hypothesis.HeterogeneousEdge -> Grouping.heterogeneousEdge window at[0]

let private check (rank: int) (group: Spectrum) : unit =
    Argument.within (nameof rank) 1 (group.Channels - 1) rank
    Argument.within "group.Cells" 1 System.Int32.MaxValue group.Cells
    Argument.sizes "group.Eigenvalues" group.Channels group.Eigenvalues

/// σ̂²: what the groups leave outside their r strongest directions, per remaining sample (section III-B).
let noisePower (rank: int) (groups: Spectrum list) : float =
    groups |> List.iter (check rank)

    let left = groups |> List.sumBy (fun group -> Array.sum group.Eigenvalues[rank..])

    let samples =
        groups |> List.sumBy (fun group -> group.Cells * (group.Channels - rank))

    if groups.IsEmpty then
        invalidArg (nameof groups) "There are no groups. Give at least one."
    elif
        left
        <= 1e-26 * List.sumBy (fun (group: Spectrum) -> Array.sum group.Eigenvalues) groups
    then
        invalidArg
            (nameof rank)
            (System.FormattableString.Invariant
                $"Clutter of rank {rank} leaves only rounding for the noise. Give a lower rank, or data with a noise floor.")

    left / float samples

/// λ̂_i = max(μ_i / K − σ̂², 0), for i up to r (section III-B).
let clutterEigenvalues (rank: int) (noisePower: float) (group: Spectrum) : float[] =
    check rank group
    Argument.positive (nameof noisePower) noisePower
    Array.init rank (fun i -> max (group.Eigenvalues[i] / float group.Cells - noisePower) 0.0)

/// h_II: the log-density at the estimates (section III-B). By Mirsky's theorem a group's likeliest directions are the
/// eigenvectors of its scatter matrix, so its energies along them are the μ_i.
let logLikelihood (rank: int) (groups: Spectrum list) : float =
    let noise = noisePower rank groups

    groups
    |> List.sumBy (fun group ->
        Fit.logDensity group.Cells group.Eigenvalues noise (clutterEigenvalues rank noise group))

/// With each group's cells replaced by columns that have the scatter matrix to be fitted.
let internal fitWith
    (replace: Matrix<Complex> -> Matrix<Complex>)
    (window: ReferenceWindow)
    (rank: int)
    (grouping: Grouping)
    : Fit =
    Grouping.check window grouping
    let groups = grouping.Own :: grouping.Foreign
    let columns = window.Columns >> replace

    let spectra =
        [
            for cells in groups ->
                { Spectrum.ofCells (columns cells) with
                    Cells = cells.Length
                }
        ]

    let noise = noisePower rank spectra

    {
        Splits = grouping.Splits
        NoisePower = noise
        Groups =
            [
                for cells, spectrum in List.zip groups spectra ->
                    {
                        Cells = cells
                        Basis = (Spectrum.eigenvectors (columns cells)).SubMatrix(0, window.Channels, 0, rank)
                        Eigenvalues = clutterEigenvalues rank noise spectrum
                        Gains = Array.create rank 1.0
                    }
            ]
        LogLikelihood = logLikelihood rank spectra
    }

/// The estimates for any grouping, such as one of a reader's own.
let fit (window: ReferenceWindow) (rank: int) (grouping: Grouping) : Fit = fitWith id window rank grouping

/// The fit of a hypothesis at one choice of its `splits`.
let fitAt (window: ReferenceWindow) (rank: int) (hypothesis: Hypothesis) (splits: int list) : Fit =
    fit window rank (grouping window rank hypothesis splits)

/// The likeliest fit of a hypothesis, over all the splits that it allows. A tie goes to the smaller split.
let estimate (window: ReferenceWindow) (rank: int) (hypothesis: Hypothesis) : Fit =
    splits window rank hypothesis
    |> Seq.map (fitAt window rank hypothesis)
    |> Seq.maxBy _.LogLikelihood

/// The hypothesis with the least score (section III). A tie goes to the earlier one.
let classify (criterion: Criterion) (window: ReferenceWindow) (rank: int) : Hypothesis =
    hypotheses
    |> List.minBy (fun hypothesis ->
        (estimate window rank hypothesis).LogLikelihood
        |> Criteria.score criterion window (parameterCount window.Channels rank hypothesis))
