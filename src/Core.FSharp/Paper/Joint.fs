/// The joint test for a window's layout and for a target in its primary cells. This is our extension, and not in the
/// paper: see paper-derivations/joint.md.
///
/// A cell is x = v†z along the steering vector v, and y beside it. A target moves x alone, so the density is that of y,
/// which decides the layout, times that of x given y, which decides on the target.
module RadarClutter.Core.Paper.Joint

open System
open System.Numerics
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra
open RadarClutter.Core
open RadarClutter.Core.Paper

/// What the primary cells hold besides clutter and noise.
[<RequireQualifiedAccess; Struct>]
type Target =
    /// Nothing.
    | Absent
    /// α_k v in cell k, with every α_k unknown.
    | Present

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this

/// The estimates of x_k = α_k + Σ_i w_i t_ik + e_k, in the cells that share the primary cells' covariance.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type TargetFit =
    {
        /// t: the coordinates of y along its d leading eigenvectors, with a column for each training cell and then for
        /// each primary cell.
        Coordinates: Matrix<Complex>
        /// w: what predicts the clutter in x from them.
        Weights: Complex[]
        /// α_k for each primary cell, for v of unit length.
        Amplitudes: Complex[]
        /// The variance of e.
        ResidualPower: float
        /// The log-density of x given y at these estimates.
        LogLikelihood: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// y as columns, and x.
let private part (steering: Complex[]) (cells: Matrix<Complex>) : Matrix<Complex> * Complex[] =
    ArgumentNullException.ThrowIfNull(steering, nameof steering)
    Argument.within "steering.Length" cells.RowCount cells.RowCount steering.Length

    let blocking =
        Blocking.Create steering
        |> Result.defaultWith (fun error -> invalidArg (nameof steering) error.Message)

    let beside =
        Array.init cells.ColumnCount (fun _ -> Array.zeroCreate (cells.RowCount - 1))

    let along =
        Array.map2
            (fun (z: Complex[]) (y: Complex[]) -> blocking.Part(ReadOnlySpan z, Span y))
            (cells.ToColumnArrays())
            beside

    CreateMatrix.DenseOfColumnArrays beside, along

/// The window of y, which has N − 1 channels and no target. `Model2` or `Structured` finds its layout. It is persymmetric
/// if the window and the steering vector are.
let beside (steering: Complex[]) (window: ReferenceWindow) : Result<ReferenceWindow, ClutterError> =
    let y (cells: int list) =
        fst (part steering (window.Columns cells))

    ReferenceWindow.create (y window.Primary) (y window.Secondary)

/// The rank, up to a pooled estimate, with the least BIC score at the grouping that was found with that estimate. The
/// search is then repeated at this rank, since `RankRule` adds up the ranks of regions with different directions.
let regionRank (beside: ReferenceWindow) (pooled: int) (grouping: Grouping) : int =
    Argument.within (nameof pooled) 1 beside.LargestRank pooled

    [ 1..pooled ]
    |> List.minBy (fun rank ->
        (Model2.fit beside rank grouping).LogLikelihood
        |> Criteria.score
            Criterion.Bic
            beside
            ((1 + grouping.Foreign.Length) * Model2.covarianceParameters beside.Channels rank))

/// d: the clutter's rank, but no more than half of the training cells.
let directions (rank: int) (trainingCells: int) : int = min rank (trainingCells / 2)

/// The weights, the variance and any amplitudes.
let parameterCount (primaryCells: int) (directions: int) (target: Target) : int =
    match target with
    | Target.Absent -> 2 * directions + 1
    | Target.Present -> 2 * directions + 1 + 2 * primaryCells

/// The estimates by least squares, given the secondary cells that share the primary ones' covariance. Free amplitudes fit
/// the primary cells exactly, so with a target the training cells alone give the weights.
let fit (window: ReferenceWindow) (rank: int) (steering: Complex[]) (training: int list) (target: Target) : TargetFit =
    Argument.within (nameof rank) 1 (window.Channels - 1) rank
    Argument.within "training.Length" 2 window.Secondary.Length training.Length

    if
        List.length (List.except training window.Secondary) + training.Length
        <> window.Secondary.Length
    then
        invalidArg (nameof training) "A training cell is repeated, or is not a secondary cell. Give each at most once."

    let y, x = part steering (window.Columns(training @ window.Primary))
    let d = directions rank training.Length

    let t =
        (Spectrum.eigenvectors y).SubMatrix(0, y.RowCount, 0, d).ConjugateTranspose()
        * y

    let fitted =
        match target with
        | Target.Absent -> x.Length
        | Target.Present -> training.Length

    let weights =
        t.SubMatrix(0, d, 0, fitted).Transpose().QR().Solve(CreateVector.Dense x[.. fitted - 1])

    let left = (CreateVector.Dense x - t.Transpose() * weights).ToArray()

    let power =
        (left[.. fitted - 1] |> Array.sumBy (fun e -> e.Magnitude ** 2.0))
        / float x.Length

    {
        Coordinates = t
        Weights = weights.ToArray()
        Amplitudes =
            [|
                for k in training.Length .. x.Length - 1 -> if k < fitted then Complex.Zero else left[k]
            |]
        ResidualPower = power
        LogLikelihood = -float x.Length * (log (Math.PI * power) + 1.0)
    }

/// The likelihood ratio, in the form that follows F(2K_P, 2(K_T − d)) without a target, for K_T training cells.
let statistic (window: ReferenceWindow) (rank: int) (steering: Complex[]) (training: int list) : float =
    let power (target: Target) =
        (fit window rank steering training target).ResidualPower

    (power Target.Absent / power Target.Present - 1.0)
    * float (training.Length - directions rank training.Length)
    / float window.Primary.Length

/// The chance that F(2a, 2b) exceeds a value.
let internal tail (a: float) (b: float) (value: float) : float =
    SpecialFunctions.BetaRegularized(b, a, b / (b + a * value))

let internal quantile (a: float) (b: float) (rate: float) : float =
    let excess (logValue: float) =
        log (max 1e-300 (tail a b (exp logValue))) - log rate

    exp (RootFinding.Brent.FindRoot(excess, -200.0, 600.0, 1e-10, 500))

let internal checkRate (rate: float) : Result<unit, ClutterError> =
    Options.within "The target's false-alarm rate" 1e-9 0.2 rate

/// What the `statistic` exceeds at this rate without a target, whatever the covariance.
let threshold (primaryCells: int) (trainingCells: int) (rank: int) (falseAlarmRate: float) : float =
    Argument.within (nameof primaryCells) 1 Limits.maxWindowCells primaryCells
    Argument.within (nameof trainingCells) 2 Limits.maxWindowCells trainingCells
    Argument.within (nameof rank) 0 Limits.maxChannels rank
    Argument.passes (nameof falseAlarmRate) (checkRate falseAlarmRate)
    quantile (float primaryCells) (float (trainingCells - directions rank trainingCells)) falseAlarmRate
