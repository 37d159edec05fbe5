using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>
/// The adaptive detectors. With S the training cells' scatter matrix, z the cell under test and v the steering vector, each is
/// built on m = |v†S⁻¹z|² / v†S⁻¹v.
/// </summary>
public enum Statistic
{
    /// <summary>The adaptive matched filter, K m for K training cells: an estimate of the signal-to-interference ratio.</summary>
    Amf,

    /// <summary>Kelly's generalised likelihood ratio test, m / (1 + z†S⁻¹z), from 0 to 1.</summary>
    Kelly,

    /// <summary>The adaptive coherence estimator, m / z†S⁻¹z, from 0 to 1. The cell's own power does not move it.</summary>
    Ace,
}

/// <summary>What a <see cref="TargetDetector"/> does.</summary>
public sealed record DetectorOptions
{
    /// <summary>The test that is made; AMF by default.</summary>
    public Statistic Statistic { get; init; }

    /// <summary>The chance that a cell of Gaussian clutter is called a target, from 1e-12 to 0.5; 1e-6 by default.</summary>
    public double FalseAlarmRate { get; init; } = Core.DetectorModule.defaults.FalseAlarmRate;

    /// <summary>
    /// The training cells on each side in a scan. With a map, the nearest twice as many are taken from either side. Null is 16, or
    /// the number of channels if that is more.
    /// </summary>
    public int? TrainingPerSide { get; init; }

    /// <summary>The cells on each side of the tested one that a scan never trains on; 0 by default.</summary>
    public int GuardPerSide { get; init; }

    internal Core.DetectorOptions ToCore() => new(
        Statistic switch
        {
            Statistic.Amf => Core.Statistic.Amf,
            Statistic.Kelly => Core.Statistic.Kelly,
            Statistic.Ace => Core.Statistic.Ace,
            _ => throw CoreResult.Undefined(Statistic),
        },
        FalseAlarmRate,
        OptionModule.OfNullable(TrainingPerSide),
        GuardPerSide);
}
