namespace RadarClutter.MonteCarlo

open System

/// A measured figure with its 95% confidence interval.
type Estimate =
    {
        Value: float
        Low: float
        High: float
    }

/// Confidence intervals for figures from independent trials.
module Estimate =
    /// The standard normal quantile that leaves 2.5% on each side.
    [<Literal>]
    let private Z = 1.959963984540054

    /// A proportion with Wilson's score interval, which stays useful at 0 and at 1.
    let proportion (successes: int) (trials: int) : Estimate =
        if trials < 1 || successes < 0 || successes > trials then
            invalidArg (nameof successes) $"{successes} successes in {trials} trials is not a proportion."

        let n = float trials
        let value = float successes / n
        let centre = (value + Z * Z / (2.0 * n)) / (1.0 + Z * Z / n)

        let reach =
            Z * sqrt (value * (1.0 - value) / n + Z * Z / (4.0 * n * n)) / (1.0 + Z * Z / n)

        {
            Value = value
            Low = Math.Clamp(centre - reach, 0.0, value)
            High = Math.Clamp(centre + reach, value, 1.0)
        }

    /// The proportion of the outcomes for which something holds.
    let share (holds: 'T -> bool) (outcomes: 'T[]) : Estimate =
        proportion (outcomes |> Array.filter holds |> Array.length) outcomes.Length

    /// The mean of two or more values, with the normal approximation's interval.
    let mean (values: float[]) : Estimate =
        if values.Length < 2 then
            invalidArg (nameof values) "An interval for a mean needs at least two values."

        let n = float values.Length
        let mean = Array.average values

        let variance =
            (values |> Array.sumBy (fun value -> pown (value - mean) 2)) / (n - 1.0)

        let reach = Z * sqrt (variance / n)

        {
            Value = mean
            Low = mean - reach
            High = mean + reach
        }

    /// The root of the mean square, with the root of that mean's interval.
    let rootMeanSquare (errors: float[]) : Estimate =
        let squares = errors |> Array.map (fun error -> error * error) |> mean

        {
            Value = sqrt squares.Value
            Low = sqrt (max 0.0 squares.Low)
            High = sqrt squares.High
        }

    /// The difference of two independent figures, with an interval built from theirs. For proportions this is
    /// Newcombe's interval.
    let difference (first: Estimate) (second: Estimate) : Estimate =
        let value = first.Value - second.Value

        {
            Value = value
            Low = value - Double.Hypot(first.Value - first.Low, second.High - second.Value)
            High = value + Double.Hypot(first.High - first.Value, second.Value - second.Low)
        }
