namespace RadarClutter.Core

open System

/// A figure from Monte Carlo trials, with its 95% confidence interval.
[<RequireQualifiedAccess>]
type Estimate =
    {
        /// What was measured.
        Value: float
        /// The interval's lower end.
        Low: float
        /// Its upper end.
        High: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// Confidence intervals for proportions of independent trials.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Estimate =
    /// The standard normal quantile that leaves 2.5% on each side.
    [<Literal>]
    let private Z: float = 1.959963984540054

    /// With Wilson's score interval, which stays useful at 0 and at 1. Raises `ArgumentException` unless there is a trial,
    /// and the successes are among the trials.
    let proportion (successes: int) (trials: int) : Estimate =
        Paper.Argument.within (nameof trials) 1 Int32.MaxValue trials
        Paper.Argument.within (nameof successes) 0 trials successes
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

    /// The `proportion` of the outcomes for which something holds.
    let share (holds: 'T -> bool) (outcomes: 'T[]) : Estimate =
        proportion (outcomes |> Array.filter holds |> Array.length) outcomes.Length
