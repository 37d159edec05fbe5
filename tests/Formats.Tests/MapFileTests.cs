using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace RadarClutter.Formats.Tests;

public class MapFileTests : ScratchFolder
{
    /// <summary>The format of the first release, with every field in use. Never change it or make it again: every release must read it.</summary>
    private static readonly string VersionOne = Path.Join(AppContext.BaseDirectory, "maps", "version-1.json");

    private static readonly ClutterMap Plain = Read(0)!;

    [Fact]
    public void The_file_of_the_first_release_loads()
    {
        using var file = MapFile.Open(VersionOne);
        var (auto, sliding) = (file.Read(0)!, file.Read(5)!);

        Assert.Equal([0, 2, 5], file.LookNumbers);
        Assert.Null(file.Read(2));
        Assert.Equal((4, new CellRange(100, 112), true, 0.25), (auto.Channels, auto.Cells, auto.Spiky, auto.NeighbourCorrelation));
        Assert.Equal((105, 20.5, Variation.Power, 3.5), (auto.Edges[0].Cell, auto.Edges[0].SizeDb, auto.Edges[0].Kind, auto.Edges[0].Strength));
        Assert.Equal((new CellRange(105, 112), 31.25, 2, 1.5), (auto.Regions[1].Cells, auto.Regions[1].PowerDb, auto.Regions[1].Rank, auto.Regions[1].NoisePower));
        Assert.Equal([5000, 328.5], auto.RegionAt(105).ClutterEigenvalues);
        Assert.Equal([105, 108, 109, 110], auto.TrainingCells(106, 9));
        Assert.Equal(["1 cell is blanked."], auto.Warnings);
        Assert.Equal((new CellRange(104, 106), Hypothesis.OneEdge), (sliding.Windows[0].Cut, sliding.Windows[0].Hypothesis));
        Assert.Equal([102, 103, 106, 107, 108, 109], sliding.Windows[0].TrainingCells);
    }

    [Fact]
    public void Every_field_of_the_first_release_is_still_written()
    {
        var path = Path.Join(Folder, "map.json");
        MapFile.Save(path, [new(0, Plain), new(2, null), new(5, Read(5))]);

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(VersionOne)), JsonNode.Parse(File.ReadAllText(path))));
    }

    [Theory]
    [InlineData(Method.Auto, 1)]
    [InlineData(Method.Model2, 1)]
    [InlineData(Method.Auto, 1e200)]
    public void A_map_comes_back_to_the_last_bit(Method method, double factor)
    {
        var drawn = Simulator.Draw(new Scene([new(300, 30), new(500, 50)]), 1);
        Complex[] samples = [.. Enumerable.Range(0, 800).SelectMany(cell => drawn.Snapshot(cell).ToArray()).Select(x => x * factor)];
        var map = new ClutterMapper(new() { Method = method }).Map(new(samples, 9));
        var path = Save("old");

        MapFile.Save(path, map);

        Assert.Equal(300, map.Edges[0].Cell);
        Assert.Equivalent(map, MapFile.Load(path), strict: true);
    }

    [Fact]
    public void A_file_that_another_program_laid_out_again_loads()
    {
        var looks = JsonNode.Parse(File.ReadAllText(VersionOne))!["looks"]![0]!.AsObject();
        var entries = Enumerable.Range(0, 300).Select(look => new JsonObject(looks.Reverse().Select(field => KeyValuePair.Create(field.Key, field.Key == "look" ? look : field.Value!.DeepClone()))!));
        var document = new JsonObject { ["looks"] = new JsonArray([.. entries]), ["note"] = new JsonArray(new JsonObject { ["look"] = 1 }), ["formatVersion"] = 1, ["format"] = "radarclutter-map" };

        using var file = MapFile.Open(Save("\uFEFF" + document.ToJsonString(new(JsonSerializerOptions.Default) { WriteIndented = true, NewLine = "\r\n" })));

        Assert.Equal(Enumerable.Range(0, 300), file.LookNumbers);
        Assert.All(file.LookNumbers, look => Assert.Equal(new LookMap(0, Plain).ToJson(), new LookMap(0, file.Read(look)).ToJson()));
    }

    [Theory]
    [InlineData("\"formatVersion\":1,\"looks\":[", "\"formatVersion\":2,\"looks\":[ anything", "format version 2, and this release reads up to version 1. Update")]
    [InlineData("\"formatVersion\":1,", "", "no valid formatVersion")]
    [InlineData("radarclutter-map", "other", "not a map file")]
    [InlineData("\"look\":2", "\"look\":0", "Look 0 stands twice")]
    [InlineData("\"end\":105", "\"end\":104", "start where the one before it ends")]
    [InlineData("\"edges\":[105]", "\"edges\":[106]", "edges must lie where the regions meet")]
    [InlineData("\"discretes\":[107]", "\"discretes\":[112]", "inside the regions")]
    [InlineData("\"powerDb\":31.25", "\"powerDb\":1e999", "'powerDb' has a value of the wrong kind")]
    [InlineData("\"channels\":4,", "", "'channels' is missing")]
    public void A_newer_or_damaged_file_is_refused_with_the_cause(string right, string wrong, string cause)
    {
        var path = Save(File.ReadAllText(VersionOne).Replace(right, wrong, StringComparison.Ordinal));

        Assert.Contains(cause, Assert.Throws<RadarFileException>(() => Read(0, path)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_truncated_file_is_refused_and_a_corrupted_one_gives_a_map_or_our_error()
    {
        var (bytes, random) = (File.ReadAllBytes(VersionOne), new Random(6));
        for (var place = 0; place < bytes.Length - 1; place++)
        {
            Assert.Throws<RadarFileException>(() => MapFile.Open(Save(bytes.AsSpan(0, place))));
            byte[] corrupted = [.. bytes[..place], "09-.e\"]}a"u8[random.Next(9)], .. bytes[(place + 1)..]];
            var error = Record.Exception(() =>
            {
                using var file = MapFile.Open(Save(corrupted));
                Assert.All(file.LookNumbers.Select(file.Read).OfType<ClutterMap>().ToList(), map => Assert.NotNull(map.TrainingCells(map.Cells.End - 1, 5)));
            });
            Assert.True(error is null or RadarFileException, $"Byte {place}: {error}");
        }
    }

    [Theory]
    [InlineData(new[] { true }, "(12,)")]
    [InlineData(new[] { false, true, false }, "(3, 12)")]
    public void Labels_have_the_bytes_that_NumPy_writes(bool[] mapped, string shape)
    {
        var path = Save("old");
        MapFile.Save(null, mapped.Select((has, look) => new LookMap(look, has ? Plain : null)), labelsPath: path);

        var header = $"{{'descr': '<i4', 'fortran_order': False, 'shape': {shape}, }}".PadRight(117) + "\n";
        var labels = mapped.SelectMany(has => has ? [0, 0, 0, 0, 0, 1, 1, -1, 1, 1, 1, -2] : Enumerable.Repeat(-3, 12));
        Assert.Equal([0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header), .. labels.SelectMany(BitConverter.GetBytes)], File.ReadAllBytes(path));
    }

    [Fact]
    public void The_table_of_regions_has_decimal_points_in_any_culture()
    {
        var path = Save("old");
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = "," } };
        MapFile.Save(null, [new(7, Plain)], regionsPath: path);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

        Assert.Equal(
            [
                "look,region,start,end,powerDb,rank,noisePower,clutterEigenvalues,edgeSizeDb,edgeKind,edgeStrength",
                "7,0,100,105,10.75,1,1.25,42.5,,,",
                "7,1,105,112,31.25,2,1.5,5000 328.5,20.5,power,3.5",
            ],
            File.ReadAllLines(path));
    }

    [Fact]
    public void An_interrupted_save_leaves_every_old_file_whole()
    {
        string[] paths = [Save("old", "a"), Save("old", "b"), Save("old", "c")];
        var looks = Enumerable.Range(0, 1000).Select(look => look < 999 ? new LookMap(look, Plain) : throw new OperationCanceledException());

        Assert.Throws<OperationCanceledException>(() => MapFile.Save(paths[0], looks, paths[1], paths[2]));
        Assert.Throws<ArgumentException>(() => MapFile.Save(paths[0], [new(0, null)], paths[1], paths[2]));

        Assert.Equal(["old", "old", "old"], Directory.GetFiles(Folder).Select(File.ReadAllText));
    }

    private static ClutterMap? Read(int look, string? path = null)
    {
        using var file = MapFile.Open(path ?? VersionOne);
        return file.Read(look);
    }
}
