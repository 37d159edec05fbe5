using System.Text.Json;

namespace RadarClutter.Formats;

/// <summary>Our own description of a radar. A field that is not known is an error, since a misspelt one would change the results quietly.</summary>
internal static class RadarJson
{
    private static readonly string[] Fields =
        ["carrierHz", "pulseIntervalSeconds", "cellSizeMetres", "firstCellMetres", "antennas", "frameIntervalSeconds", "rowSpacingMetres", "isFmcw", "settings", "comment"];

    /// <summary>Its fields override those of the maker's <c>settings</c> that it names, which <paramref name="load"/> reads.</summary>
    public static RadarDescription Read(JsonElement root, Func<string, RadarDescription> load)
    {
        CheckFields(root, "A radar description", Fields);
        var maker = root.Text("settings") is { } name ? load(name) : new();
        var antennas = root.Items("antennas");
        Antenna Place(JsonElement antenna, int index)
        {
            CheckFields(antenna, "An antenna", ["x", "y", "delay", "comment"]);
            return new(antenna.Number("x") ?? 0, antenna.Number("y") ?? 0, antenna.Number("delay") ?? (maker.Capture as Capture)?.Delays.ElementAtOrDefault(index) ?? 0);
        }

        var placed = root.Field("antennas").IsGiven();
        return new()
        {
            CarrierHz = root.Number("carrierHz") ?? maker.CarrierHz,
            PulseIntervalSeconds = root.Number("pulseIntervalSeconds") ?? maker.PulseIntervalSeconds,
            CellSizeMetres = root.Number("cellSizeMetres") ?? maker.CellSizeMetres,
            FirstCellMetres = root.Number("firstCellMetres") ?? maker.FirstCellMetres,
            Antennas = placed ? [.. antennas.Select(Place)] : maker.Antennas,
            FrameIntervalSeconds = root.Number("frameIntervalSeconds") ?? maker.FrameIntervalSeconds,
            RowSpacingMetres = root.Number("rowSpacingMetres"),
            IsFmcw = root.Text("isFmcw") is not { } text ? maker.IsFmcw
                : bool.TryParse(text, out var fmcw) ? fmcw
                : throw new RadarFileException($"The isFmcw is {Wording.Quote(text)}. It must be true or false."),
            Capture = placed && maker.Capture is Capture capture ? capture with { Warnings = [] } : maker.Capture,
        };
    }

    private static void CheckFields(JsonElement value, string subject, string[] known)
    {
        var fault = value.ValueKind != JsonValueKind.Object ? $"is an object in braces, and this is {Wording.Quote(value.ToString())}"
            : value.EnumerateObject().Select(field => field.Name.Trim()).FirstOrDefault(name => !known.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } odd ? $"has no field {Wording.Quote(odd)}"
            : null;
        if (fault is not null)
        {
            throw new RadarFileException($"{subject} {fault}. Its fields are {string.Join(", ", known)}.");
        }
    }
}
