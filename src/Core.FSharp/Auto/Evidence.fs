namespace RadarClutter.Core

open System
open System.Runtime.CompilerServices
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

/// A group of cells cut in two, beside whatever other group the layout has: how far the cut lowers each deviance.
[<Struct; NoEquality; NoComparison>]
type internal Division =
    {
        /// In all two or three groups.
        Cells: float
        Groups: float
        /// Bartlett's correction at shape 1: what short groups add to the mean of a likelihood ratio.
        Shortness: float
        /// One cell that is stronger than the others is a target, and no evidence of a region.
        IsTarget: bool
        PowerFall: PerPower
        /// The deviance of the cube roots in all groups, before the cut and after it.
        RootBefore: PerPower
        RootAfter: PerPower
        DiagonalFall: float
        CrossFall: float
    }

module internal Division =
    /// `other` has zero cells where there is no such group.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let beside
        (other: inref<Deviance>)
        (whole: inref<Deviance>)
        (first: inref<Deviance>)
        (second: inref<Deviance>)
        : Division =
        let a, b = first.Cells, second.Cells

        {
            Cells = whole.Cells + other.Cells
            Groups = if other.Cells > 0.0 then 3.0 else 2.0
            // (1/a + 1/b − 1/(a + b)) / 6
            Shortness = (a * a + a * b + b * b) / (6.0 * a * b * (a + b))
            IsTarget =
                Double.MinNative(a, b) < 1.5
                && (if first.Mean[0] > second.Mean[0] then a else b) < 1.5
            PowerFall = whole.Power - first.Power - second.Power
            RootBefore = whole.Root + other.Root
            RootAfter = first.Root + second.Root + other.Root
            DiagonalFall = whole.Diagonal - first.Diagonal - second.Diagonal
            CrossFall = whole.Cross - first.Cross - second.Cross
        }

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let ofWhole (whole: inref<Deviance>) (first: inref<Deviance>) (second: inref<Deviance>) : Division =
        let none = Unchecked.defaultof<Deviance>
        beside &none &whole &first &second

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

    /// 2 s m(s), by Minka's approximation of the gamma shape m at a deviance of s a cell.
    let inline private twiceDevianceByShape (s: PerPower) : PerPower =
        let short = Vector256.Create 3.0 - s
        (short + Vector256.Sqrt(short * short + s * 24.0)) * (1.0 / 6.0)

    /// The likelihood ratio for a gain, when the powers have their Gaussian shapes.
    let inline private gaussian (shapes: PerPower) (division: inref<Division>) : PerPower =
        division.PowerFall * 2.0 * shapes * shapes
        / (shapes + Vector256.Create division.Shortness)

    /// The same on the cube roots with their shape estimated, as Student's t estimates a variance. The divisor, found by
    /// simulation, allows for the deep fades that a short group of very uneven cells can have.
    let inline private studentised (division: inref<Division>) : PerPower =
        let perCell, least = 1.0 / division.Cells, Vector256.Create(1e-9 * division.Cells)

        let before, after =
            Vector256.MaxNative(least, division.RootBefore), Vector256.MaxNative(least, division.RootAfter)

        Logarithm.ofPositive (before / after)
        * (twiceDevianceByShape ((before + after) * (0.5 * perCell))
           * Double.MaxNative(0.0, division.Cells - division.Groups - 0.5)
           / (Vector256<float>.One + after * (25.0 * division.Shortness * perCell)))

    /// The evidence that each power differs.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let power (scales: inref<Scales>) (division: inref<Division>) : PerPower =
        match scales.Clutter with
        | ClutterKind.Gaussian -> gaussian scales.Shapes &division
        | ClutterKind.Spiky -> studentised &division
        | ClutterKind.Auto -> Vector256.MinNative(gaussian scales.Shapes &division, studentised &division)
        * (1.0 / scales.Inflation)

    /// The evidence that the power is shared differently among the d axes: the likelihood ratio of a Dirichlet
    /// distribution, with d − 1 degrees of freedom.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let diagonal (scales: inref<Scales>) (division: inref<Division>) : float =
        let widening = 1.0 + 1.0 / scales.Dimension

        2.0 * widening * division.DiagonalFall * scales.Whitening
        / ((1.0 + widening * division.Shortness) * scales.Inflation)

    /// The evidence that the axes have turned: a score test, which needs no covariance of a short group to be inverted,
    /// with d(d − 1) degrees of freedom.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let cross (scales: inref<Scales>) (division: inref<Division>) : float =
        let d = scales.Dimension
        d * (d + 1.0) * division.CrossFall * scales.Whitening / scales.Inflation

    /// The test whose evidence is furthest above its threshold.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let weigh (scales: inref<Scales>) (thresholds: inref<Thresholds>) (division: inref<Division>) : Evidence =
        let weight = if division.IsTarget then 0.0 else 1.0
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
