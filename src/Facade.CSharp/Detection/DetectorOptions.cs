using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>
/// The adaptive detectors. With S the training cells' scatter matrix, z the cell under test and v the steering vector, the first
/// three are built on m = |v†S⁻¹z|² / v†S⁻¹v.
/// </summary>
public enum Statistic
{
    /// <summary>The adaptive matched filter, K m for K training cells: an estimate of the signal-to-interference ratio.</summary>
    Amf,

    /// <summary>Kelly's generalised likelihood ratio test, m / (1 + z†S⁻¹z), from 0 to 1.</summary>
    Kelly,

    /// <summary>The adaptive coherence estimator, m / z†S⁻¹z, from 0 to 1. The cell's own power does not move it.</summary>
    Ace,

    /// <summary>
    /// Cancels the directions that hold clutter, and follows the clutter's texture: the one to use on recorded data. Its value
    /// is −ln of the chance that clutter and noise alone give the filter's output.
    /// </summary>
    Auto,

    /// <summary>
    /// The usual detector: a Hann-weighted FFT or beam, whose power is divided by its mean over the cells around. It uses no map, and
    /// does not adapt to the clutter's spectrum.
    /// </summary>
    Cfar,
}

/// <summary>What a <see cref="TargetDetector"/> does.</summary>
public sealed record DetectorOptions
{
    private readonly Statistic? chosen;

    /// <summary>The test that is made. If it is not set, it reads as AMF, which one steering vector gets; a bank, a frame and an image get Auto.</summary>
    public Statistic Statistic { get => chosen ?? Statistic.Amf; init => chosen = value; }

    /// <summary>Whether <see cref="Statistic"/> was set. Options that leave it unset equal none that set it, since they may run another test.</summary>
    public bool IsStatisticSet => chosen is not null;

    /// <summary>The chance that a cell of clutter is called a target in one bin, from 1e-12 to 0.5; 1e-6 by default.</summary>
    public double FalseAlarmRate { get; init; } = Core.DetectorModule.defaults.FalseAlarmRate;

    /// <summary>
    /// The training cells on each side in a scan. With a map, the nearest twice as many are taken from either side. Null is 16, or
    /// for AMF, Kelly and ACE the number of channels if that is more; Auto then chooses for itself.
    /// </summary>
    public int? TrainingPerSide { get; init; }

    /// <summary>The cells on each side of the tested one that a scan never trains on; 0 by default, and more if the range response needs it.</summary>
    public int GuardPerSide { get; init; }

    private (Statistic?, double, int?, int) Values => (chosen, FalseAlarmRate, TrainingPerSide, GuardPerSide);

    /// <summary>Whether every property reads the same.</summary>
    public bool Equals(DetectorOptions? other) => other is not null && Values.Equals(other.Values);

    /// <inheritdoc/>
    public override int GetHashCode() => Values.GetHashCode();

    internal DetectorOptions ForOneVector() => this with { Statistic = Statistic };

    internal DetectorOptions ForBank() => this with { Statistic = chosen ?? Statistic.Auto };

    internal Core.DetectorOptions ToCore() => new(
        Statistic switch
        {
            Statistic.Amf => Core.Statistic.Amf,
            Statistic.Kelly => Core.Statistic.Kelly,
            Statistic.Ace => Core.Statistic.Ace,
            Statistic.Auto => Core.Statistic.Auto,
            Statistic.Cfar => Core.Statistic.Cfar,
            _ => throw CoreResult.Undefined(Statistic),
        },
        FalseAlarmRate,
        OptionModule.OfNullable(TrainingPerSide),
        GuardPerSide);
}
