/// The joined map's test for a border between two areas of a scan. Each line that crosses the border gives one change:
/// the mean of a few cells beyond it, less that of a few before it. The same curve, shifted to either side, shows what
/// trend and texture alone give. paper-derivations/maps.md derives each function, and the map calls them as they are.
module RadarClutter.Model.BorderModel

open System
open MathNet.Numerics.Distributions
open MathNet.Numerics.Statistics
open RadarClutter.Core

/// The changes across one curve, in the order of their lines.
[<Struct>]
type Changes =
    {
        /// The number of lines.
        Count: int
        /// Their mean.
        Mean: float
        /// Their variance about it.
        Variance: float
        /// Half the mean square of the difference between neighbouring lines: the variance, if lines are independent.
        Jitter: float
    }

    /// The fields, as F# writes them.
    override this.ToString() : string = Printed.ofRecord this

/// Sums up the changes across a curve.
let summarise (changes: ReadOnlySpan<float>) : Changes =
    let mutable total, squares, differences = 0.0, 0.0, 0.0

    for i in 0 .. changes.Length - 1 do
        let difference = changes[i] - changes[max 0 (i - 1)]
        total <- total + changes[i]
        squares <- squares + changes[i] * changes[i]
        differences <- differences + difference * difference

    let mean, pairs =
        total / float (max 1 changes.Length), float (max 1 (changes.Length - 1))

    {
        Count = changes.Length
        Mean = mean
        Variance = (squares - total * mean) / pairs
        Jitter = 0.5 * differences / pairs
    }

/// The median of |x| for a standard normal x.
[<Literal>]
let private MedianDeviation: float = 0.6745

/// The step across a border, in standard deviations, given the changes across at least one shifted copy of it.
/// A border is drawn where the change is greatest, which alone gives `selection` times the deviation of one line's change.
/// That deviation is taken to be at least `leastSingle`, and the error of the mean at least `leastError`.
let deviate (selection: float) (leastSingle: float) (leastError: float) (own: Changes) (shifted: Changes[]) : float =
    Paper.Argument.within "number of shifted curves" 1 Int32.MaxValue shifted.Length

    let median (value: Changes -> float) =
        ArrayStatistics.MedianInplace(Array.map value shifted)

    let slope = median _.Mean
    let spread = median (fun curve -> abs (curve.Mean - slope)) / MedianDeviation

    // Lines that share their texture vary little about their own mean, so the variance is taken about the slope.
    let variance =
        median (fun curve -> curve.Variance + pown (curve.Mean - slope) 2 * (1.0 - 1.0 / float curve.Count))

    let single =
        max leastSingle (max (sqrt variance) (0.5 * sqrt (max 0.0 own.Variance)))

    let correlation = Math.Clamp(1.0 - median _.Jitter / (variance + 1e-300), 0.0, 1.0)

    let independent =
        max 1.0 (float own.Count * (1.0 - correlation) / (1.0 + correlation))

    (own.Mean - max 0.0 slope - selection * single)
    / max (max leastError spread) (single / sqrt independent)

/// The deviate that some false border of a scan passes at this rate. By simulation, a scan of 64 x 300 cells has 300
/// chances of that, and a larger one more in proportion. The tails of texture are exponential, so beyond that size the
/// threshold grows as the square of the normal quantile. Under 32 looks it is higher too, as few lines measure an error badly.
let threshold (rate: float) (looks: int) (cells: int) : float =
    let quantile (size: float) =
        -Normal.InvCDF(0.0, 1.0, rate / (300.0 * size * max 1.0 (32.0 / float looks)))

    pown (quantile (max 1.0 (float looks * float cells / (64.0 * 300.0)))) 2
    / quantile 1.0
