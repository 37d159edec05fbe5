using System.IO.Compression;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>The files of scripts/make_storage.py: chunk indexes, filters, precisions, names and NetCDF's conventions.</summary>
public class StorageTests : ScratchFolder
{
    [Theory]
    [InlineData("indexes-earliest.h5", 60)]
    [InlineData("indexes-latest.h5", 60)]
    [InlineData("names-earliest.h5", 60)]
    [InlineData("names-latest.h5", 60)]
    public void Each_element_is_found_in_its_place(string file, int arrays)
    {
        var path = Unpacked(file);
        var whole = RadarFile.List(path).Arrays.Where(array => !array.Name.StartsWith("sparse", StringComparison.Ordinal)).ToList();

        Assert.Equal(arrays, whole.Count);
        Assert.All(whole, array => Assert.Equal(Enumerable.Range(0, (int)array.Shape.Aggregate((a, b) => a * b)).Select(k => (double)k), Values(path, array)));
    }

    [Theory]
    [InlineData("indexes-earliest.h5")]
    [InlineData("indexes-latest.h5")]
    public void Chunks_far_apart_are_found_and_the_others_hold_the_fill_value(string file)
    {
        int[] written = [0, 3, 4, 20, 250, 1023, 1024, 4999, 131_060, 140_000, 149_999];
        var path = Unpacked(file);
        var sparse = RadarFile.List(path).Arrays.Where(array => array.Name.StartsWith("sparse", StringComparison.Ordinal)).ToList();

        Assert.Equal(4, sparse.Count);
        Assert.All(sparse, array => Assert.Equal(Enumerable.Range(0, (int)array.Shape[0]).Select(k => written.Contains(k) ? k : -1.0), Values(path, array)));
    }

    [Theory]
    [InlineData("filters-latest.h5", 30)]
    [InlineData("precisions-latest.h5", 24)]
    [InlineData("netcdf3_classic.nc", 11)]
    [InlineData("netcdf3_64bit_offset.nc", 11)]
    [InlineData("netcdf3_64bit_data.nc", 11)]
    [InlineData("netcdf4.nc", 11)]
    public void Each_array_has_the_values_that_its_writer_reads(string file, int pairs)
    {
        var path = Unpacked(file);
        var arrays = RadarFile.List(path).Arrays.ToDictionary(array => array.Name);
        var stored = arrays.Values.Where(array => arrays.ContainsKey($"{array.Name} wanted")).ToList();

        Assert.Equal(pairs, stored.Count);
        Assert.All(stored, array => Assert.Equal(Values(path, arrays[$"{array.Name} wanted"]), Values(path, array)));
    }

    [Fact]
    public void Names_need_not_be_ASCII() => Assert.Contains(RadarFile.List(Unpacked("names-latest.h5")).Arrays, array => array.Name == "scan_45°/方位 59");

    /// <summary>The numbers in C order.</summary>
    private static IEnumerable<double> Values(string path, ArrayInfo array) =>
        Read(path, new()
        {
            Variable = $"{array.Name},{array.Name}",
            Reshape = string.Join(',', array.Shape.Prepend(1)),
            Axes = string.Join(',', array.Shape.Select(_ => "channel").Prepend("range")),
        }).Select(sample => sample.Real);

    private string Unpacked(string file)
    {
        using var packed = new GZipStream(File.OpenRead(PathOf($"storage/{file}.gz")), CompressionMode.Decompress);
        using var content = new MemoryStream();
        packed.CopyTo(content);
        return Save(content.ToArray(), file);
    }
}
