using System.Text.Json.Nodes;

namespace RadarClutter.Formats.Tests;

public class JoinedMapFileTests : ScratchFolder
{
    private static readonly Scene Scene = new([new(100, 30), new(10, 55), new(90, 30), new(100, 33)]);

    private static RangeProfile Look(int look) => Simulator.Draw(Scene, 1, look);

    [Fact]
    public void A_running_map_goes_on_after_loading_as_if_it_had_never_stopped()
    {
        var (path, running) = (Save("old"), Learnt(memory: 5));
        MapFile.SaveRunning(path, running);
        var loaded = MapFile.LoadRunning(path);

        Assert.Equal((6L, 5.0), (loaded.Looks, loaded.Memory));
        Assert.Equivalent(running.Map, MapFile.Load(path), strict: true);
        Assert.Equivalent(running.Add(Look(6)), loaded.Add(Look(6)), strict: true);
        Assert.Equal([200], loaded.Map!.Edges.Select(edge => edge.Cell));
        Assert.Equal([new CellRange(100, 110)], loaded.Map.Objects.Select(found => found.Cells));
    }

    [Fact]
    public void A_running_map_keeps_its_options_unless_others_are_given()
    {
        ClassifierOptions options = new() { Rank = 3, FalseAlarmRate = 1e-4, Clutter = ClutterKind.Gaussian, NeighbourCorrelation = 0.2, LargestObject = 0 };
        var (path, running) = (Save("old"), new RunningMap(new(options)));
        running.Add(Look(0));
        MapFile.SaveRunning(path, running);
        var loaded = MapFile.LoadRunning(path);

        Assert.Equal(options, loaded.Mapper.Options);
        Assert.Equivalent(running.Add(Look(1)), loaded.Add(Look(1)), strict: true);
        Assert.Empty(loaded.Map!.Objects);
        Assert.NotEmpty(MapFile.LoadRunning(path, new()).Add(Look(1)).Objects);
    }

    [Fact]
    public void Two_threads_lose_no_look_of_a_running_map_without_an_exception()
    {
        var (running, look, added) = (new RunningMap(), Look(0), 0);
        Parallel.For(0, 200, new ParallelOptions { MaxDegreeOfParallelism = 4 }, _ =>
        {
            if (Record.Exception(() => running.Add(look)) is { } refusal)
            {
                Assert.Contains("another thread", Assert.IsType<InvalidOperationException>(refusal).Message, StringComparison.Ordinal);
            }
            else
            {
                Interlocked.Increment(ref added);
            }
        });

        Assert.Equal(added, running.Looks);
    }

    [Fact]
    public void A_joined_map_of_release_1_1_opens_whole()
    {
        var path = Save("old");
        using var file = MapFile.Open(Released("joined"));
        MapFile.Save(path, file.LookNumbers.Select(look => new LookMap(look, file.Read(look))));

        Assert.Equal([0, 1], file.Read(3)!.Regions.Select(region => region.Area));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(Released("joined"))), JsonNode.Parse(File.ReadAllText(path))));
    }

    [Fact]
    public void A_running_map_of_release_1_1_opens_whole_and_goes_on()
    {
        var (path, running) = (Save("old"), MapFile.LoadRunning(Released("running")));
        MapFile.SaveRunning(path, running);
        var saved = JsonNode.Parse(File.ReadAllText(path))!;
        saved["looks"]![0]!["running"]!.AsObject().Remove("options");

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(Released("running"))), saved));
        Assert.Equal([200], running.Add(Look(6)).Edges.Select(edge => edge.Cell));
        Assert.Equal((7L, 5.0), (running.Looks, running.Memory));
    }

    [Theory]
    [InlineData("weights", "[1]")]
    [InlineData("means", "[1e39]")]
    [InlineData("weight", "0")]
    [InlineData("looks", "\"six\"")]
    [InlineData("memory", "-1")]
    [InlineData("options", "{\"falseAlarmRate\":7}")]
    [InlineData("options", "{\"clutter\":\"wet\"}")]
    public void A_damaged_running_map_is_refused(string field, string value)
    {
        var path = Save("old");
        MapFile.SaveRunning(path, Learnt(memory: null));
        var json = JsonNode.Parse(File.ReadAllText(path))!;
        json["looks"]![0]!["running"]![field] = JsonNode.Parse(value);
        File.WriteAllText(path, json.ToJsonString());

        Assert.Throws<RadarFileException>(() => MapFile.LoadRunning(path));
    }

    [Fact]
    public void A_plain_map_is_no_running_one_and_an_empty_one_cannot_be_saved()
    {
        var path = Save("old");
        Assert.Throws<ArgumentException>(() => MapFile.SaveRunning(path, new()));
        MapFile.Save(path, new ClutterMapper().Map(Look(0)));

        Assert.Contains("SaveRunning", Assert.Throws<RadarFileException>(() => MapFile.LoadRunning(path)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cancelled_look_leaves_a_running_map_as_it_was()
    {
        var running = Learnt(memory: null);

        Assert.Throws<OperationCanceledException>(() => running.Add(Look(9), new(canceled: true)));
        Assert.Equivalent(Learnt(memory: null).Add(Look(6)), running.Add(Look(6)), strict: true);
    }

    [Fact]
    public void Areas_come_back_from_a_file_and_do_not_depend_on_the_threads()
    {
        var (path, mapper) = (Save("old"), new ClutterMapper());
        var scan = mapper.Join([.. Enumerable.Range(0, 8).Select(Look)]);
        MapFile.Save(path, mapper.Join(8, Look, threads: 3).Looks.Select((map, look) => new LookMap(look, map)));
        using var file = MapFile.Open(path);

        Assert.Equal([0, 1], scan.Looks[3]!.Regions.Select(region => region.Area));
        Assert.All(file.LookNumbers, look => Assert.Equivalent(scan.Looks[look], file.Read(look), strict: true));
    }

    [Fact]
    public void A_missing_look_is_named_and_a_null_item_is_refused()
    {
        var scan = new ClutterMapper().Join(8, look => look == 2 ? null : Look(look));

        Assert.Null(scan.Looks[2]);
        Assert.StartsWith("Look 2 was left out", Assert.Single(scan.Warnings), StringComparison.Ordinal);
        Assert.Throws<ArgumentNullException>(() => new ClutterMapper().Join([Look(0), null!]));
    }

    /// <summary>Six or eight looks of the scene, as release 1.1.0 saved them. Never change these files or make them again.</summary>
    private static string Released(string kind) => Path.Join(AppContext.BaseDirectory, "maps", $"{kind}-1.1.0.json");

    private static RunningMap Learnt(double? memory)
    {
        var running = new RunningMap(memory: memory);
        for (var look = 0; look < 6; look++)
        {
            running.Add(Look(look));
        }

        return running;
    }
}
