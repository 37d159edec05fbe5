using System.Numerics;
using System.Text.RegularExpressions;
using RadarClutter.Formats;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

/// <summary>Holds docs/maps.md and docs/detection.md to the product. The C# samples stand here to the letter, and run.</summary>
public class MapManualTests : StepScene
{
    [Fact]
    public void The_sample_of_mapping_runs()
    {
        using var data = RadarFile.Open("samples/coast.npy", new() { Axes = "look,channel,range" });
        var mapper = new ClutterMapper();                  // Auto; immutable and thread-safe

        RangeProfile profile = data.ReadLook(30);
        ClutterMap map = mapper.Map(profile);
        foreach (MapEdge edge in map.Edges)
        {
            Console.WriteLine($"{edge.SizeDb:+0;-0} dB at cell {edge.Cell}");
        }

        // A whole scan: in parallel, in order, and saved as it goes.
        var maps = ParallelLooks.Run(data.LookCount, look => new LookMap(look, mapper.Map(data.ReadLook(look))));
        MapFile.Save(maps, "coast.json");

        using var saved = MapFile.Open("coast.json");
        ClutterMap? again = saved.Read(look: 30);          // null for a look that failed

        Assert.Equal(3, map.Edges.Count);
        Assert.Equivalent(map, again);
    }

    [Fact]
    public void The_sample_of_detection_runs()
    {
        using var data = RadarFile.Open("samples/coast.npy", new() { Axes = "look,channel,range" });
        RangeProfile profile = data.ReadLook(9);
        ClutterMap map = new ClutterMapper().Map(profile);

        var detector = new TargetDetector(Steering.FromAngle(profile.Channels, -30), new() { Statistic = Statistic.Kelly });
        var targets = detector.Scan(profile, map).Where(test => test.Outcome == CellOutcome.Detected);

        // For a detector of your own:
        IReadOnlyList<int> cells = map.TrainingCells(cell: 112, count: 24, guardPerSide: 1);
        Complex[,] sample = Covariance.Sample(profile, cells);
        Complex[,] lowRank = Covariance.LowRank(profile, cells, map.RegionAt(112).Rank);

        Assert.Equal([112], targets.Select(test => test.Cell));
        Assert.InRange(lowRank[0, 0].Real / sample[0, 0].Real, 0.9, 1.1);
    }

    [Theory]
    [InlineData("maps.md")]
    [InlineData("detection.md")]
    public void The_manuals_sample_is_the_one_that_runs(string page) =>
        Assert.Contains(Block(page, "csharp"), Regex.Replace(Text("MapManualTests.cs"), "^ {8}", "", RegexOptions.Multiline), StringComparison.Ordinal);

    [Theory]
    [InlineData("maps.md", "map", "")]
    [InlineData("detection.md", "detect", "--angle -35 --all-cells")]
    public void Every_option_and_field_is_in_the_manual(string page, string command, string options)
    {
        IEnumerable<string> Found(string pattern, params string[] args) =>
            Regex.Matches(Run(args).Succeeded().Output, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value);

        const string Option = "^  (--[a-z-]+)";
        string[] own = [.. Found(Option, command, "--help").Except(Found(Option, "classify", "--help"))];
        string[] fields = [.. Found("\"([a-zA-Z]+)\":", [command, Profile(), "--json", "--method", "model2", .. Split(options)]).Distinct()];

        Assert.NotEmpty(own);
        Assert.NotEmpty(fields);
        Assert.All(own.Concat(fields), name => Assert.Matches($"`{name}[` ]", Text(page)));
    }

    private static string Text(string name) => File.ReadAllText(Path.Join(AppContext.BaseDirectory, name));

    private static string Block(string page, string language) => Text(page).Split($"```{language}\n")[1].Split("```")[0];
}
