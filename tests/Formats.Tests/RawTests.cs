using System.Numerics;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

public class RawTests : ScratchFolder
{
    [Theory]
    [InlineData("cu8", "00FF", -128, 127)]
    [InlineData("ci8", "807F", -128, 127)]
    [InlineData("CU16_BE", "80017FFF", 1, -1)]
    [InlineData("cu32_le", "00000000FFFFFFFF", int.MinValue, int.MaxValue)]
    [InlineData("cf32_be", "3F800000C0000000", 1, -2)]
    public void Types_are_those_of_SigMF_and_unsigned_ones_are_offset_binary(string type, string hex, double real, double imaginary) =>
        Assert.Equal([new Complex(real, imaginary)], RadarFile.ReadVector(Save(Convert.FromHexString(hex)), new() { DataType = type }));

    [Theory]
    [InlineData("4,50", "needs 800 bytes")]
    [InlineData("4,30", "needs 480 bytes")]
    [InlineData("7,-1", "a multiple of 28 bytes")]
    public void A_size_that_does_not_fit_the_shape_gives_both(string shape, string needed) =>
        Refused<RadarFileException>(PathOf("raw-ci16_le.bin"), new() { DataType = "ci16_le", Shape = shape }, needed, "has 640 bytes");

    [Theory]
    [InlineData("raw-ci16_le.bin", "ci16", "4,40", "_le or _be")]
    [InlineData("raw-ci16_le.bin", "complex64", "4,40", "cf32_le for complex64")]
    [InlineData("raw-ci16_le.bin", null, "4,40", "needs --dtype")]
    [InlineData("raw-ci16_le.bin", "ci16_le", "4,0", "size '0'")]
    [InlineData("numpy-v1.npy", "cf32_le", "-1,4", "this file is NumPy .npy")]
    [InlineData("octave-commas.csv", "ci8", "-1", "this file is text")]
    [InlineData("pair.sigmf-meta", "cf32_le", null, "gives the type (ci16_le)")]
    public void A_wrong_description_is_a_wrong_call(string file, string? type, string? shape, string cause) =>
        Refused<ArgumentException>(PathOf(file), new() { DataType = type, Shape = shape }, cause);

    [Fact]
    public void Metadata_may_start_with_a_comment()
    {
        Save(File.ReadAllBytes(PathOf("pair.sigmf-data")), "a.sigmf-data");

        Assert.Equal(Read(PathOf("pair.sigmf-meta")), Read(Save("// exported\n" + File.ReadAllText(PathOf("pair.sigmf-meta")), "a.sigmf-meta")));
    }

    [Fact]
    public void Metadata_that_does_not_start_as_JSON_is_not_taken_for_a_table() =>
        Refused<RadarFileException>(Save("```json\n" + File.ReadAllText(PathOf("pair.sigmf-meta")), "a.sigmf-meta"), null, "not valid JSON at line 1");

    [Fact]
    public void Undescribed_binary_data_is_told_what_to_give() => Refused<RadarFileException>(PathOf("raw-ci16_le.bin"), null, "--dtype and --shape");

    [Theory]
    [InlineData("\"core:datatype\": \"ci16_le\"", "'data.sigmf-data' is missing")]
    [InlineData("\"core:datatype\": \"int16\"", "'int16' is unknown")]
    [InlineData("\"core:datatype\": \"ci8\", \"core:num_channels\": 0", "core:num_channels is '0'")]
    [InlineData("\"core:datatype\": \"ci8\", \"core:dataset\": \"../data\"", "not the name of a file beside")]
    [InlineData("\"core:datatype\" \"ci8\"", "not valid JSON at line 1")]
    [InlineData("", "no core:datatype")]
    public void Faulty_metadata_is_explained(string fields, string cause) =>
        Refused<RadarFileException>(Save($"{{\"global\": {{{fields}}}}}", "data.sigmf-meta"), null, cause);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("FD377A585A00", "unxz")]
    [InlineData("0E031301", "h4toh5")]
    [InlineData("49492A00", "TIFF")]
    [InlineData("80049500", "pickle")]
    public void A_file_of_another_kind_is_named(string hex, string cause) => Refused<RadarFileException>(Save(Convert.FromHexString(hex)), null, cause);

    [Fact]
    public void A_missing_file_and_a_folder_are_faults_of_the_file()
    {
        Refused<RadarFileException>(Path.Join(Folder, "gone\u001b.npy"), null, "gone?.npy: There is no such file");
        Refused<RadarFileException>(Folder, null, "folder");
    }
}
