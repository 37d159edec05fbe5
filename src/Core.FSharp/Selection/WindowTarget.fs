namespace RadarClutter.Core

open System
open System.Collections.Generic
open System.Numerics

/// Whether the cells under test hold a target of a given steering vector. Immutable.
[<Sealed>]
type WindowTarget internal (detected: bool, statistic: float, threshold: Lazy<float>, amplitudes: Complex[]) =
    /// False if too few training cells share the clutter of the cells under test. Nothing is then known of a target: the
    /// statistic is 0, the threshold is infinite, and there are no amplitudes.
    member _.Tested: bool = amplitudes.Length > 0

    /// Whether the statistic exceeds the threshold.
    member _.Detected: bool = detected

    /// The power that is left along the steering vector once the clutter is cancelled, in a cell under test over that in
    /// a training cell. It is near 1 without a target, and near 1 + SINR with one in every cell.
    member _.Statistic: float = statistic

    /// What the statistic exceeds at the asked false-alarm rate.
    member _.Threshold: float = threshold.Value

    /// For each cell under test, the estimated factor on the steering vector of unit length, in the data's own units.
    member _.Amplitudes: IReadOnlyList<Complex> = Array.AsReadOnly amplitudes

    /// The decision, in a line.
    override this.ToString() : string =
        if this.Tested then
            let decision = if detected then "Target" else "No target"
            FormattableString.Invariant $"{decision}: statistic {statistic:G3}, threshold {this.Threshold:G3}"
        else
            "Not tested for a target"
