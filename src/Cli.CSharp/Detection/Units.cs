using System.CommandLine;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>Cells and Dopplers in metres and metres a second, or null where the radar description does not say.</summary>
internal sealed class Units(ParseResult call, RadarData data)
{
    /// <summary>What gets a range FFT is taken for the beats of a sweep, as the frame detector does.</summary>
    private readonly bool beats = data.Compression is not null && call.GetResult("--matched-filter") is null;

    public double? RangeMetres(double cell) => data.Radar?.RangeMetres(cell);

    public double? RangeRate(double? cyclesPerPulse) => cyclesPerPulse is { } cycles ? data.Radar?.RangeRate(cycles, beats) : null;
}
