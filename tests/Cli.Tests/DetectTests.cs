using System.Text.Json;
using System.Xml.Linq;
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

    [Fact]
    public void A_bank_uses_Auto_and_lists_a_target_once_in_the_JSON_the_table_and_the_plot()
    {
        var line = Run("detect", Profile(), "--doppler-bins", "9", "--json", "--targets", PathOf("t.csv"), "--plot", PathOf("p.svg")).Succeeded().Lines[0];

        var target = Assert.Single(line.GetProperty("targets").EnumerateArray());
        Assert.Equal((30, 6), (target.GetProperty("peakCell").GetInt32(), target.GetProperty("bin").GetInt32()));
        Assert.Equal(0.5 * Math.Sin(double.DegreesToRadians(-35)), target.GetProperty("frequency").GetDouble(), 0.002);
        Assert.NotEmpty(line.GetProperty("estimates").EnumerateArray());
        Assert.Equal($"0,0,0,30,31,30,6,{target.GetProperty("frequency")},,{target.GetProperty("sinrDb")}", File.ReadAllLines(PathOf("t.csv"))[1]);
        Assert.Superset(new HashSet<string> { "Doppler, cycles per pulse", "edge", "target" }, Labels("p.svg"));
    }

    [Theory]
    [InlineData("--angle -35", "filter output")]
    [InlineData("--angle -60,-30,0,30 --detector amf", "degrees from broadside")]
    [InlineData("--doppler-bins 3 --angle -35,0,35 --elements 3", "Doppler, cycles per pulse")]
    public void Each_kind_of_bank_finds_the_target_and_is_drawn(string options, string label)
    {
        var line = Run(["detect", Profile(), "--json", "--plot", PathOf("p.svg"), .. Split(options)]).Succeeded().Lines[0];

        Assert.Equal(30, Assert.Single(line.GetProperty("targets").EnumerateArray()).GetProperty("peakCell").GetInt32());
        Assert.Contains(label, Labels("p.svg"));
    }

    [Fact]
    public void CFAR_needs_no_map_and_finds_a_target_clear_of_the_clutters_Doppler()
    {
        var file = Simulate("--scene plain --channels 32 --cells 200 --targets 80 --target-frequency -0.3 --target-sinr-db 25");

        var outcome = Run(["detect", file, .. Split("--doppler-bins 32 --detector cfar")]).Succeeded();

        Assert.Matches(@"CFAR at .*\nTrained on a fixed window\n\n.*\n +80:81 +80 +-0\.(29|30)\d .*\n\n1 target ", outcome.Output);
    }

    [Fact]
    public void What_Auto_puts_down_to_clutter_is_listed_with_its_reason_and_is_counted_and_drawn()
    {
        string[] detect = ["detect", Simulate("--scene plain --cells 600 --texture-shape 0.2 --cnr-db 40"), "--doppler-bins", "8", "--false-alarm-rate", "1e-3"];

        var explained = Run([.. detect, "--json"]).Succeeded().Lines[0].GetProperty("explained").EnumerateArray().ToArray();
        var text = Run([.. detect, "--plot", PathOf("p.svg")]).Succeeded().Output;

        Assert.NotEmpty(explained);
        Assert.All(explained, entry => Assert.Equal("texture", entry.GetProperty("reason").GetString()));
        Assert.Contains($"Put down to clutter: {explained.Length} strong return", text, StringComparison.Ordinal);
        Assert.Contains("put down to clutter", Labels("p.svg"));
    }

    [Fact]
    public void A_radar_description_gives_a_dwells_targets_their_units()
    {
        File.WriteAllText(PathOf("radar.json"), """{"carrierHz": 2.99792458e9, "pulseIntervalSeconds": 1e-3, "cellSizeMetres": 15, "firstCellMetres": 1000}""");

        Run("detect", Profile(), "--doppler-bins", "9", "--radar", PathOf("radar.json"), "--targets", PathOf("t.csv")).Succeeded();

        // The phase of a pulse falls as its range grows, and half a wavelength a pulse is 50 m/s.
        var row = File.ReadAllLines(PathOf("t.csv"))[1].Split(',');
        Assert.Equal("1450", row[10]);
        Assert.Equal(-50 * 0.5 * Math.Sin(double.DegreesToRadians(-35)), double.Parse(row[11], null), 0.1);
    }

    [Fact]
    public void A_cube_with_a_failed_look_is_listed_and_drawn_without_a_map()
    {
        var outcome = Run(["detect", Cube(2), .. CubeAxes, .. Split("--angle -35 --training window"), "--targets", PathOf("t.csv"), "--plot", PathOf("p.svg")]);

        Assert.Contains("4 targets from 4 detections in 480 tested cells", outcome.Output, StringComparison.Ordinal);
        Assert.Equal(["look", "0", "1", "3", "4"], File.ReadLines(PathOf("t.csv")).Select(row => row.Split(',')[0]));
        Assert.Contains("target", Labels("p.svg"));
    }

    [Fact]
    public void A_bank_is_read_from_the_columns_of_a_matrix()
    {
        NpyFile.Write(PathOf("bank.npy"), new RangeProfile([.. Steering.FromAngle(9, 50), .. Steering.FromAngle(9, -35)], 9));

        var line = Run("detect", Profile(), "--json", "--steering", PathOf("bank.npy")).Succeeded().Lines[0];

        Assert.Equal(1, Assert.Single(line.GetProperty("targets").EnumerateArray()).GetProperty("bin").GetInt32());
        Run("detect", Profile(), "--slice", ":8", "--steering", PathOf("bank.npy")).Refused(2, "9 x 2", "a row for each channel");
    }

    [Fact]
    public void In_the_library_a_bank_gets_Auto_unless_a_test_is_set_and_results_cannot_be_changed()
    {
        using var data = RadarFile.Open(Profile());
        var (bank, options) = (SteeringBank.FromDopplerBins(9, 9), new DetectorOptions { FalseAlarmRate = 1e-7 });

        var result = new TargetDetector(bank, options).FindTargets(data.ReadLook(0));

        Assert.Equal(Statistic.Auto, new TargetDetector(bank, options).Options.Statistic);
        Assert.Equal(Statistic.Amf, new TargetDetector(bank, options with { Statistic = Statistic.Amf }).Options.Statistic);
        Assert.Equal(options with { Statistic = Statistic.Amf }, new TargetDetector(Steering.FromAngle(9, 0), options).Options);
        Assert.NotEqual(options, options with { Statistic = Statistic.Amf });
        Assert.Equal([60], result.Map!.Edges.Select(edge => edge.Cell));
        Assert.StartsWith("Target in look 0, cells 30:31", Assert.Single(result.Targets).ToString(), StringComparison.Ordinal);
        Assert.Throws<NotSupportedException>(() => ((IList<Target>)result.Targets)[0] = null!);
        Assert.Throws<ArgumentNullException>(() => SteeringBank.FromVectors([null!]));
    }

    [Fact]
    public void In_joined_looks_a_target_is_listed_once_with_any_threads_and_from_a_saved_map()
    {
        string[] detect = ["detect", Cube(), .. CubeAxes, .. Split("--slice 1: --angle -35 --json")];
        Run(["map", Cube(), .. CubeAxes, "--slice", "1:", "--join", "adjacent", "--out", PathOf("map.json")]).Succeeded();

        var outcome = Run([.. detect, "--join", "adjacent", "--threads", "1"]).Succeeded();

        var target = Assert.Single(outcome.Lines.SelectMany(line => line.GetProperty("targets").EnumerateArray()));
        Assert.Equal((1, 4, 30), (target.GetProperty("firstLook").GetInt32(), target.GetProperty("lastLook").GetInt32(), target.GetProperty("peakCell").GetInt32()));
        Assert.Equal(outcome.Output, Run([.. detect, "--join", "adjacent", "--threads", "3"]).Output);
        Assert.Equal(outcome.Output, Run([.. detect, "--map", PathOf("map.json")]).Output);
        Run([.. detect, "--map", PathOf("map.json"), "--all-cells"]).Refused(2, "--all-cells is for looks that are tested apart");
    }

    [Theory]
    [InlineData("--join adjacent", "2 targets from 4 detections")]
    [InlineData("--join adjacent --wrap", "1 target from 4 detections")]
    [InlineData("--join repeats", "4 targets from 4 detections")]
    public void A_failed_look_parts_a_joined_target_unless_the_scan_wraps_and_repeats_keep_their_own_lists(string options, string total)
    {
        var outcome = Run(["detect", Cube(2), .. CubeAxes, "--angle", "-35", .. Split(options)]);

        Assert.Contains("look 2: failed. The sample", outcome.Output, StringComparison.Ordinal);
        Assert.Contains(total, outcome.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "exactly one of --angle, --frequency and --steering")]
    [InlineData("--angle 0 --frequency 0", "exactly one of")]
    [InlineData("--doppler-bins 0", "bins is 0")]
    [InlineData("--doppler-bins 3 --elements 3", "--elements would be ignored")]
    [InlineData("--doppler-bins 3 --angle 0 --elements 2", "divides the 9 channels")]
    [InlineData("--angle 0 --training window --join adjacent", "--join would be ignored")]
    [InlineData("--angle 100", "from -90 to 90")]
    [InlineData("--angle 0 --training-per-side 4", "from 5")]
    [InlineData("--angle 0 --training window --map m.json", "--map would be ignored")]
    [InlineData("--angle 0 --training window --rank 3", "would be ignored")]
    [InlineData("--angle 0 --detector cfar --map m.json", "with no map")]
    [InlineData("--angle 0 --detector cfar --training window", "with no map")]
    [InlineData("--angle 0 --detector cfar --rank 3", "with no map")]
    [InlineData("--angle 0 --detector cfar --join adjacent", "--join would be ignored")]
    [InlineData("--moving", "Name the axis of pulses or chirps pulse")]
    [InlineData("--angle 0 --gate 3:9", "--gate is for frames")]
    [InlineData("--angle 0 --all-cells", "--all-cells would be ignored")]
    public void A_wrong_call_is_refused(string options, string cause) => Run(["detect", Profile(), .. Split(options)]).Refused(2, cause);

    private HashSet<string> Labels(string plot) => [.. XDocument.Load(PathOf(plot)).Descendants().Select(element => element.Value)];

    private static IEnumerable<int> Cells(JsonElement line, string name) =>
        line.GetProperty(name).EnumerateArray().Select(test => test.GetProperty("cell").GetInt32());
}
