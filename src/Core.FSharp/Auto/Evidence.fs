namespace RadarClutter.Core

open System
open System.Runtime.Intrinsics

/// What weighing a split needs besides the deviances.
[<Struct; NoEquality; NoComparison>]
type internal Scales =
    {
        Clutter: ClutterKind
        Dimension: float
        /// The Gaussian shapes of the powers.
        Shapes: PerPower
        /// (K − 1) / K: whitening spreads the directions of K cells by a little more than chance would.
        Whitening: float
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
type internal Division =
    {
        Whole: Deviance
        First: Deviance
        Second: Deviance
        /// Zero cells where there is none.
        Other: Deviance
    }

/// Auto's tests. Without an edge each evidence is near χ²: with 1 degree of freedom for a power, d for the directional
/// variation and d² for the arbitrary one.
module internal Evidence =
    let scales (clutter: ClutterKind) (correlation: float) (features: WhitenedCells) : Scales =
        {
            Clutter = clutter
            Dimension = float features.Tests.Dimension
            Shapes = features.Shapes
            Whitening = 1.0 - 1.0 / float features.Count
            Inflation = NeighbourCorrelation.inflation correlation
        }

    /// The run of positions from `start` up to `stop`, cut before `split`.
    let divide (sums: RunningSums) (start: int) (split: int) (stop: int) : Division =
        {
            Whole = Deviance.ofRun sums start stop
            First = Deviance.ofRun sums start split
            Second = Deviance.ofRun sums split stop
            Other = Unchecked.defaultof<Deviance>
        }

    /// Bartlett's correction at shape 1: what short groups add to the mean of a likelihood ratio.
    let inline private shortness (division: inref<Division>) : float =
        (1.0 / division.First.Cells + 1.0 / division.Second.Cells
         - 1.0 / division.Whole.Cells)
        / 6.0

    /// 2 s m(s), by Minka's approximation of the gamma shape m at a deviance of s a cell.
    let inline private twiceDevianceByShape (s: PerPower) : PerPower =
        let short = Vector256.Create 3.0 - s
        (short + Vector256.Sqrt(short * short + s * 24.0)) * (1.0 / 6.0)

    /// Gaussian scales, with each shape lowered to what the two groups show. Given the excess variance of a whole profile,
    /// the shapes are lowered by that, and further only where the groups' own estimate is a standard error below.
    let fitted (scales: Scales) (excess: float voption) (division: inref<Division>) : Scales =
        let slack =
            if excess.IsSome then
                1.0 + sqrt (2.0 / division.Whole.Cells)
            else
                1.0

        let deviance =
            (division.First.Power + division.Second.Power) / (division.Whole.Cells - 2.0)

        let s = Vector256.MaxNative(deviance, Vector256.Create 1e-12)

        { scales with
            Clutter = ClutterKind.Gaussian
            Shapes =
                Vector256.MinNative(
                    scales.Shapes / defaultValueArg excess 1.0,
                    twiceDevianceByShape s / (s * 2.0) * slack
                )
        }

    /// The likelihood ratio for a gain, when the powers have their Gaussian shapes.
    let private gaussian (shapes: PerPower) (division: inref<Division>) : PerPower =
        let fall = division.Whole.Power - division.First.Power - division.Second.Power
        fall * 2.0 * shapes * shapes / (shapes + Vector256.Create(shortness &division))

    /// The same on the cube roots with their shape estimated, as Student's t estimates a variance. The divisor, found by
    /// simulation, allows for the deep fades that a short group of very uneven cells can have.
    let private studentised (division: inref<Division>) : PerPower =
        let cells = division.Whole.Cells + division.Other.Cells
        let groups = if division.Other.Cells > 0.0 then 3.0 else 2.0
        let least = Vector256.Create(1e-9 * cells)
        let before = Vector256.MaxNative(least, division.Whole.Root + division.Other.Root)

        let after =
            Vector256.MaxNative(least, division.First.Root + division.Second.Root + division.Other.Root)

        Vector256.Log(before / after)
        * twiceDevianceByShape ((before + after) * (0.5 / cells))
        * Double.MaxNative(0.0, cells - groups - 0.5)
        / (Vector256<float>.One + after * (25.0 * shortness &division / cells))

    /// The evidence that each power differs.
    let power (scales: inref<Scales>) (division: inref<Division>) : PerPower =
        match scales.Clutter with
        | ClutterKind.Gaussian -> gaussian scales.Shapes &division
        | ClutterKind.Spiky -> studentised &division
        | ClutterKind.Auto -> Vector256.MinNative(gaussian scales.Shapes &division, studentised &division)
        / scales.Inflation

    /// The evidence that the power is shared differently among the d axes: the likelihood ratio of a Dirichlet
    /// distribution, with d − 1 degrees of freedom.
    let diagonal (scales: inref<Scales>) (division: inref<Division>) : float =
        let widening = 1.0 + 1.0 / scales.Dimension

        let fall =
            division.Whole.Diagonal - division.First.Diagonal - division.Second.Diagonal

        2.0 * widening * fall * scales.Whitening
        / ((1.0 + widening * shortness &division) * scales.Inflation)

    /// The evidence that the axes have turned: a score test, which needs no covariance of a short group to be inverted,
    /// with d(d − 1) degrees of freedom.
    let cross (scales: inref<Scales>) (division: inref<Division>) : float =
        let d = scales.Dimension

        let fall = division.Whole.Cross - division.First.Cross - division.Second.Cross
        d * (d + 1.0) * fall * scales.Whitening / scales.Inflation

    /// One cell that is stronger than the others is a target, and no evidence of a region.
    let private isTarget (division: inref<Division>) : bool =
        if division.First.Mean[0] > division.Second.Mean[0] then
            division.First.Cells < 1.5
        else
            division.Second.Cells < 1.5

    /// The test whose evidence is furthest above its threshold.
    let weigh (scales: inref<Scales>) (thresholds: inref<Thresholds>) (division: inref<Division>) : Evidence =
        let weight = if isTarget &division then 0.0 else 1.0
        let powers = power &scales &division * weight
        let directional = powers[0] + weight * diagonal &scales &division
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
        better (directional + weight * cross &scales &division) thresholds.Arbitrary (d * d) gains
