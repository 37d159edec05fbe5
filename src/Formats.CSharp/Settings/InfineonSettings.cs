using System.Text.Json;

namespace RadarClutter.Formats;

/// <summary>The <c>config.json</c> that Infineon's recorder leaves beside <c>radar.npy</c>, which is frames x antennas x chirps x real samples.</summary>
internal static class InfineonSettings
{
    public const string FileName = "config.json";
    public const string Section = "fmcw_single_shape";
    public const string Axes = "look,antenna,pulse,range";

    /// <summary>The middle of the converter's 12 bits.</summary>
    public const double Zero = 2048;

    /// <summary>Receivers 1 to 3 of the BGT60TR13C, which form an L with the third at its corner.</summary>
    private static readonly Antenna[] Receivers = [new(0.5), new(0, 0.5), new(0)];

    public static bool Matches(JsonElement root) => Chirp(root).IsGiven();

    /// <summary>Whether an array is of the recorder's kind, whatever its sizes.</summary>
    public static bool CouldDescribe(StoredArray array) => array is { IsComplex: false, Shape.Length: 4 };

    public static RadarDescription Read(string path, JsonElement root)
    {
        var chirp = Chirp(root);
        long Count(string name) => chirp.Whole(name, 1) ?? throw new RadarFileException($"Its {Section} has no {name}.");
        var receivers = Array.ConvertAll(chirp.Items("rx_antennas"), receiver => JsonFields.Parsed(receiver.ToString()) is { } number ? Array.IndexOf([1m, 2m, 3m], number) : -1);
        var turns = "tdm".Equals(chirp.Text("mimo_mode"), StringComparison.OrdinalIgnoreCase) ? Math.Max(1, chirp.Items("tx_antennas").Length) : 1;
        var (start, end) = (chirp.Number("start_frequency_Hz") ?? chirp.Number("lower_frequency_Hz"), chirp.Number("end_frequency_Hz") ?? chirp.Number("upper_frequency_Hz"));
        return new()
        {
            CarrierHz = (start + end) / 2,
            CellSizeMetres = end - start is { } band ? SettingsFile.CellSize(band) : null,
            PulseIntervalSeconds = turns * chirp.Number("chirp_repetition_time_s"),
            FrameIntervalSeconds = chirp.Number("frame_repetition_time_s"),
            IsFmcw = !(end < start),
            Antennas = turns == 1 && receivers.Length > 1 && !receivers.Contains(-1) ? [.. receivers.Order().Select(index => Receivers[index])] : [],
            Capture = new Capture(
                path,
                Count("num_chirps_per_frame"),
                receivers.Length > 0 ? turns * receivers.Length : throw new RadarFileException($"Its {Section} has no rx_antennas."),
                Count("num_samples_per_chirp"))
            {
                Delays = [.. Enumerable.Range(0, Math.Min(turns * receivers.Length, ReadLimits.Antennas)).Select(antenna => (double)(antenna / receivers.Length) / turns)],
            },
        };
    }

    private static JsonElement Chirp(JsonElement root) => root.Field("device_config").Field(Section);
}
