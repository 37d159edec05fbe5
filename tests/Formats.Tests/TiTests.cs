using System.Numerics;
using System.Runtime.InteropServices;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>TI's settings, and captures that are put together here word by word. Sample n of sweep s is 8s + n - (8s + n)i.</summary>
public class TiTests : ScratchFolder
{
    private static readonly string Commands = File.ReadAllText(PathOf("settings/sdk.cfg"));

    [Fact]
    public void The_commands_give_the_units_and_the_turns_of_the_transmitters()
    {
        var radar = Settings(Commands);

        Assert.Equal(60.4e9, radar.CarrierHz!.Value, 1.0);
        Assert.Equal(150e-6, radar.PulseIntervalSeconds!.Value, 12);
        Assert.Equal(0.7495, radar.CellSizeMetres!.Value, 4);
        Assert.Equal(0.0405, radar.FrameIntervalSeconds!.Value, 12);
        Assert.Equal([new(1.5), new(2, 0, 1 / 3.0), new(1, 0.5, 2 / 3.0)], [radar.Antennas[3], radar.Antennas[4], radar.Antennas[8]]);
    }

    [Theory]
    [InlineData("0 1 1 1", true)]
    [InlineData("0 0 1 1", false)]
    public void Two_lanes_hold_two_samples_in_four_words(string buffer, bool qFirst)
    {
        var sign = qFirst ? -1 : 1;
        var words = Enumerable.Range(0, 2 * 48 * 4).SelectMany(pair => new[] { 2 * pair, (2 * pair) + 1, -2 * pair, (-2 * pair) - 1 }).Select(word => sign * word);

        HoldsCountingFrames(Capture(words), Settings(Commands.Replace("0 1 1 1", buffer, StringComparison.Ordinal)), frames: 2, pulses: 4, antennas: 12);
    }

    [Fact]
    public void Four_lanes_interleave_the_receivers_and_pad_with_zeros()
    {
        var words = from chirp in Enumerable.Range(0, 12)
                    from sample in Enumerable.Range(0, 8)
                    let first = (16 * chirp) + sample
                    from word in new[] { first, first + 8, 0, 0, -first, -first - 8, 0, 0 }
                    select word;

        HoldsCountingFrames(Capture(words), RadarFile.ReadDescription(PathOf("settings/studio.json")), frames: 3, pulses: 4, antennas: 2);
    }

    [Fact]
    public void Real_samples_of_12_bits_get_their_sign()
    {
        var radar = Settings(Commands.Replace("adcCfg 2 1", "adcCfg 0 0", StringComparison.Ordinal));
        using var data = RadarFile.Open(Capture(Enumerable.Range(-100, 384).Select(word => word & 0xFFF)), new() { Radar = radar });

        Assert.Equal(Enumerable.Range(-100, 384).Select(word => new Complex(word, 0)), Frame(data, 0));
    }

    [Fact]
    public void A_capture_that_keeps_its_packets_gets_zeros_for_a_lost_one()
    {
        var whole = File.ReadAllBytes(PathOf("misread/dca-2lane.bin"));
        var packets = whole.Chunk(1456).Select((data, i) => (byte[])[.. BitConverter.GetBytes(i + 1), .. BitConverter.GetBytes(data.Length), .. BitConverter.GetBytes(1456L * i)[..6], .. data]);
        var options = new ReadOptions { Radar = RadarFile.ReadDescription(PathOf("misread/dca-2lane.cfg")) };
        using var data = RadarFile.Open(Save([.. packets.Where((_, i) => i != 5).SelectMany(packet => packet)], "adc_Raw_0.bin"), options);
        whole.AsSpan(5 * 1456, 1456).Clear();

        data.ReadLook(0, data.Cells, out var warnings);

        Assert.Equal(Read(Save(whole), options), data.Looks.SelectMany(Fixtures.Samples));
        Assert.Contains("364 samples are zeros", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void The_parts_of_a_long_capture_are_joined_by_naming_their_folder()
    {
        var options = new ReadOptions { Radar = RadarFile.ReadDescription(PathOf("misread/dca-2lane.cfg")) };
        foreach (var (index, part) in File.ReadAllBytes(PathOf("misread/dca-2lane.bin")).Chunk(6000).Index())
        {
            Save(part, $"adc_data_{index}.bin");
        }

        Assert.Equal(Read(PathOf("misread/dca-2lane.bin")), Read(Folder, options));
    }

    [Fact]
    public void Our_JSON_places_the_antennas_of_another_board_and_keeps_their_delays()
    {
        Assert.Empty(Settings("% xWR68xx_AOP\n" + Commands).Antennas);
        var places = string.Join(',', Enumerable.Range(0, 12).Select(x => $$"""{"x": {{x}}}"""));
        var radar = RadarFile.ReadDescription(Save($$"""{"settings": "sensor.cfg", "antennas": [{{places}}]}""", "board.json"));

        using var data = RadarFile.Open(Capture(Enumerable.Range(-384, 768)), new() { Radar = radar });

        Assert.Equal(new(11, 0, 2 / 3.0), data.Radar!.Antennas[11]);
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("chirpCfg 2 2 0", "chirpCfg 2 2 1", "several profiles")]
    [InlineData("chirpCfg 2 2", "chirpCfg 3 3", "chirp 2")]
    [InlineData("-1 0 1 0", "-1 1 1 0", "Line 12 puts headers")]
    [InlineData("Mode 1", "Mode 3", "advanced frames")]
    [InlineData("40.5", "40,5", "Line 11 has '40,5'")]
    [InlineData("2000 0 0 30", "2000", "Line 7 gives profileCfg 11 values")]
    [InlineData("frameCfg", "% frameCfg", "no line frameCfg")]
    public void Settings_that_would_be_misread_are_refused(string sound, string wrong, string cause) =>
        Assert.Matches($"sensor.cfg: .*{cause}", Assert.Throws<RadarFileException>(() => Settings(Commands.Replace(sound, wrong, StringComparison.Ordinal))).Message);

    [Fact]
    public void A_capture_of_another_length_than_its_settings_say_is_noticed()
    {
        var options = new ReadOptions { Radar = RadarFile.ReadDescription(PathOf("settings/studio.json")) };
        Refused<RadarFileException>(Capture(Enumerable.Range(-100, 255)), options, "studio.json", "3 frames of 512 bytes", "truncated");
        Refused<RadarFileException>(Capture(Enumerable.Range(-100, 800)), options, "not its settings");

        using var data = RadarFile.Open(Capture(Enumerable.Range(-20, 600)), options);

        Assert.Contains("2 whole frames", Assert.Single(data.Warnings), StringComparison.Ordinal);
    }

    private static Complex[] Frame(RadarData data, int index)
    {
        var frame = new Complex[data.Channels * data.SamplesPerPulse];
        data.ReadFrame(index, frame);
        return frame;
    }

    private static void HoldsCountingFrames(string path, RadarDescription radar, int frames, int pulses, int antennas)
    {
        using var data = RadarFile.Open(path, new() { Radar = radar });

        Assert.Equal((frames, pulses, antennas), (data.LookCount, data.Pulses, data.Antennas));
        Assert.Equal(Enumerable.Range(0, frames * pulses * antennas * 8).Select(k => new Complex(k, -k)), Enumerable.Range(0, frames).SelectMany(index => Frame(data, index)));
    }

    private RadarDescription Settings(string commands) => RadarFile.ReadDescription(Save(commands, "sensor.cfg"));

    private string Capture(IEnumerable<int> words) => Save(MemoryMarshal.AsBytes(words.Select(word => (short)word).ToArray().AsSpan()), "adc_data.bin");
}
