using System.Globalization;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>Our description of a radar, and Infineon's settings.</summary>
public class SettingsTests : ScratchFolder
{
    private static readonly RadarDescription Ours = RadarFile.ReadDescription(PathOf("settings/radar.json"));

    [Fact]
    public void Our_JSON_gives_its_fields_and_they_give_units()
    {
        Assert.Equal(new() { CarrierHz = 10e9, PulseIntervalSeconds = 1e-3, CellSizeMetres = 15, FirstCellMetres = 1000, Antennas = [new(0), new(0.5, 0.25), new(1, 0, 0.5)] }, Ours);
        Assert.Equal(1037.5, Ours.RangeMetres(2.5));
        Assert.Equal(-1.499, Ours.RangeRate(0.1)!.Value, 3);
        Assert.Equal(1.499, Ours.RangeRate(0.1, beats: true)!.Value, 3);
        Assert.Null(new RadarDescription { CarrierHz = 1e9 }.RangeRate(0.1));
    }

    [Theory]
    [InlineData("""{"carrierHz": 77}""", "carrierHz is 77")]
    [InlineData("""{"carrier": 77e9}""", "no field 'carrier'")]
    [InlineData("""{"cellSizeMetres": "0,2"}""", "'0,2'")]
    [InlineData("""{"antennas": [0, 0.5]}""", "An antenna is an object")]
    [InlineData("""{"antennas": [{"delay": 60}]}""", "delay of an antenna")]
    [InlineData("""{"settings": "radar.json"}""", "a maker's own file")]
    [InlineData("{\n\"carrierHz\" 1}", "line 2")]
    [InlineData("carrier 77", "no radar description")]
    public void A_wrong_description_names_its_file_and_its_fault(string text, string fault) =>
        Assert.Matches($"radar.json: .*{fault}", Assert.Throws<RadarFileException>(() => RadarFile.ReadDescription(Save(text, "radar.json"))).Message);

    [Fact]
    public void The_description_follows_a_slice_of_antennas_and_pulses()
    {
        using var data = RadarFile.Open(Counting(false, 8, 3, 5), new() { Axes = "pulse,antenna,range", Slice = "::2,::-2", Radar = Ours });

        Assert.Equal(Ours with { PulseIntervalSeconds = 2e-3, Antennas = [new(1, 0, 0.25), new(0)], IsFmcw = false }, data.Radar);
    }

    [Fact]
    public void A_description_of_other_antennas_is_refused() =>
        Refused<ArgumentException>(Counting(false, 8, 4, 5), new() { Axes = "pulse,antenna,range", Radar = Ours }, "3 antennas, and the data has 4");

    [Theory]
    [InlineData(null, 0.07495)]
    [InlineData("...,64:", 0.1499)]
    public void Infineons_settings_are_found_beside_the_recording(string? slice, double cellSize)
    {
        using var data = RadarFile.Open(Infineon(16), new() { Slice = slice });

        Assert.Equal((16, 3, 60e9, 0.1, true), (data.Pulses, data.Radar!.Antennas.Count, data.Radar.CarrierHz, data.Radar.FrameIntervalSeconds, data.HasRealSamples));
        Assert.Equal(cellSize, data.Radar.CellSizeMetres!.Value, 1e-4);
        Assert.Equal(0.4997, data.Radar.RangeRate(0.1)!.Value, 4);
    }

    [Fact]
    public void Settings_of_another_recording_are_an_error_unless_the_axes_are_named()
    {
        Refused<RadarFileException>(Infineon(32), null, "config.json", "3 x 32 x 128");

        using var data = RadarFile.Open(Infineon(32), new() { Axes = "look,channel,channel,range", Compression = RangeCompression.Fft() });

        Assert.Equal((48, null), (data.Channels, data.Radar));
    }

    private string Infineon(int chirps)
    {
        Save(File.ReadAllText(PathOf("settings/infineon.json")).Replace("16", chirps.ToString(CultureInfo.InvariantCulture), StringComparison.Ordinal), "config.json");
        return Save(File.ReadAllBytes(PathOf("misread/RadarIfxAvian_00/radar.npy")), "radar.npy");
    }
}
