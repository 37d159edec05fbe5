namespace RadarClutter.MonteCarlo

open System
open RadarClutter.Core

/// Confidence intervals for figures other than proportions, which the core's `Estimate` has.
module Estimate =
    /// The standard normal quantile that leaves 2.5% on each side.
    [<Literal>]
    let private Z = 1.959963984540054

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
