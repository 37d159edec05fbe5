namespace RadarClutter.Core

open System
open System.Runtime.Intrinsics

/// What weighing a split needs besides the misfits.
[<Struct; NoEquality; NoComparison>]
type internal Scales =
    {
        Clutter: ClutterKind
        Dimension: float
        /// The Gaussian shapes of the powers.
        Shapes: PerPower
        /// How many correlated cells count as one.
        Inflation: float
    }

/// The evidence for a split, on the scale of twice a log-likelihood ratio, and what it is charged.
[<Struct>]
type internal Evidence =
    {
        Amount: float
        Threshold: float
        /// The real parameters that the test gives the new region.
        Parameters: int
    }

    /// Positive where the split is significant.
    member this.Surplus: float = this.Amount - this.Threshold

    member a.Plus(b: Evidence) : Evidence =
        {
            Amount = a.Amount + b.Amount
            Threshold = a.Threshold + b.Threshold
            Parameters = a.Parameters + b.Parameters
        }

/// A group of cells cut in two, beside whatever other group the layout has.
[<Struct; NoEquality; NoComparison>]
type internal Cut =
    {
        Whole: Misfit
        First: Misfit
        Second: Misfit
        /// Zero cells where there is none.
        Other: Misfit
    }

/// Auto's tests. Without an edge each evidence is near χ²: with 1 degree of freedom for a power, d for the directional
/// variation and d² for the arbitrary one.
module internal Evidence =
    let scales (clutter: ClutterKind) (correlation: float) (features: Features) : Scales =
        {
            Clutter = clutter
            Dimension = float features.Tests.Dimension
            Shapes = features.Shapes
            Inflation = Correlation.inflation correlation
        }

    /// The run of positions from `start` up to `stop`, cut before `split`.
    let cutAt (sums: RunningSums) (start: int) (split: int) (stop: int) : Cut =
        {
            Whole = Misfit.ofRun sums start stop
            First = Misfit.ofRun sums start split
            Second = Misfit.ofRun sums split stop
            Other = Unchecked.defaultof<Misfit>
        }

    /// Bartlett's correction at shape 1: what short groups add to the mean of a likelihood ratio.
    let inline private shortness (cut: inref<Cut>) : float =
        (1.0 / cut.First.Cells + 1.0 / cut.Second.Cells - 1.0 / cut.Whole.Cells) / 6.0

    /// The likelihood ratio for a gain, when the powers have their Gaussian shapes.
    let private gaussian (shapes: PerPower) (cut: inref<Cut>) : PerPower =
        let fall = cut.Whole.Power - cut.First.Power - cut.Second.Power
        fall * 2.0 * shapes * shapes / (shapes + Vector256.Create(shortness &cut))

    /// The same on the cube roots with their shape estimated, as Student's t estimates a variance. The factor with the
    /// root is 2 s m(s), by Minka's approximation of the shape m at a misfit of s a cell. The divisor, found by simulation,
    /// allows for the deep fades that a short group of very uneven cells can have.
    let private studentised (cut: inref<Cut>) : PerPower =
        let cells = cut.Whole.Cells + cut.Other.Cells
        let groups = if cut.Other.Cells > 0.0 then 3.0 else 2.0
        let least = Vector256.Create(1e-9 * cells)
        let before = Vector256.MaxNative(least, cut.Whole.Root + cut.Other.Root)

        let after =
            Vector256.MaxNative(least, cut.First.Root + cut.Second.Root + cut.Other.Root)

        let s = (before + after) * (0.5 / cells)
        let short = Vector256.Create 3.0 - s

        Vector256.Log(before / after)
        * (short + Vector256.Sqrt(short * short + s * 24.0))
        * (Double.MaxNative(0.0, cells - groups - 0.5) / 6.0)
        / (Vector256<float>.One + after * (25.0 * shortness &cut / cells))

    /// The evidence that each power differs.
    let power (scales: inref<Scales>) (cut: inref<Cut>) : PerPower =
        match scales.Clutter with
        | ClutterKind.Gaussian -> gaussian scales.Shapes &cut
        | ClutterKind.Spiky -> studentised &cut
        | ClutterKind.Auto -> Vector256.MinNative(gaussian scales.Shapes &cut, studentised &cut)
        / scales.Inflation

    /// The evidence that the power is shared differently among the d axes: the likelihood ratio of a Dirichlet
    /// distribution, with d − 1 degrees of freedom.
    let diagonal (scales: inref<Scales>) (cut: inref<Cut>) : float =
        let widening = 1.0 + 1.0 / scales.Dimension

        2.0 * widening * (cut.Whole.Diagonal - cut.First.Diagonal - cut.Second.Diagonal)
        / ((1.0 + widening * shortness &cut) * scales.Inflation)

    /// The evidence that the axes have turned: a score test, which needs no covariance of a short group to be inverted,
    /// with d(d − 1) degrees of freedom.
    let cross (scales: inref<Scales>) (cut: inref<Cut>) : float =
        let d = scales.Dimension

        d * (d + 1.0) * (cut.Whole.Cross - cut.First.Cross - cut.Second.Cross)
        / scales.Inflation

    /// One cell that is stronger than the others is a target, and no evidence of a region.
    let private isTarget (cut: inref<Cut>) : bool =
        let firstIsStronger = cut.First.Mean[0] > cut.Second.Mean[0]

        (if firstIsStronger then
             cut.First.Cells
         else
             cut.Second.Cells)
            <
            1.5

    /// The test whose evidence is furthest above its threshold.
    let weigh (scales: inref<Scales>) (thresholds: inref<Thresholds>) (cut: inref<Cut>) : Evidence =
        let weight = if isTarget &cut then 0.0 else 1.0
        let powers = power &scales &cut * weight
        let directional = powers[0] + weight * diagonal &scales &cut
        let d = int scales.Dimension

        let inline better (amount: float) (threshold: float) (parameters: int) (best: Evidence) =
            if amount - threshold > best.Surplus then
                {
                    Amount = amount
                    Threshold = threshold
                    Parameters = parameters
                }
            else
                best

        let whitened =
            {
                Amount = powers[0]
                Threshold = thresholds.Power[0]
                Parameters = 1
            }

        let total = better powers[1] thresholds.Power[1] 1 whitened
        let floor = better powers[2] thresholds.Power[2] 1 total
        let gains = better directional thresholds.Directional d floor
        better (directional + weight * cross &scales &cut) thresholds.Arbitrary (d * d) gains
