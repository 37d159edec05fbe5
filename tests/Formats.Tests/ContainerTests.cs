using System.Numerics;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>Files of several arrays, and what a listing of them gives a program.</summary>
public class ContainerTests : ScratchFolder
{
    private const string OctaveStruct =
        "# name: scan\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 2\n"
        + "# name: pulse\n# type: struct\n# ndims: 2\n 1 2\n# length: 1\n# name: iq\n# type: cell\n# rows: 1\n# columns: 2\n"
        + "# name: <cell-element>\n# type: complex matrix\n# rows: 1\n# columns: 3\n (1,2) (3,-4) (5,6)\n"
        + "# name: <cell-element>\n# type: matrix\n# rows: 1\n# columns: 3\n 7 8 9\n"
        + "# name: prf\n# type: scalar\n1000\n# name: after\n# type: matrix\n# rows: 1\n# columns: 2\n 1 2\n";

    [Fact]
    public void Members_of_Octave_structs_have_their_whole_names()
    {
        var path = Save(OctaveStruct);

        Assert.Equal(["scan.pulse(1).iq", "scan.pulse(2).iq", "scan.prf", "after"], RadarFile.List(path).Arrays.Select(array => array.Name));
        Assert.Equal([new(1, 2), 7, new(3, -4), 8, new(5, 6), (Complex)9], Read(path, new() { Variable = "scan.pulse.iq" }));
    }

    [Fact]
    public void The_end_of_a_name_is_enough_where_it_is_unique() => Assert.Equal(Window, Read(PathOf("scipy-v7.mat"), new() { Variable = "inner.z" }));

    [Theory]
    [InlineData("habit-structs.mat", "pulse.iq|pulse.I|pulse.Q|halves|pulse.I,pulse.Q")]
    [InlineData("habit-polarised.npz", "a_re,a_im|b_re,b_im|HH+VV")]
    public void Arrays_that_belong_together_are_listed(string file, string names) =>
        Assert.Equal(names.Split('|'), RadarFile.List(PathOf(file)).Combinations.Select(array => array.Name));

    [Theory]
    [InlineData("HH,VV", "join their names with +")]
    [InlineData("HH+a_re", "one shape")]
    public void Arrays_that_do_not_go_together_are_refused(string variable, string remedy) =>
        Refused<ArgumentException>(PathOf("habit-polarised.npz"), new() { Variable = variable }, remedy);

    [Fact]
    public void Unlike_elements_of_a_cell_array_are_named() => Refused<RadarFileException>(PathOf("matlab-v7.3.mat"), new() { Variable = "c" }, "'c{1}' (1 x 2, char");

    [Fact]
    public void Described_bytes_that_start_with_a_brace_are_raw() =>
        Assert.Equal([new(-5, 0), new(-2, -3)], RadarFile.ReadVector(Save([(byte)'{', 128, 126, 125]), new() { DataType = "cu8" }));

    [Fact]
    public void A_listing_cannot_be_changed()
    {
        var contents = RadarFile.List(PathOf("habit-chirp.npz"));
        using var data = RadarFile.Open(PathOf("habit-appended.npy"));

        Assert.Throws<NotSupportedException>(() => ((IList<long>)contents.Arrays[0].Shape)[0] = 1);
        Assert.Throws<NotSupportedException>(() => ((IList<ArrayInfo>)contents.Arrays)[0] = contents.Arrays[1]);
        Assert.Throws<NotSupportedException>(() => ((IList<ArrayInfo>)contents.Combinations)[0] = contents.Arrays[1]);
        Assert.Throws<NotSupportedException>(() => ((IList<string>)data.Warnings)[0] = "");
    }

    [Fact]
    public void Results_and_options_describe_themselves()
    {
        var (contents, options) = (RadarFile.List(PathOf("habit-chirp.npz")), new ReadOptions { Variable = "x_re,x_im", Dwell = 2, Compression = RangeCompression.Fft() });
        using var data = RadarFile.Open(PathOf("habit-chirp.npz"), options);

        Assert.Equal(("NumPy .npz, 3 arrays", "'chirp' (12, complex128)"), ($"{contents}", $"{contents.Arrays[2]}"));
        Assert.Equal("variable x_re,x_im, dwells of 2, range FFT with a Hann taper", $"{options}");
        Assert.EndsWith("habit-chirp.npz, x_re,x_im: 2 channels x 40 cells, 2 looks, after a range FFT with a Hann taper", $"{data}", StringComparison.Ordinal);
    }

    [Fact]
    public void A_null_is_a_wrong_argument()
    {
        var path = Path.Join(Folder, "written");
        Action[] calls =
        [
            () => RadarFile.List(null!), () => RadarFile.Open(null!), () => RadarFile.ReadVector(null!),
            () => NpyFile.Write(null!, new RangeProfile(Window, 4)), () => NpyFile.Write(path, null!), () => NpyFile.Write(path, null!, 1),
            () => NpyFile.Write(path, [null!], 1), () => NpyFile.Write(path, [new(Window, 4), null!], 2),
            () => WholeFile.Write(path, null!), () => WholeFile.WriteText(null!, ""), () => WholeFile.WriteText(path, null!),
            () => MapFile.Save(path, (ClutterMap)null!), () => MapFile.Save(path, new LookMap[] { null! }), () => MapFile.Load(null!),
        ];

        Assert.All(calls, call => Assert.ThrowsAny<ArgumentException>(call));
        Assert.Empty(Directory.GetFiles(Folder));
    }
}
