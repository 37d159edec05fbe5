using System.Runtime.InteropServices;
using RadarClutter.Formats;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

public class JoinTests : StepScene
{
    [Fact]
    public void Adjacent_looks_give_areas_in_the_table_the_files_and_the_plot()
    {
        string[] files = ["--areas", PathOf("areas.csv"), "--regions", PathOf("regions.csv"), "--labels", PathOf("labels.npy"), "--plot", PathOf("scan.svg")];
        var output = Run(["map", Cube(), .. CubeAxes, "--slice", "1:,:,:", "--join", "adjacent", .. files]).Succeeded().Output;

        Assert.Matches(@"\n +1 +1:5 +60:120 +50% ", output);
        Assert.StartsWith("1,1,5,60,120,240,", File.ReadAllLines(PathOf("areas.csv"))[2], StringComparison.Ordinal);
        Assert.Equal(["area", "0", "1"], File.ReadLines(PathOf("regions.csv")).Take(3).Select(row => row.Split(',')[^1]));
        Assert.Equal([0, -1, 1], Labels(4 * 120).Take(120).Distinct());
        Assert.Contains(">area 1<", File.ReadAllText(PathOf("scan.svg")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("adjacent --wrap")]
    [InlineData("repeats --memory 3")]
    public void A_bad_look_is_reported_in_its_place_on_any_number_of_threads(string join)
    {
        var runs = new[] { "1", "3" }.Select(threads => Run(["map", Cube(2), .. CubeAxes, "--json", "--threads", threads, "--join", .. Split(join)])).ToArray();

        Assert.Equal(runs[0].Output, runs[1].Output);
        Assert.Contains("NaN", runs[0].Lines[2].GetProperty("error").GetString(), StringComparison.Ordinal);
        Assert.Equal([60], runs[0].Lines[4].Integers("edges"));
    }

    [Theory]
    [InlineData("--wrap", "--join adjacent")]
    [InlineData("--join adjacent --memory 4", "--join repeats")]
    [InlineData("--join repeats --areas a.csv", "--join adjacent")]
    [InlineData("--join adjacent --method model2", "Auto")]
    [InlineData("--join repeats --memory 0", "memory")]
    [InlineData("--largest-object 9 --method model1", "--method auto")]
    public void An_option_that_would_be_ignored_is_refused(string options, string cause) => Run(["map", Cube(), .. CubeAxes, .. Split(options)]).Refused(2, cause);

    [Fact]
    public void One_look_cannot_be_joined() => Run("map", Profile(), "--join", "repeats").Refused(2, "one look");

    [Fact]
    public void An_object_shows_in_the_summary_the_JSON_the_labels_and_the_plot()
    {
        var path = PathOf("ship.npy");
        NpyFile.Write(path, Simulator.Draw(new Scene([new(100, 20), new(12, 50), new(100, 20)]), 1));

        Assert.Contains("ships): 100:112 at", Run("map", path, "--labels", PathOf("labels.npy"), "--plot", PathOf("ship.svg")).Succeeded().Output, StringComparison.Ordinal);
        Assert.Equal(Enumerable.Range(100, 12), Labels(212).Index().Where(label => label.Item == -4).Select(label => label.Index));
        Assert.Contains(">object<", File.ReadAllText(PathOf("ship.svg")), StringComparison.Ordinal);
        Assert.Equal(112, Run("map", path, "--json").Lines[0].GetProperty("objects")[0].GetProperty("end").GetInt32());
        Assert.Equal([100, 112], Run("map", path, "--json", "--largest-object", "0").Lines[0].Integers("edges"));
    }

    private int[] Labels(int count) => MemoryMarshal.Cast<byte, int>(File.ReadAllBytes(PathOf("labels.npy")).AsSpan(^(4 * count))).ToArray();
}
