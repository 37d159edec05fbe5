using System.Text.Json;
using System.Text.RegularExpressions;

namespace RadarClutter.Formats;

/// <summary>Knows the HDF5 files of Acconeer's Exploration Tool for the A121, whose frames are sweeps x range.</summary>
internal static partial class AcconeerRecord
{
    /// <summary>The array with its axes, and with its ranges where one subsweep spaces them evenly. <paramref name="textAt"/> reads a dataset of text.</summary>
    public static StoredArray Described(StoredArray array, Func<string, string?> textAt)
    {
        if (array is not { IsComplex: true, Shape.Length: 3 } || Frames().Match(array.Name) is not { Success: true } name)
        {
            return array;
        }

        var (session, group, entry) = (name.Groups[1].Value, name.Groups[2].Value, name.Groups[3].Value);
        var (settings, metadata) = (textAt($"{session}/session_config") ?? textAt("session_config"), textAt($"{session}/group_{group}/entry_{entry}/metadata"));
        array = array with { DeclaredAxes = "look,pulse,range" };
        try
        {
            return settings is null || metadata is null ? array : array with
            {
                Radar = JsonFields.Read(metadata, "The metadata", "", found => JsonFields.Read(settings, "The session_config", "", root => Radar(root, Index(group), Index(entry), found))),
            };
        }
        catch (Exception error) when (error is RadarFileException or ArgumentOutOfRangeException)
        {
            return array with { Warnings = [$"The recording's settings are not read, so the results have no units. {error.Message}"] };
        }
    }

    private static int Index(string digits) => int.Parse(digits, System.Globalization.CultureInfo.InvariantCulture);

    private static RadarDescription Radar(JsonElement session, int group, int entry, JsonElement metadata)
    {
        var sensors = session.Items("groups").ElementAtOrDefault(group);
        var sensor = sensors.ValueKind == JsonValueKind.Object ? sensors.EnumerateObject().ElementAtOrDefault(entry).Value : default;
        var (points, step) = (sensor.Items("subsweeps") is [var only] ? only : default, metadata.Number("base_step_length_m"));
        var radar = new RadarDescription
        {
            CellSizeMetres = step * points.Number("step_length"),
            FirstCellMetres = step * points.Number("start_point") ?? 0,
            FrameIntervalSeconds = 1 / (sensor.Number("frame_rate") ?? session.Number("update_rate")),
        };
        radar.ToCore();
        return radar;
    }

    [GeneratedRegex("^(session|sessions/session_[0-9]+)/group_([0-9]{1,4})/entry_([0-9]{1,4})/result/frame$")]
    private static partial Regex Frames();
}
