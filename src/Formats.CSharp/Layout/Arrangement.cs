namespace RadarClutter.Formats;

/// <summary>Checks the axes of frames and images, and restates them as the channels, cells and looks that a <see cref="LookReader"/> takes.</summary>
internal sealed class Arrangement
{
    private readonly Axis[] axes;

    public Arrangement(Axis[] axes)
    {
        this.axes = axes;
        IsImage = Has(AxisRole.Azimuth);
        var (pulses, antennas, samples) = (Has(AxisRole.Pulse) ? Extent(AxisRole.Pulse) : 0, Extent(AxisRole.Antenna) * Extent(AxisRole.Channel), Extent(AxisRole.Range));
        if (pulses > 0 && (pulses > ReadLimits.Pulses || antennas > ReadLimits.Antennas || pulses * antennas * samples > ReadLimits.FrameSamples))
        {
            throw new RadarFileException(
                $"A frame of {pulses} pulses x {antennas} antennas x {samples} samples is beyond the limits of {ReadLimits.Pulses} pulses, {ReadLimits.Antennas} antennas "
                + $"and {ReadLimits.FrameSamples} samples in all. Check --axes, cut the pulses into frames with --dwell, or take a part with --slice.");
        }

        if (IsImage && Extent(AxisRole.Look) > 1)
        {
            throw new ArgumentException(
                $"--axes gives {Extent(AxisRole.Look)} looks of an image, and one image is read at a time. Take one with --slice, or name that axis azimuth too if it continues the rows.");
        }

        (Pulses, Antennas) = ((int)pulses, (int)Math.Min(antennas, int.MaxValue));
    }

    public bool IsImage { get; }

    public int Pulses { get; }

    public int Antennas { get; }

    /// <summary>For a profile: the pulse is the slowest part of the channel.</summary>
    public Axis[] ByCell => [.. Looks, .. Channels, .. As(AxisRole.Range, AxisRole.Range), .. As(AxisRole.Iq, AxisRole.Iq)];

    /// <summary>For a frame: pulse, antenna and sample, all as one long vector.</summary>
    public Axis[] ByPulse => [.. Looks, .. Channels, .. As(AxisRole.Channel, AxisRole.Range), .. As(AxisRole.Iq, AxisRole.Iq)];

    /// <summary>The look axis of an image takes one index, which is no part of a row's number.</summary>
    private Axis[] Looks => IsImage
        ? [.. Array.ConvertAll(As(AxisRole.Look, AxisRole.Look), axis => axis with { Role = AxisRole.Channel }), .. As(AxisRole.Look, AxisRole.Azimuth)]
        : As(AxisRole.Look, AxisRole.Look);

    private Axis[] Channels => [.. As(AxisRole.Channel, AxisRole.Pulse), .. As(AxisRole.Channel, AxisRole.Antenna, AxisRole.Channel)];

    private Axis[] As(AxisRole role, AxisRole named, AxisRole? alsoNamed = null) =>
        Array.ConvertAll(Array.FindAll(axes, axis => axis.Role == named || axis.Role == alsoNamed), axis => axis with { Role = role });

    private bool Has(AxisRole role) => Array.Exists(axes, axis => axis.Role == role);

    private long Extent(AxisRole role) => Axis.Extent(axes, role);
}
