using System.Buffers;
using System.Numerics;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>Joins a file that has a pulse axis to the frame detector.</summary>
internal static class FrameFile
{
    /// <summary>A detector for the file's frames, with its compression and its radar.</summary>
    public static FrameDetector Detector(RadarData data, FrameOptions options) => new(
        data.Pulses, data.Antennas, data.SamplesPerPulse, options with { Compression = data.Compression, Radar = data.Radar, FirstCell = data.Cells.Start });

    /// <summary>Lends the samples of one frame.</summary>
    public static T With<T>(RadarData data, int index, Func<ReadOnlySpan<Complex>, T> use)
    {
        var length = data.Channels * data.SamplesPerPulse;
        var buffer = ArrayPool<Complex>.Shared.Rent(length);
        try
        {
            data.ReadFrame(index, buffer.AsSpan(0, length));
            return use(buffer.AsSpan(0, length));
        }
        finally
        {
            ArrayPool<Complex>.Shared.Return(buffer);
        }
    }
}
