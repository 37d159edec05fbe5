using System.Runtime.InteropServices;
using System.Security.Cryptography;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>Public recordings, which lie outside the repository, against what NumPy, SciPy and h5py read from them.</summary>
public class RecordingTests
{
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

    [SkippableFact]
    public void Mountain_Top_splits_into_pulses_and_cells()
    {
        var path = Recording("measured/mountain-top-stap3001.mat");
        var stacked = Read(path, new() { Variable = "cpi1", Axes = "range,channel" });

        using var pulses = RadarFile.Open(path, new() { Variable = "cpi1", Reshape = "16,404,14", Axes = "look,range,channel" });

        Assert.Equal("14 channels x 404 cells, 16 looks", pulses.Description);
        Assert.Equal(stacked, pulses.Looks.SelectMany(Fixtures.Samples));
    }

    private static string Recording(string file)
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
