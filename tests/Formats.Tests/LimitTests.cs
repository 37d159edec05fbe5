using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using PureHDF;
using PureHDF.Filters;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

public class LimitTests : ScratchFolder
{
    /// <summary>4 channels of this many complex doubles are just above 64 MiB.</summary>
    private const int ManyCells = (1 << 20) + 1;

    [Theory]
    [InlineData("(1000000, 1000000)", "truncated")]
    [InlineData("(4611686018427387904, 4611686018427387904)", "impossible shape")]
    [InlineData("(-4, 40)", "impossible shape")]
    [InlineData("(1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1)", "limit is 32")]
    public void An_absurd_shape_is_refused(string shape, string cause) =>
        RefusedCheaply(Save(Npy($"{{'descr': '<c16', 'fortran_order': False, 'shape': {shape}}}")), cause);

    [Fact]
    public void An_absurd_header_length_is_refused() => RefusedCheaply(Save([0x93, .. "NUMPY"u8, 2, 0, 0xFF, 0xFF, 0xFF, 0x7F]), "limit");

    [Fact]
    public void A_deeply_nested_npy_header_is_refused() => RefusedCheaply(Save(Npy("{'descr': " + new string('[', 100_000))), "32 levels");

    [Fact]
    public void Deeply_nested_metadata_is_refused() => RefusedCheaply(Save("{\"global\": " + new string('[', 100_000)), "32 levels");

    [Fact]
    public void Deeply_nested_cells_are_refused_and_do_no_harm_beside_another_array()
    {
        var nested = Matrix(6 | 0x800, 1, 1, [.. Element(9, new byte[8]), .. Element(9, new byte[8])]);
        for (var depth = 0; depth < 200; depth++)
        {
            nested = Matrix(1, 1, 1, nested);
        }

        RefusedCheaply(Save([.. MatHeader(), .. nested]), "32 levels");
        Assert.Equal(Window, Read(Save([.. File.ReadAllBytes(PathOf("scipy-v5.mat")), .. nested])));
    }

    [Fact]
    public void Deeply_nested_groups_are_refused()
    {
        var group = new H5Group();
        for (var depth = 0; depth < 40; depth++)
        {
            group = new() { ["g"] = group };
        }

        var path = Path.Join(Folder, "deep.h5");
        new H5File { ["g"] = group }.Write(path);

        Refused<RadarFileException>(path, null, "32 levels");
    }

    [Fact]
    public void An_npz_that_inflates_enormously_is_refused()
    {
        var path = Path.Join(Folder, "zeros.npz");
        using (var archive = ZipFile.Open(path, ZipArchiveMode.Create))
        using (var entry = archive.CreateEntry("z.npy").Open())
        {
            entry.Write(Npy($"{{'descr': '<c16', 'fortran_order': False, 'shape': (4, {ManyCells})}}"));
            entry.Write(new byte[64 * ManyCells]);
        }

        RefusedCheaply(path, "limit is 100 times");
    }

    [Fact]
    public void A_mat_file_that_claims_to_inflate_enormously_is_refused()
    {
        var matrix = Matrix(6 | 0x800, 4, ManyCells, Element(9, []));
        BitConverter.GetBytes(64 * ManyCells).CopyTo(matrix, 4);
        using var deflated = new MemoryStream();
        using (var stream = new ZLibStream(deflated, CompressionLevel.Fastest))
        {
            stream.Write(matrix);
        }

        var content = deflated.ToArray();
        RefusedCheaply(Save([.. MatHeader(), .. Words(15, content.Length), .. content]), "limit is 100 times");
    }

    [Fact]
    public void An_hdf5_dataset_that_inflates_enormously_is_refused()
    {
        var path = Path.Join(Folder, "zeros.h5");
        new H5File { ["z"] = new H5Dataset(new double[8 * ManyCells], chunks: [1 << 16]) }.Write(path, new(Filters: [DeflateFilter.Id]));

        RefusedCheaply(path, "limit is 100 times", new() { Reshape = "4,-1,2", Axes = "channel,range,iq" });
    }

    [Fact]
    public void A_large_cube_is_read_a_look_at_a_time_but_not_as_one_look()
    {
        var path = Save([1]);
        using (var file = File.OpenWrite(path))
        {
            file.SetLength(1 << 27);
        }

        var options = new ReadOptions { DataType = "ci8", Shape = "-1,8,256", Axes = "look,channel,range" };
        var before = GC.GetAllocatedBytesForCurrentThread();
        using var data = RadarFile.Open(path, options);

        Assert.Equal(2048, data.ReadLook(data.LookCount - 1).Samples().Length);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
        RefusedCheaply(path, "limit of 33554432 samples", options with { Axes = "channel,channel,range" });
    }

    private static void RefusedCheaply(string path, string cause, ReadOptions? options = null)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Refused<RadarFileException>(path, options, cause);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
    }

    private static byte[] MatHeader() => [.. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)), 0, 1, .. "IM"u8];

    private static byte[] Words(params int[] words) => MemoryMarshal.AsBytes(words.AsSpan()).ToArray();

    private static byte[] Element(int type, byte[] data) => [.. Words(type, data.Length), .. data, .. new byte[-data.Length & 7]];

    private static byte[] Matrix(int flags, int rows, int columns, byte[] content) =>
        Element(14, [.. Element(6, Words(flags, 0)), .. Element(5, Words(rows, columns)), .. Element(1, [(byte)'x']), .. content]);
}
