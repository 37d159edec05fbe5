using System.Numerics;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>The axes of frames and of images.</summary>
public class FrameTests : ScratchFolder
{
    [Theory]
    [InlineData(false, "look,pulse,antenna,range")]
    [InlineData(false, "look,antenna,pulse,range")]
    [InlineData(true, "range,antenna,look,pulse")]
    [InlineData(false, "channel,range,pulse,look")]
    public void A_frame_has_the_pulse_slowest_whatever_the_order_in_the_file(bool fortran, string axes)
    {
        var names = axes.Replace("channel", "antenna", StringComparison.Ordinal).Split(',');
        var shape = Array.ConvertAll(names, name => name switch { "look" => 2, "pulse" => 5, "antenna" => 3, _ => 7 });
        int Stride(string name) => (fortran ? shape[..names.IndexOf(name)] : shape[(names.IndexOf(name) + 1)..]).Aggregate(1, (a, b) => a * b);
        using var data = RadarFile.Open(Counting(fortran, shape), new() { Axes = axes });
        var frame = new Complex[5 * 3 * 7];

        data.ReadFrame(1, frame);

        Assert.Equal((5, 3, 7, "5 pulses x 3 antennas x 7 cells, 2 frames"), (data.Pulses, data.Antennas, data.SamplesPerPulse, data.Description));
        Assert.All(frame.Index(), sample =>
        {
            var stored = Stride("look") + (sample.Index / 21 * Stride("pulse")) + (sample.Index / 7 % 3 * Stride("antenna")) + (sample.Index % 7 * Stride("range"));
            Assert.Equal(new(stored, -stored), sample.Item);
            Assert.Equal(sample.Item, data.ReadLook(1).Snapshot(sample.Index % 7)[sample.Index / 7]);
        });
    }

    [Fact]
    public void A_frame_is_read_before_compression_and_beyond_the_limit_of_channels()
    {
        using var data = RadarFile.Open(Counting(false, 512, 8, 20), new() { Axes = "pulse,antenna,range", Compression = RangeCompression.Fft() });
        var frame = new Complex[512 * 8 * 20];

        data.ReadFrame(0, frame);

        Assert.Equal(Enumerable.Range(0, frame.Length).Select(k => new Complex(k, -k)), frame);
        Assert.Throws<ArgumentOutOfRangeException>(() => data.ReadFrame(0, frame.AsSpan(1)));
    }

    [Theory]
    [InlineData("pulse,antenna,range")]
    [InlineData("antenna,pulse,range")]
    public void Too_many_pulses_or_antennas_are_refused_with_a_remedy(string axes) =>
        Refused<RadarFileException>(Counting(false, 1025, 2, 3), new() { Axes = axes }, "1024 pulses, 256 antennas", "--dwell");

    [Fact]
    public void Dwells_cut_the_pulses_of_a_long_run_into_frames()
    {
        using var data = RadarFile.Open(Counting(false, 2048, 20, 3), new() { Axes = "pulse,antenna,range", Dwell = 16 });

        Assert.Equal("16 pulses x 20 antennas x 3 cells, 128 frames", data.Description);
    }

    [Theory]
    [InlineData(false, "azimuth,range", null, false, new[] { 12, 700 })]
    [InlineData(true, "azimuth,range", "1:,2:", false, new[] { 12, 9 })]
    [InlineData(false, "azimuth,azimuth,range", null, true, new[] { 4, 3, 9 })]
    [InlineData(false, "azimuth,channel,azimuth,range", null, false, new[] { 4, 2, 3, 9 })]
    public void A_tile_holds_the_same_samples_as_its_rows(bool fortran, string axes, string? slice, bool blank, int[] shape)
    {
        using var data = RadarFile.Open(Counting(fortran, shape), new() { Axes = axes, Slice = slice, BlankInvalid = blank });
        var tile = new Complex[8 * 5 * data.Channels];

        data.ReadRows(2, 8, new(3, 8), tile);

        Assert.True(data.IsImage);
        Assert.Equal(Enumerable.Range(2, 8).SelectMany(row => Enumerable.Range(3, 5).SelectMany(cell => data.ReadLook(row).Snapshot(cell).ToArray())), tile);
    }

    [Fact]
    public void One_image_of_a_stack_is_taken_by_a_slice_and_keeps_its_row_numbers()
    {
        var path = Counting(false, 3, 4, 5);
        Refused<ArgumentException>(path, new() { Axes = "look,azimuth,range" }, "--slice");

        using var data = RadarFile.Open(path, new() { Axes = "look,azimuth,range", Slice = "2,1:" });

        Assert.Equal(("an image of 3 rows x 5 cells", 1, 45.0), (data.Description, data.LookNumber(0), data.ReadLook(0).Snapshot(0)[0].Real));
    }
}
