using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>Simulated files that are easy to read wrongly. Each holds clutter with one edge, at cell 40 unless a test says otherwise.</summary>
public class MisreadTests
{
    [Theory]
    [InlineData("nested/all.h5", "day2/iq", null, 1)]
    [InlineData("nested/all.h5", null, null, 1)]
    [InlineData("links-to-cut.h5", "iq", null, 1)]
    [InlineData("alias.h5", null, null, 1)]
    [InlineData("alias.h5", "frame", null, 1)]
    [InlineData("alias.h5", "session/frame", null, 1)]
    [InlineData("plain-scale.h5", null, null, 1)]
    [InlineData("valid-range.nc", null, "channel,range,iq", 1)]
    [InlineData("twos-complement.npy", null, "channel,range,iq", 1, "signed numbers")]
    [InlineData("prealloc-stack.h5", "HH+VV", "look,channel,range", 3, "Only 2 x 3 x 4 x 128")]
    [InlineData("prealloc-chunk.h5", null, "look,channel,range", 3, "Only 3 x 8 x 128")]
    [InlineData("frames.h5", "frames", null, 3)]
    [InlineData("frames.h5", null, null, 3)]
    [InlineData("folder", null, null, 3)]
    [InlineData("envi.slc", null, "channel,range", 1)]
    [InlineData("envi.slc.hdr", null, "channel,range", 1)]
    [InlineData("slc.tif", null, "channel,range", 1)]
    public void Every_look_has_its_edge(string file, string? variable, string? axes, int looks, string? warning = null)
    {
        using var data = Open(file, new() { Variable = variable, Axes = axes });

        Assert.Equal(Enumerable.Repeat("40", looks), data.Looks.Select(Edges));
        Assert.Equal(warning is null ? 0 : 1, data.Warnings.Count);
        Assert.All(data.Warnings, found => Assert.Contains(warning!, found, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("gap.sigmf-meta", null, "-1,8,128", "50 lost samples before sample 1024")]
    [InlineData("two.sigmf-meta", null, "-1,8,128", "--shape -1,8,128,2")]
    [InlineData("real12.bin", "ru16_le", "-1,48,128", "the signed type")]
    [InlineData("big-endian.slc", "cf32_le", "-1,8,128", "--dtype cf32_be")]
    [InlineData("iq.wav", "ci16_be", "-1,8,128", "--dtype ci16_le", 44)]
    [InlineData("dca-2lane.bin", "ci16_le", "-1,64,128", "--radar")]
    public void Raw_options_that_misread_a_file_get_a_warning(string file, string? type, string shape, string phrase, int offset = 0)
    {
        using var data = Open(file, new() { DataType = type, Shape = shape, Offset = offset, Axes = "look,channel,range", Compression = RangeCompression.Fft() });

        Assert.Contains(phrase, Assert.Single(data.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("two.sigmf-meta", null, "-1,8,128,2", "look,channel,range,channel")]
    [InlineData("big-endian.slc", "cf32_be", "-1,128", "channel,range")]
    [InlineData("iq.wav", "ci16_le", "-1,8,128", "look,channel,range")]
    [InlineData("iq.wav", null, "-1,8,128", "look,channel,range")]
    public void The_advised_options_read_it_rightly(string file, string? type, string shape, string axes)
    {
        using var data = Open(file, new() { DataType = type, Shape = shape, Axes = axes });

        Assert.Empty(data.Warnings);
        Assert.All(data.Looks, look => Assert.Equal("40", Edges(look)));
    }

    [Theory]
    [InlineData("missing/all.h5", null, "'run2/data.h5', which is missing")]
    [InlineData("links-to-cut.h5", "other", "'cut.h5', which cannot be read. The file is truncated")]
    [InlineData("virtual.h5", null, "virtual dataset")]
    [InlineData("dca-2lane.cfg", null, "give this file with --radar")]
    [InlineData("RadarIfxAvian_00/config.json", null, "give this file with --radar")]
    public void A_file_without_the_samples_says_why(string file, string? variable, string cause) =>
        Refused<RadarFileException>(PathOf($"misread/{file}"), new() { Variable = variable }, cause);

    [Fact]
    public void A_header_is_never_read_as_samples()
    {
        Refused<ArgumentException>(PathOf("misread/slc.tif"), new() { DataType = "ci16_le", Shape = "-1,128" }, "TIFF");
        Refused<ArgumentException>(PathOf("misread/iq.wav"), new() { DataType = "cf32_le", Shape = "-1,128" }, "WAV", "complex int16");
    }

    [Fact]
    public void Plain_HDF5_has_its_fill_values_masked_and_its_scales_applied()
    {
        using var filled = Open("plain-fill.h5", new() { Axes = "channel,range,iq" });
        using var scaled = Open("plain-scale.h5", new());

        Assert.Equal(Enumerable.Range(0, 128).Select(cell => cell >= 110), filled.ReadLook(0).PowersDb().Select(double.IsNaN));
        Assert.Equal([3.1, 23.0], new ClutterMapper().Map(scaled.ReadLook(0)).Regions.Select(region => region.PowerDb), (a, b) => Math.Abs(a - b) < 0.06);
    }

    [Fact]
    public void Dimension_scales_alone_bring_no_default_fill() =>
        Assert.Contains(Read(PathOf("misread/scales-clip.h5"), new() { Variable = "iq", Axes = "channel,range,iq" }), sample => sample.Real == -32767 || sample.Imaginary == -32767);

    [Theory]
    [InlineData("acconeer-like.h5", "1 pulse x 1 antenna x 74 cells, 113 frames")]
    [InlineData("RadarIfxAvian_00", "16 pulses x 3 antennas x 65 cells, 2 frames, after a range FFT of real samples with a Hann taper")]
    [InlineData("dca-2lane.bin", "16 pulses x 4 antennas x 128 cells, 2 frames, after a range FFT with a Hann taper")]
    public void A_makers_recording_opens_by_its_name(string file, string description)
    {
        using var data = Open(file, new());

        Assert.Equal(description, data.Description);
        Assert.Empty(data.Warnings);
    }

    [Fact]
    public void A_capture_of_two_lanes_gives_the_samples_that_were_sent() =>
        Assert.Equal(
            Read(PathOf("misread/dca-truth.npy"), new() { Axes = "look,pulse,antenna,range", Compression = RangeCompression.Fft() }),
            Read(PathOf("misread/dca-2lane.bin"), new() { Radar = RadarFile.ReadDescription(PathOf("misread/dca-2lane.cfg")) }));

    private static RadarData Open(string file, ReadOptions options) => RadarFile.Open(PathOf($"misread/{file}"), options);

    private static string Edges(RangeProfile look) => string.Join(',', new ClutterMapper().Map(look).Regions.Skip(1).Select(region => region.Cells.Start));
}
