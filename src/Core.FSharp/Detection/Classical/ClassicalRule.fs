namespace RadarClutter.Core

open System

/// What a test by AMF, Kelly or ACE is made with.
[<NoEquality; NoComparison>]
type internal ClassicalRule =
    {
        Statistic: Statistic
        /// From the channels, and the independent cells that the training cells are worth.
        Threshold: int -> float -> float
    }

module internal ClassicalRule =
    /// The independent cells whose scatter matrix has the same mean inverse, to first order, as that of training cells with
    /// a little correlation left. It is in quarters, so that thresholds can be kept.
    let worth (channels: int) (count: int) (inflation: float) : float =
        Math.Round(
            4.0 * float count
            / (1.0 + (inflation - 1.0) * float (count - channels) / float count)
        )
        / 4.0

    /// What AMF's value is divided by to give the rule's, from the training cells' worth and the cell's K z†S⁻¹z.
    let divisor (rule: ClassicalRule) (worth: float) (energy: float) : float =
        if rule.Statistic.IsKelly then worth + energy
        elif rule.Statistic.IsAce && energy > 0.0 then energy
        else 1.0
