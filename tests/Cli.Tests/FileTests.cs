using System.Runtime.InteropServices;
using System.Text.Json;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

/// <summary>The command on the one window that NumPy, SciPy, h5py and Octave wrote in every form.</summary>
public class FileTests : ScratchFolder
{
    private static readonly JsonElement[] Forms = [.. JsonElement.Parse(File.ReadAllText(Form("cases.json"))).EnumerateArray()];

    [Fact]
    public void Every_form_of_the_window_gives_the_same_classification()
    {
        static (string?, int, string, string) Classify(JsonElement form)
        {
            var flags = form.GetProperty("options").EnumerateObject().SelectMany(option => new[] { option.Name == "dataType" ? "--dtype" : $"--{option.Name}", $"{option.Value}" });
            var line = Run(["classify", Form($"{form.GetProperty("file")}"), "--method", "model2", "--json", .. flags]).Succeeded().Lines.Single();
            return (line.GetProperty("hypothesis").GetString(), line.GetProperty("rank").GetInt32(), line.GetProperty("trainingCells").GetRawText(), $"{line.GetProperty("margin").GetDouble():0.000000}");
        }

        var expected = Classify(Forms[0]);

        Assert.All(Forms, form => Assert.Equal(expected, Classify(form)));
    }

    [Fact]
    public void Info_suggests_a_command_that_works_for_every_file_that_describes_itself()
    {
        var files = Forms.Where(form => !form.GetProperty("options").EnumerateObject().Any(option => option.Name is "dataType" or "shape" || $"{option.Value}" == "I,Q"));

        Assert.All(files.Select(form => $"{form.GetProperty("file")}").Distinct(), file => Assert.Matches(@"\d channels x (40|80) cells", Suggested(Form(file)).Output));
    }

    [Theory]
    [InlineData("--looks 3", "", "9 channels x 40 cells, 3 looks")]
    [InlineData("--scene profile --channels 2 --angles 0 --cells 9", "", "2 channels x 9 cells, 1 look")]
    [InlineData("", "--offset 128 --dtype cf64_le --shape -1,40 --slice 1:", "8 channels x 40 cells, 1 look")]
    [InlineData("", "--reshape 3,3,40 --axes look,channel,range", "3 channels x 40 cells, 3 looks")]
    public void The_suggestion_fits_the_data_and_keeps_what_was_given(string scene, string flags, string read) =>
        Assert.Contains(read, Suggested(Simulate(scene), Split(flags)).Succeeded().Output, StringComparison.Ordinal);

    [Fact]
    public void Info_lists_every_array_and_says_why_it_cannot_suggest()
    {
        File.WriteAllLines(PathOf("magnitudes.csv"), Enumerable.Range(0, 40).Select(cell => string.Join(',', Enumerable.Range(1, 8).Select(k => 2 + Math.Sin(cell * k * 2.1)))));

        var output = Run("info", PathOf("magnitudes.csv")).Succeeded().Output;

        Assert.Matches(@"text, 1 array(?s:.*)40 x 8 +float64(?s:.*)No command can be suggested.*magnitudes are not enough", output);
        Assert.DoesNotContain(",iq", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("numpy-parts.npz", "I,Q: 4 channels x 40 cells")]
    [InlineData("habit-chirp.npz", "x_re,x_im: 4 channels x 40 cells")]
    [InlineData("habit-cells.mat", "pulses: 4 channels x 40 cells")]
    [InlineData("habit-records.npy", "iq: 4 channels x 40 cells")]
    [InlineData("habit-polarised.npz", "HH+VV: 4 channels x 40 cells")]
    public void Info_joins_the_arrays_that_belong_together(string file, string read) => Assert.Contains(read, Suggested(Form(file)).Succeeded().Output, StringComparison.Ordinal);

    [Fact]
    public void Info_leads_to_a_picture_of_an_image_and_of_a_TI_capture()
    {
        var random = new Random(1);
        byte[] Noise<T>(Func<int, T> convert)
            where T : struct => MemoryMarshal.AsBytes(Enumerable.Range(0, 2 * 64 * 64).Select(_ => convert(random.Next(100) - random.Next(100))).ToArray().AsSpan()).ToArray();
        File.WriteAllBytes(PathOf("scene.slc"), Noise(value => (float)value));
        File.WriteAllText(PathOf("scene.hdr"), "ENVI\nsamples = 64\nlines = 64\ndata type = 6\n");
        File.WriteAllBytes(PathOf("adc.bin"), Noise(value => (short)value));
        File.WriteAllLines(PathOf("sensor.cfg"), [
            "channelCfg 3 1 0", "adcCfg 2 1", "adcbufCfg -1 0 1 1 1", "profileCfg 0 60 7 6 43 0 0 50 1 64 2000 0 0 30", "chirpCfg 0 0 0 0 0 0 0 1", "frameCfg 0 0 32 1 40 1 0"]);

        Assert.Matches("an image of 64 rows x 64 cells(?s:.*)tested pixels", Suggested(PathOf("scene.slc")).Succeeded().Output);
        Assert.Contains("32 pulses x 2 antennas x 64 cells, 1 frame", Suggested(PathOf("adc.bin"), "--radar", PathOf("sensor.cfg")).Succeeded().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Info_refuses_a_variable_that_is_not_there() => Run("info", Form("scipy-v5.mat"), "--variable", "y").Refused(2, "no array 'y'");

    [Fact]
    public void Info_describes_each_array_in_JSON()
    {
        var lines = Run("info", Form("scipy-v5.mat"), "--json").Succeeded().Lines;

        var offered = Assert.Single(lines, line => line.GetProperty("command").ValueKind == JsonValueKind.String);
        Assert.Equal([4, 40], offered.Integers("shape"));
        Assert.Contains(lines, line => line.GetProperty("problem").GetString() == "it is empty");
    }

    private static string Form(string name) => Path.Join(AppContext.BaseDirectory, "forms", name);
}
