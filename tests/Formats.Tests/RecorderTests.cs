using System.Numerics;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>The images and recordings that scripts/make_recordings.py wrote, and folders of frames.</summary>
public class RecorderTests : ScratchFolder
{
    [Theory]
    [InlineData("rows.tif", 1)]
    [InlineData("big-endian.tif", 1)]
    [InlineData("bigtiff-tiles.tif", 1)]
    [InlineData("lzw.tif", 1)]
    [InlineData("deflate-planes.tif", 2)]
    [InlineData("deflate-tiles.tif", 2)]
    [InlineData("source.slc", 2)]
    [InlineData("bil.img", 2)]
    [InlineData("bip.hdr", 2)]
    public void An_image_opens_by_its_name_with_the_pixels_that_GDAL_wrote(string file, int bands)
    {
        using var data = RadarFile.Open(PathOf($"recordings/{file}"));
        var tile = new Complex[30 * 40 * bands];

        data.ReadRows(7, 30, new(10, 50), tile);

        Assert.Equal((true, 37), (data.IsImage, data.LookCount));
        Assert.Equal(tile.Select((_, i) => Pixel(i % bands, 7 + (i / bands / 40), 10 + (i / bands % 40))), tile);
    }

    [Theory]
    [InlineData("float.wav")]
    [InlineData("int32.wav")]
    [InlineData("int24.wav")]
    public void The_channels_of_a_stereo_WAV_are_I_and_Q(string file) =>
        Assert.Equal(Enumerable.Range(0, 200).Select(i => Pixel(0, i / 50, i % 50)), Read(PathOf($"recordings/{file}")));

    [Fact]
    public void A_WAV_whose_length_was_never_filled_in_is_read_to_its_end()
    {
        var content = File.ReadAllBytes(PathOf("recordings/int32.wav"));
        content.AsSpan(40, 4).Clear();

        using var data = RadarFile.Open(Save(content.AsSpan(..^3)));

        Assert.Equal(199, data.Cells.Length);
        Assert.Contains("no length", Assert.Single(data.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("rows.tif")]
    [InlineData("deflate-tiles.tif")]
    [InlineData("int24.wav")]
    [InlineData("bil.img")]
    public void A_file_that_lacks_its_end_is_named_and_called_truncated(string file)
    {
        Save(File.ReadAllBytes(PathOf("recordings/bil.hdr")), "bil.hdr");

        Refused<RadarFileException>(Save(File.ReadAllBytes(PathOf($"recordings/{file}")).AsSpan(..^9), file), null, file, "truncated");
    }

    [Fact]
    public void Another_compression_is_refused_with_the_way_to_convert_it() => Refused<RadarFileException>(PathOf("recordings/packbits.tif"), null, "gdal_translate");

    [Fact]
    public void An_A121_record_has_its_axes_and_its_ranges()
    {
        using var data = RadarFile.Open(PathOf("recordings/a121.h5"));

        Assert.Equal(("8 pulses x 1 antenna x 50 cells, 2 frames", Pixel(1, 3, 9)), (data.Description, data.ReadLook(1).Snapshot(9)[3]));
        Assert.Equal(0.3, data.Radar!.RangeMetres(10)!.Value, 12);
        Assert.Equal(0.05, data.Radar.FrameIntervalSeconds);
    }

    [Fact]
    public void A_folder_is_read_in_natural_order_on_many_threads()
    {
        for (var frame = 0; frame < 40; frame++)
        {
            Save($"{frame}+1i,2-2i,3\n-4,5,6i\n", $"run7_frame{frame}.csv");
        }

        Save("{}", "notes.json");
        Save("1+1i,2\n", "calibration.csv");
        using var data = RadarFile.Open(Folder);

        Assert.Equal(Enumerable.Range(0, 40), ParallelLooks.Run(data.LookCount, look => (int)data.ReadLook(look).Snapshot(0)[0].Real, 4));
        Assert.Contains("leaves out 1 other file", Assert.Single(data.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_frame_of_another_shape_fails_alone_and_names_its_file()
    {
        File.Move(Counting(false, 2, 5), Path.Join(Folder, "1.npy"));
        File.Move(Counting(false, 2, 6), Path.Join(Folder, "2.npy"));
        File.Move(Counting(false, 2, 5), Path.Join(Folder, "3.npy"));
        using var data = RadarFile.Open(Folder);

        Assert.Contains("2.npy: The array (2 x 6", Assert.Throws<RadarFileException>(() => data.ReadLook(1)).Message, StringComparison.Ordinal);
        Assert.Equal(data.ReadLook(0).Samples(), data.ReadLook(2).Samples());
    }

    [Fact]
    public void A_folder_of_unrelated_files_is_refused()
    {
        File.Move(Counting(false, 2, 5), Path.Join(Folder, "sea.npy"));
        File.Move(Counting(false, 2, 5), Path.Join(Folder, "land.npy"));

        Refused<RadarFileException>(Folder, null, "'land.npy' and 'sea.npy'");
    }

    private static Complex Pixel(int band, int row, int cell)
    {
        long k = (4001 * band) + (131 * row) + (71 * cell);
        return new((k * k % 2001) - 1000, (k * k % 1999) - 999);
    }
}
