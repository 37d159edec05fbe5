using System.Text.Json;

namespace RadarClutter.Formats;

/// <summary>Reads the <c>.mmwave.json</c> that TI's mmWave Studio exports.</summary>
internal static class StudioJson
{
    public const string Section = "mmWaveDevices";

    public static bool Matches(JsonElement root) => root.Field(Section).IsGiven();

    public static RadarDescription Read(string path, JsonElement root)
    {
        var device = root.Items(Section) is [var only]
            ? only
            : throw new RadarFileException($"The settings describe {root.Items(Section).Length} devices, and only captures of one are read. Save a cascade's samples as .npy.");
        var (radio, link) = (device.Field("rfConfig"), device.Field("rawDataCaptureConfig"));
        if (radio.Text("waveformType") is { } waveform && !waveform.Contains("singleFrame", StringComparison.OrdinalIgnoreCase) && !waveform.Contains("legacy", StringComparison.OrdinalIgnoreCase))
        {
            throw new RadarFileException($"The waveformType is {Wording.Quote(waveform)}, and only plain frames are read.");
        }

        if (link.Field("rlDevDataPathCfg_t").Whole("transferFmtPkt0", 0) is not (null or 1))
        {
            throw new RadarFileException("The transferFmtPkt0 puts other data among the samples. Capture again with ADC data only.");
        }

        var (frame, converter, order) = (radio.Field("rlFrameCfg_t"), radio.Field("rlAdcOutCfg_t").Field("fmt"), link.Field("rlDevDataFmtCfg_t"));
        return new TiSettings(
            Whole(radio.Field("rlChanCfg_t"), "rxChannelEn", 1, 15),
            [.. radio.Items("rlProfiles").Select(profile => Profile(profile.Field("rlProfileCfg_t")))],
            [.. radio.Items("rlChirps").Select(chirps => Chirps(chirps.Field("rlChirpCfg_t")))],
            new(Chirp(frame, "chirpStartIdx"), Chirp(frame, "chirpEndIdx"), Whole(frame, "numLoops", 1, ushort.MaxValue), frame.Whole("numFrames", 0) ?? 0, frame.Number("framePeriodicity_msec") ?? 0),
            new(
                12 + (2 * (int)Whole(converter, "b2AdcBits", 0, 2)),
                Whole(converter, "b2AdcOutFmt", 0, 3) is 0 or 3,
                Whole(order, "iqSwapSel", 0, 1) == 1,
                Whole(order, "chInterleave", 0, 1) == 0,
                link.Field("rlDevLaneEnable_t").Whole("laneEn", 1, 15)))
            .Describe(path);
    }

    private static TiProfile Profile(JsonElement profile) => new(
        Whole(profile, "profileId", 0, 3),
        Number(profile, "startFreqConst_GHz"),
        Number(profile, "idleTimeConst_usec"),
        Number(profile, "adcStartTimeConst_usec"),
        Number(profile, "rampEndTime_usec"),
        Number(profile, "freqSlopeConst_MHz_usec"),
        Whole(profile, "numAdcSamples", 2, TiSettings.MostSamples),
        Number(profile, "digOutSampleRate"));

    private static TiChirps Chirps(JsonElement chirps) => new(
        Chirp(chirps, "chirpStartIdx"),
        Chirp(chirps, "chirpEndIdx"),
        Whole(chirps, "profileId", 0, 3),
        Whole(chirps, "txEnable", 0, 15),
        Array.Exists(["startFreqVar_MHz", "freqSlopeVar_KHz_usec", "idleTimeVar_usec", "adcStartTimeVar_usec"], name => chirps.Number(name) is not (null or 0)));

    private static long Chirp(JsonElement parent, string name) => Whole(parent, name, 0, TiSettings.LastChirp);

    private static long Whole(JsonElement parent, string name, long least, long most) => parent.Whole(name, least, most) ?? throw Missing(name);

    private static double Number(JsonElement parent, string name) => parent.Number(name) ?? throw Missing(name);

    private static RadarFileException Missing(string name) => new($"The settings have no {name}. Export them from mmWave Studio again, after the sensor is configured.");
}
