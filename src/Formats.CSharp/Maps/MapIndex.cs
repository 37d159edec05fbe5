using System.Text.Json;

namespace RadarClutter.Formats;

/// <summary>Where each look's entry lies in a map file. One pass finds them, whatever the spacing and the order of the fields.</summary>
internal sealed class MapIndex
{
    private const int LongestToken = 1 << 16;

    private string? section;
    private bool isMap;
    private long? version;
    private bool numberFollows;
    private int? look;
    private long start;
    private string? fault;

    private MapIndex()
    {
    }

    /// <summary>The looks' numbers in the file's order.</summary>
    public List<int> Looks { get; } = [];

    public Dictionary<int, (long Start, int Length)> Entries { get; } = [];

    /// <exception cref="RadarFileException">The file is no map, or one of a newer version.</exception>
    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    public static MapIndex Of(Stream stream)
    {
        var index = new MapIndex();
        try
        {
            index.Scan(stream);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            index.fault = $"Its JSON breaks off or is malformed{(error is JsonException { LineNumber: { } line } ? $" in line {line + 1}" : "")}.";
        }

        // A newer file may be laid out in any way, so its version is judged before its faults.
        return index switch
        {
            { version: > MapNames.Version } => throw new RadarFileException(
                $"The map has format version {index.version}, and this release reads up to version {MapNames.Version}. Update RadarClutter, or map the data again."),
            { isMap: false } => throw new RadarFileException("This is not a map file. Make one with 'clutter map --out'."),
            { fault: { } fault } => throw new InvalidDataException(fault),
            { version: not MapNames.Version } => throw new InvalidDataException("It has no valid formatVersion."),
            { Looks.Count: 0 } => throw new InvalidDataException("It holds no look."),
            _ => index,
        };
    }

    private void Scan(Stream stream)
    {
        var buffer = new byte[LongestToken];
        var filled = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        var (used, offset, state) = (buffer.AsSpan().StartsWith("\uFEFF"u8) ? 3 : 0, 0L, default(JsonReaderState));
        while (true)
        {
            var last = filled < buffer.Length;
            var reader = new Utf8JsonReader(buffer.AsSpan(used..filled), last, state);
            while (reader.Read())
            {
                See(ref reader, offset + used + reader.TokenStartIndex);
            }

            if (last)
            {
                return;
            }

            used += reader.BytesConsumed > 0 ? (int)reader.BytesConsumed : throw new JsonException();
            buffer.AsSpan(used).CopyTo(buffer);
            filled = buffer.Length - used + stream.ReadAtLeast(buffer.AsSpan(buffer.Length - used), used, throwOnEndOfStream: false);
            (used, offset, state) = (0, offset + used, reader.CurrentState);
        }
    }

    private void See(ref Utf8JsonReader token, long position)
    {
        switch (token.CurrentDepth, token.TokenType, section)
        {
            case (1, JsonTokenType.PropertyName, _):
                section = token.GetString();
                break;
            case (1, JsonTokenType.String, "format"):
                isMap = token.ValueTextEquals(MapNames.Format);
                break;
            case (1, JsonTokenType.Number, "formatVersion"):
                version = token.TryGetInt64(out var given) ? given : null;
                break;
            case (2, JsonTokenType.StartObject, "looks"):
                (start, look) = (position, null);
                break;
            case (3, JsonTokenType.PropertyName, "looks"):
                numberFollows = token.ValueTextEquals("look"u8);
                break;
            case (3, JsonTokenType.Number, "looks") when numberFollows:
                look = token.TryGetInt32(out var number) ? number : null;
                break;
            case (2, JsonTokenType.EndObject, "looks"):
                Add(position + 1 - start);
                break;
        }
    }

    private void Add(long length)
    {
        if (look is { } number && Entries.TryAdd(number, (start, ReadLimits.CheckWhole(length))))
        {
            Looks.Add(number);
        }
        else
        {
            fault ??= look is null ? "A look has no number." : $"Look {look} stands twice.";
        }
    }
}
