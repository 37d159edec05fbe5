using System.Runtime.InteropServices;
using System.Security.Cryptography;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>Public recordings, which lie outside the repository, against what NumPy, SciPy and h5py read from them, and their maps.</summary>
public class RecordingTests
{
    private const string Uavsar = "science/LSAR/SLC/swaths/frequencyA/HH";

    private static readonly ILookup<string, string[]> Digests = File.ReadLines(PathOf("digests.tsv")).Select(line => line.Split('\t')).ToLookup(fields => fields[0]);

    public static TheoryData<string> Files => [.. Digests.Select(file => file.Key)];

    [SkippableTheory]
    [MemberData(nameof(Files))]
    public void Every_numeric_array_has_the_shape_and_values_that_Python_reads(string file)
    {
        var path = Recording(file);

        var found = RadarFile.List(path).Arrays.Where(array => array.Problem is null)
            .Select(array => string.Join('\t', file, array.Name, string.Join(',', array.Shape), Digest(path, array)));

        Assert.Equal(Digests[file].Select(fields => string.Join('\t', fields)).Order(), found.Order());
    }

    [SkippableTheory]
    [InlineData("maxshape.h5")]
    [InlineData("unlimited-last.h5")]
    [InlineData("degree-group.h5", "scan_45°/iq")]
    [InlineData("szip.h5", null, "channel,range,iq")]
    [InlineData("twelve-bit.h5", null, "channel,range,iq")]
    [InlineData("offset-binary.npy", null, "channel,range,iq")]
    [InlineData("preallocated.h5", null, "look,channel,range")]
    [InlineData("range-column.csv", null, "range,channel")]
    [InlineData("range-row.csv")]
    [InlineData("long.csv", null, null, "8,64")]
    [InlineData("preamble.csv", null, null, "8,64")]
    [InlineData("comment.txt", null, "channel,range,iq", "8,64,2")]
    [InlineData("octave-struct.mat", "data.iq")]
    [InlineData("iq-and-chirp.mat")]
    [InlineData("cell-of-pulses.mat", "pulses")]
    [InlineData("early-v73.mat")]
    [InlineData("pulse-records.npy", "iq")]
    [InlineData("appended.npy")]
    [InlineData("unsigned.nc", "I,Q")]
    public void A_file_of_another_writer_gives_the_samples_of_its_plain_twin(string file, string? variable = null, string? axes = null, string? reshape = null) =>
        Assert.Equal(Read(Recording("formats/faults/clean.npy")), Read(Recording($"formats/faults/{file}"), new() { Variable = variable, Axes = axes, Reshape = reshape }));

    [SkippableFact]
    public void Mountain_Top_splits_into_pulses_and_cells()
    {
        var path = Recording("measured/mountain-top-stap3001.mat");
        var stacked = Read(path, new() { Variable = "cpi1", Axes = "range,channel" });

        using var pulses = RadarFile.Open(path, new() { Variable = "cpi1", Reshape = "16,404,14", Axes = "look,range,channel" });

        Assert.Equal("14 channels x 404 cells, 16 looks", pulses.Description);
        Assert.Equal(stacked, pulses.Looks.SelectMany(Fixtures.Samples));
    }

    // The edges are model-labelled, from plots of power against range.
    [SkippableTheory]
    [InlineData("phase-one.mat", "Zhh_test", "channel,range", null, 4, new[] { 12, 50 })]
    [InlineData("uavsar-winnipeg.h5", Uavsar, "channel,range", "200:209,:", 7, new[] { 46, 97 })]
    [InlineData("uavsar-winnipeg.h5", Uavsar, "range,channel", ":,150:159", 3, new[] { 100 })]
    public void The_default_map_finds_the_plain_edges_and_few_others(string file, string variable, string axes, string? slice, int most, int[] edges)
    {
        var map = MapOf(file, new() { Variable = variable, Axes = axes, Slice = slice });

        Assert.All(edges, edge => Assert.Contains(map.Edges, found => Math.Abs(found.Cell - edge) <= 2));
        Assert.InRange(map.Edges.Count, edges.Length, most);
    }

    [SkippableTheory]
    [InlineData("mmwave-range.npy", null, null, "channel,look,range")]
    [InlineData("mountain-top-stap3001.mat", "cpi1", "16,404,14", "look,range,channel")]
    public void The_map_allows_for_correlated_cells(string file, string? variable, string? reshape, string axes)
    {
        var map = MapOf(file, new() { Variable = variable, Reshape = reshape, Axes = axes });

        Assert.InRange(map.NeighbourCorrelation, 0.5, 0.85);
    }

    private static ClutterMap MapOf(string file, ReadOptions options)
    {
        using var data = RadarFile.Open(Recording($"measured/{file}"), options);
        return new ClutterMapper().Map(data.Looks.First());
    }

    internal static string Recording(string file)
    {
        var root = Environment.GetEnvironmentVariable("CLUTTER_TEST_DATA");
        Skip.If(string.IsNullOrEmpty(root), "CLUTTER_TEST_DATA is not set.");
        return Path.Join(root, file);
    }

    /// <summary>A hash of the values in C order. A real array is read as both parts of a complex one.</summary>
    private static string Digest(string path, ArrayInfo array)
    {
        var samples = Read(path, new()
        {
            Variable = array.IsComplex ? array.Name : $"{array.Name},{array.Name}",
            Reshape = string.Join(',', array.Shape.Prepend(1)),
            Axes = string.Join(',', array.Shape.Select(_ => "channel").Prepend("range")),
        });
        var values = array.IsComplex ? MemoryMarshal.AsBytes(samples.AsSpan()) : MemoryMarshal.AsBytes(Array.ConvertAll(samples, sample => sample.Real).AsSpan());
        return Convert.ToHexStringLower(SHA256.HashData(values))[..16];
    }
}
