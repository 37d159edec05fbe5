namespace RadarClutter.Core

open MathNet.Numerics
open MathNet.Numerics.RootFinding

/// Exact thresholds for K independent Gaussian training cells of N channels that share the tested cell's covariance.
///
/// With L = K − N + 1, the odds t = Kelly / (1 − Kelly) exceed x with probability (1 + x)^−L, whatever the loss factor
/// ρ ~ Beta(L + 1, N − 1) is. AMF / K is t / ρ, and the odds of ACE are t / (1 − ρ).
module internal Threshold =
    /// ln E[(1 + x B)^−L] for B ~ Beta(a, b). Over the logit of B the integrand is one smooth bump, no narrower than
    /// about 1 / √min(a, b), so the trapezoid rule is exact to rounding.
    let private logTail (a: float) (b: float) (l: float) (x: float) : float =
        let step = 0.3 / sqrt (min a b)
        let norm = SpecialFunctions.BetaLn(a, b)
        let mutable sum = 0.0

        for index in int (-80.0 / step) .. int (45.0 / step) do
            let odds = exp (float index * step)
            let share = odds / (1.0 + odds)

            sum <-
                sum
                + exp (a * log share - b * log (1.0 + odds) - l * log (1.0 + x * share) - norm)

        log (max 1e-300 (sum * step))

    /// The x at which that tail is the rate. As B is below 1, it lies above Kelly's.
    let private solve (a: float) (b: float) (l: float) (rate: float) (kelly: float) : float =
        exp (Brent.FindRoot((fun y -> logTail a b l (exp y) - log rate), log kelly, log kelly + 40.0, 1e-10, 200))

    /// The value that the statistic exceeds at this rate without a target. Needs K ≥ N, and N ≥ 2 for ACE.
    let find (statistic: Statistic) (rate: float) (channels: int) (cells: float) : float =
        let l, others = cells - float channels + 1.0, float (channels - 1)
        let kelly = SpecialFunctions.Expm1(-log rate / l)
        let ofOdds (odds: float) = odds / (1.0 + odds)

        match statistic with
        | Statistic.Kelly -> ofOdds kelly
        | Statistic.Amf when channels = 1 -> cells * kelly
        | Statistic.Amf -> cells * solve (l + 1.0) others l rate kelly
        | Statistic.Ace -> ofOdds (solve others (l + 1.0) l rate kelly)
        | Statistic.Auto -> -log rate
        | Statistic.Cfar -> CellAveraging.factor rate 1 cells
