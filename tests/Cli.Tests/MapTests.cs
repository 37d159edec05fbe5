using RadarClutter.Formats;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

public class MapTests : StepScene
{
    [Fact]
    public void The_summary_names_the_edge_and_the_discrete_and_shows_them_in_a_strip()
    {
        var output = Run("map", Profile()).Succeeded().Output;

        Assert.Contains("9 channels x 120 cells, 1 look", output, StringComparison.Ordinal);
        Assert.Contains("1 clutter edge, at 60.", output, StringComparison.Ordinal);
        Assert.Matches(@"\n  0 [▁_]{16}\*[▁_]{15}\|[█@]{31} 120\n", output);
    }

    [Fact]
    public void Cells_and_looks_keep_the_files_numbering_after_a_slice()
    {
        var lines = Run(["map", Cube(), .. CubeAxes, "--slice", "3:,:,20:", "--json"]).Succeeded().Lines;

        Assert.Equal([3, 4], lines.Select(line => line.GetProperty("look").GetInt32()));
        Assert.Equal([60], lines[0].Integers("edges"));
        Assert.Equal([30], lines[0].Integers("discretes"));
        Assert.Equal([(20, 60), (60, 120)], lines[0].GetProperty("regions").EnumerateArray().Select(region => (region.GetProperty("start").GetInt32(), region.GetProperty("end").GetInt32())));
    }

    [Fact]
    public void The_papers_window_reports_every_position()
    {
        var line = Run(["map", Profile(), .. Split("--method model2 --criterion bic --cut-cells 6 --training-per-side 12 --slice :,35: --json")]).Succeeded().Lines[0];
        var windows = line.GetProperty("windows");

        Assert.Equal([60], line.Integers("edges"));
        Assert.Equal(85 - 30 + 1, windows.GetArrayLength());
        Assert.Equal("one-edge", windows[0].GetProperty("hypothesis").GetString());
        Assert.Equal([.. Enumerable.Range(35, 12), .. Enumerable.Range(53, 7)], windows[0].Integers("trainingCells"));
    }

    [Fact]
    public void The_saved_map_is_what_json_prints_on_any_number_of_threads()
    {
        var printed = Run(["map", Cube(), .. CubeAxes, "--json", "--threads", "1"]).Succeeded().Output;
        Run(["map", Cube(), .. CubeAxes, "--out", PathOf("map.json"), "--threads", "3"]).Succeeded();

        using var file = MapFile.Open(PathOf("map.json"));
        Assert.Equal(printed, string.Concat(file.LookNumbers.Select(look => new LookMap(look, file.Read(look)).ToJson() + "\n")));
    }

    [Fact]
    public void Bad_looks_keep_their_places_in_every_file()
    {
        var outcome = Run(["map", Cube(0, 2, 4), .. CubeAxes, "--out", PathOf("m.json"), "--labels", PathOf("m.npy"), "--regions", PathOf("m.csv"), "--plot", PathOf("m.svg")]);

        using var file = MapFile.Open(PathOf("m.json"));
        var labels = File.ReadAllBytes(PathOf("m.npy"));
        Assert.Equal(1, outcome.Code);
        Assert.Equal([true, false, true, false, true], file.LookNumbers.Select(look => file.Read(look) is null));
        Assert.Equal([-3, 0, -3, 0, -3], labels[128..].Chunk(4 * 120).Select(row => BitConverter.ToInt32(row)));
        Assert.Equal(["look", "1", "3"], File.ReadLines(PathOf("m.csv")).Select(row => row.Split(',')[0]).Distinct());
        Assert.True(File.Exists(PathOf("m.svg")));
    }

    [Fact]
    public void A_run_in_which_every_look_fails_leaves_the_old_map()
    {
        File.WriteAllText(PathOf("map.json"), "old");

        Assert.Equal(1, Run(["map", Cube(0, 1, 2, 3, 4), .. CubeAxes, "--out", PathOf("map.json")]).Code);
        Assert.Equal("old", File.ReadAllText(PathOf("map.json")));
    }

    [Theory]
    [InlineData("--guard-per-side 2", 2, "--guard-per-side would be ignored")]
    [InlineData("--cut-cells 4", 2, "--cut-cells would be ignored")]
    [InlineData("--method model2 --training-per-side 60", 2, "cannot slide over 120 cells")]
    [InlineData("--plot map.png", 2, "ends in .svg")]
    [InlineData("--out same --regions same", 2, "already read or write")]
    [InlineData("--plot no/such/folder.svg", 1, "no such file or folder")]
    public void A_wrong_call_is_refused_before_any_output(string options, int code, string cause) =>
        Run(["map", Profile(), .. Split(options)]).Refused(code, cause);

    [Fact]
    public void The_data_is_never_written_over() => Run("map", Profile(), "--labels", Profile()).Refused(2, "already read or write");

    [SkippableFact]
    public void The_data_is_not_written_over_under_another_name()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making links needs a privilege.");
        var data = Profile();
        var link = File.CreateSymbolicLink(PathOf("latest.npy"), Path.GetFileName(data)).FullName;
        var folder = Directory.CreateSymbolicLink(PathOf("here"), ".").FullName;

        Run("map", link, "--labels", data).Refused(2, "already read or write");
        Run("map", data, "--labels", Path.Join(folder, "latest.npy")).Refused(2, "already read or write");
    }
}
