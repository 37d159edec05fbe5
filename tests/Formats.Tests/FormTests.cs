using System.Numerics;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

public class FormTests
{
    public static IEnumerable<object[]> AllForms => Forms.Select((form, index) => new object[] { form.File, index });

    [Theory]
    [MemberData(nameof(AllForms))]
    public void Every_form_of_the_window_gives_the_same_samples(string file, int index)
    {
        using var data = RadarFile.Open(PathOf(file), Forms[index].Options);

        Assert.Equal("4 channels x 40 cells, 1 look", data.Description);
        Assert.Equal(Window.Select(sample => sample * Forms[index].Scale), data.ReadLook(0).Samples());
        Assert.Matches(Forms[index].Warning ?? @"\A(Column 1 \('Cell'\) is left out.*)?\z", string.Join(' ', data.Warnings));
    }

    [Theory]
    [InlineData("numpy-misnamed.csv", "NumPy .npy", "", "4x40", "complex64", "channel,range")]
    [InlineData("numpy-iq-last.npy", "NumPy .npy", "", "40x4x2", "int16", "range,channel,iq")]
    [InlineData("numpy-stored.npz", "NumPy .npz", "steering", "4", "complex128", null)]
    [InlineData("matlab-v4-big.mat", "MATLAB v4", "z", "4x40", "complex int16", "channel,range")]
    [InlineData("matlab-v6-big-narrowed.mat", "MATLAB v5-v7", "z", "4x40", "complex128", "channel,range")]
    [InlineData("scipy-v5.mat", "MATLAB v5-v7", "mask", "2x2", "logical", null)]
    [InlineData("matlab-v7.3.mat", "MATLAB v7.3", "s.cube", "4x40x2", "complex int16", "channel,range,look")]
    [InlineData("matlab-v7.3.mat", "MATLAB v7.3", "c{1}", "1x2", "char", null)]
    [InlineData("h5py-latest.h5", "HDF5", "a/b/gzip", "4x40", "complex128", "channel,range")]
    [InlineData("netcdf4.nc", "NetCDF-4", "z", "40x4", "complex64", "range,channel")]
    [InlineData("pair.sigmf-meta", "SigMF", "", "40x4", "complex int16", "range,channel")]
    [InlineData("octave-text.mat", "Octave text", "z", "4x40", "complex128", "channel,range")]
    [InlineData("numpy-pairs.tsv", "text", "", "40x8", "float64", "range,channel,iq")]
    public void A_listing_shows_what_the_writing_program_shows(string file, string format, string name, string shape, string type, string? axes)
    {
        var contents = RadarFile.List(PathOf(file));
        var array = Assert.Single(contents.Arrays, array => array.Name == name);

        Assert.Equal((format, shape, type, axes), (contents.Format, string.Join('x', array.Shape), array.ElementType, array.SuggestedAxes));
    }

    [Fact]
    public void Several_candidates_are_listed() =>
        Refused<ArgumentException>(PathOf("matlab-v7.3.mat"), null, "'z' (4 x 40, complex128)", "'s.cube' (4 x 40 x 2", "--variable");

    [Fact]
    public void An_unknown_variable_is_answered_with_the_known_ones() =>
        Refused<ArgumentException>(PathOf("scipy-v7.mat"), new() { Variable = "data" }, "no array 'data'", "'data.inner.z'");

    [Theory]
    [InlineData("numpy-stored.npz", "pickled", "never loaded")]
    [InlineData("scipy-v4.mat", "sparse", "full(x)")]
    [InlineData("scipy-v5.mat", "none", "empty")]
    [InlineData("matlab-v7.3.mat", "none", "empty")]
    [InlineData("h5py-cluttered.h5", "table", "members")]
    [InlineData("h5py-cluttered.h5", "loop", "leads nowhere")]
    public void An_array_without_samples_says_why(string file, string variable, string cause) =>
        Refused<RadarFileException>(PathOf(file), new() { Variable = variable }, file, cause);

    [Theory]
    [InlineData("numpy-iq-last.npy")]
    [InlineData("numpy-pairs.tsv")]
    public void Real_data_is_refused_with_the_way_to_name_an_iq_axis(string file) =>
        Refused<RadarFileException>(PathOf(file), null, "magnitudes are not enough", "--axes range,channel,iq");

    [Fact]
    public void NetCdf_values_that_were_never_written_are_NaN()
    {
        var samples = Read(PathOf("netcdf4.nc"), new() { Variable = "gaps", Axes = "range,iq" });

        Assert.Equal(new Complex(1, 2), samples[0]);
        Assert.All(samples[1..], sample => Assert.True(Complex.IsNaN(sample)));
    }

    [Fact]
    public void The_only_complex_vector_of_a_container_is_found() => Assert.Equal(Window[..4], RadarFile.ReadVector(PathOf("numpy-stored.npz")));

    [Fact]
    public void Two_real_columns_are_a_vector_of_I_and_Q() => Assert.Equal(Window, RadarFile.ReadVector(PathOf("window.txt")));

    [Fact]
    public void A_matrix_is_no_vector_until_it_is_sliced()
    {
        Assert.Throws<RadarFileException>(() => RadarFile.ReadVector(PathOf("numpy-v1.npy")));
        Assert.Equal(Window[4..8], RadarFile.ReadVector(PathOf("numpy-v1.npy"), new() { Slice = ":,1" }));
    }
}
