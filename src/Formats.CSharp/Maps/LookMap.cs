using System.Buffers;
using System.Text;

namespace RadarClutter.Formats;

/// <summary>The map of one look of a scan.</summary>
/// <param name="Look">The look's number in the scan.</param>
/// <param name="Map">Null for a look that could not be mapped.</param>
public sealed record LookMap(int Look, ClutterMap? Map)
{
    /// <summary>The running map that gave <see cref="Map"/>, and what it then remembered, where that is to be saved too.</summary>
    internal (RunningMap Source, RunningMemory Kept)? Running { get; init; }

    /// <summary>One line of JSON, without a line feed: the look's entry in a map file, and what <c>clutter map --json</c> prints.</summary>
    public string ToJson()
    {
        var buffer = new ArrayBufferWriter<byte>(1024);
        MapJsonWriter.Write(buffer, this);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }
}
