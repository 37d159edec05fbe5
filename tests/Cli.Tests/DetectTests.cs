using System.Text.Json;
using RadarClutter.Formats;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

public class DetectTests : StepScene
{
    [Theory]
    [InlineData("--angle -35")]
    [InlineData("--angle -35 --detector kelly --training window")]
    [InlineData("--frequency -0.2868 --detector ace --guard-per-side 2 --edge-false-alarm-rate 0.001")]
    [InlineData("--angle -35 --method model2 --criterion bic")]
    public void The_target_is_found_and_nothing_else(string options) =>
        Assert.Equal([30], Cells(Run(["detect", Profile(), "--json", .. Split(options)]).Succeeded().Lines[0], "detections"));

    [Fact]
    public void The_summary_lists_the_detection() =>
        Assert.Matches(@"AMF at a false-alarm rate of 1e-06(.|\n)*\n +30:31 +30 +-35\.0 .*\n\n1 target from 1 detection in 120 tested cells", Run("detect", Profile(), "--angle", "-35").Succeeded().Output);

    [Fact]
    public void A_steering_vector_is_read_from_a_file()
    {
        File.WriteAllLines(PathOf("v.csv"), Steering.FromAngle(9, -35).Select(x => $"{x.Real},{x.Imaginary}"));

        string Detections(params string[] steering) => Run(["detect", Profile(), "--json", .. steering]).Succeeded().Lines[0].GetProperty("detections").ToString();

        Assert.Equal(Detections("--angle", "-35"), Detections("--steering", PathOf("v.csv")));
    }

    [Fact]
    public void A_saved_map_gives_what_a_map_made_on_the_spot_gives_and_a_fixed_window_does_not()
    {
        string[] detect = ["detect", Cube(), .. CubeAxes, .. Split("--angle 5 --json --all-cells")];
        Run(["map", Cube(), .. CubeAxes, "--out", PathOf("map.json")]).Succeeded();

        var onTheSpot = Run(detect).Succeeded();

        Assert.Equal(Enumerable.Range(0, 120), Cells(onTheSpot.Lines[4], "cells"));
        Assert.Equal(onTheSpot.Output, Run([.. detect, "--map", PathOf("map.json")]).Output);
        Assert.NotEqual(onTheSpot.Output, Run([.. detect, "--training", "window"]).Succeeded().Output);
    }

    [Fact]
    public void The_map_of_one_look_serves_a_whole_cube()
    {
        Run("map", Profile(), "--out", PathOf("map.json")).Succeeded();

        var lines = Run(["detect", Cube(), .. CubeAxes, "--angle", "-35", "--json", "--map", PathOf("map.json")]).Succeeded().Lines;

        Assert.Equal([30, 30, 30, 30, 30], lines.SelectMany(line => Cells(line, "detections")));
    }

    [Fact]
    public void A_region_with_too_few_cells_is_named()
    {
        Run("map", Profile(), "--out", PathOf("map.json")).Succeeded();

        var outcome = Run("detect", Profile(), "--slice", ":,:68", "--angle", "0", "--json", "--map", PathOf("map.json")).Succeeded();

        Assert.Equal(Enumerable.Range(60, 8), outcome.Lines[0].Integers("tooFewCells"));
        Assert.Contains("Cells 60:68 were not tested: each needs 9 training cells", outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_map_that_does_not_fit_is_refused()
    {
        Run(["map", Cube(), .. CubeAxes, "--slice", "2:,:,:100", "--out", PathOf("map.json")]).Succeeded();
        string[] detect = ["detect", Cube(), .. CubeAxes, "--angle", "0", "--map", PathOf("map.json")];

        Run(detect).Refused(2, "no map of look 0");
        Run([.. detect, "--slice", "2:"]).Refused(2, "0:100", "0:120");
        Run("detect", Profile(), "--angle", "0", "--map", Profile()).Refused(1, "not a map file");
    }

    [Fact]
    public void The_library_trains_and_tests_as_the_command_does()
    {
        using var data = RadarFile.Open(Profile());
        var profile = data.ReadLook(0);
        var cells = new ClutterMapper().Map(profile).TrainingCells(cell: 30, count: 32);

        var test = new TargetDetector(Steering.FromAngle(9, -35)).Test(profile, 30, cells);

        var printed = Run("detect", Profile("same.npy"), "--json", "--angle", "-35").Lines[0].GetProperty("detections")[0];
        Assert.Equal((printed.GetProperty("statistic").GetDouble(), printed.GetProperty("threshold").GetDouble()), (test.Statistic!.Value, test.Threshold!.Value));
        Assert.InRange(Covariance.LowRank(profile, cells, 3)[0, 0].Real / Covariance.Sample(profile, cells)[0, 0].Real, 0.98, 1.02);
    }

    [Theory]
    [InlineData("", "exactly one of --angle, --frequency and --steering")]
    [InlineData("--angle 0 --frequency 0", "exactly one of")]
    [InlineData("--angle 100", "from -90 to 90")]
    [InlineData("--angle 0 --training-per-side 4", "from 5")]
    [InlineData("--angle 0 --training window --map m.json", "--map would be ignored")]
    [InlineData("--angle 0 --training window --rank 3", "would be ignored")]
    [InlineData("--angle 0 --all-cells", "--all-cells would be ignored")]
    public void A_wrong_call_is_refused(string options, string cause) => Run(["detect", Profile(), .. Split(options)]).Refused(2, cause);

    private static IEnumerable<int> Cells(JsonElement line, string name) =>
        line.GetProperty(name).EnumerateArray().Select(test => test.GetProperty("cell").GetInt32());
}
