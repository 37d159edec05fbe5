namespace RadarClutter.Formats;

/// <summary>The frames that a maker's settings promise.</summary>
/// <param name="Source">The file of settings, for messages.</param>
/// <param name="Pulses">Of one transmitter in one frame.</param>
/// <param name="Antennas">Receivers times the transmitters that take turns.</param>
/// <param name="Samples">Of one sweep, all of which the cell size assumes.</param>
internal record Capture(string Source, long Pulses, long Antennas, long Samples)
{
    /// <summary>Of each antenna, for a description that gives only their places.</summary>
    public double[] Delays { get; init; } = [];

    /// <summary>What was assumed where the settings are silent.</summary>
    public string[] Warnings { get; init; } = [];
}
