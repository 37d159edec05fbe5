using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Json;

namespace RadarClutter.Formats;

/// <summary>Reads one look's entry of a map file. Unknown fields are ignored, and those that release 1.0.0 did not write may be missing.</summary>
internal static class MapJsonReader
{
    /// <returns>Null for a look that could not be mapped.</returns>
    /// <exception cref="InvalidDataException">A field is missing or wrong, or fields contradict each other.</exception>
    public static ClutterMap? Read(ReadOnlyMemory<byte> entry, int look) =>
        Parse(entry, look, json => json.TryGetProperty("failed", out var failed) && failed.GetBoolean() ? null : Map(json));

    /// <returns>Null for a map that was not saved as a running one.</returns>
    /// <exception cref="InvalidDataException">A field is missing or wrong, or fields contradict each other.</exception>
    public static RunningMap? ReadRunning(ReadOnlyMemory<byte> entry, int look, ClutterMapper? mapper) =>
        Parse(entry, look, json => json.Has("running") ? json.Field("running", running => Running(running, Map(json), mapper)) : null);

    private static RunningMap Running(JsonElement json, ClutterMap map, ClutterMapper? mapper)
    {
        var kept = new RunningMemory(
            json.Field("looks", looks => looks.GetInt64()),
            json.Field("weight", Number),
            json.Field("squaredWeight", Number),
            json.List("weights", value => value.GetSingle()),
            MemoryMarshal.Cast<float, Vector4>(json.List("means", value => value.GetSingle())).ToArray());
        return new(mapper ?? new(json.Has("options") ? json.Field("options", Options) : null), json.Optional("memory", Number), (kept, map));
    }

    private static ClassifierOptions Options(JsonElement json) => new()
    {
        Rank = json.Optional("rank", Integer),
        FalseAlarmRate = json.Optional("falseAlarmRate", Number),
        NeighbourCorrelation = json.Optional("neighbourCorrelation", Number),
        LargestObject = json.Optional("largestObject", Integer),
        Clutter = json.Has("clutter") ? (ClutterKind)json.Choice("clutter", MapNames.Clutters) : null,
    };

    private static T Parse<T>(ReadOnlyMemory<byte> entry, int look, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(entry);
            return read(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InvalidDataException($"Look {look}: {error.Message} Map the data again.", error);
        }
    }

    private static ClutterMap Map(JsonElement json)
    {
        var map = ClutterMap.Restore(
            json.Field("channels", Integer),
            json.List("regions", Region),
            json.List("edgeDetails", Edge),
            json.List("windows", Window),
            json.Has("objects") ? json.List("objects", found => new MapObject(Cells(found), found.Field("powerDb", Number))) : [],
            json.Has("clutter") ? json.Field("clutter", Clutter) : null,
            (json.List("discretes", Integer),
                json.List("blankedCells", Integer),
                json.Field("spiky", flag => flag.GetBoolean()),
                json.Field("neighbourCorrelation", Number),
                json.List("warnings", Text)));
        return json.List("edges", Integer).SequenceEqual(map.Edges.Select(edge => edge.Cell))
            ? map
            : throw new ArgumentException("The edges must lie where the regions meet.");
    }

    private static MapRegion Region(JsonElement json) => new(
        Cells(json),
        json.Field("powerDb", Number),
        json.Field("noisePower", Number),
        json.List("clutterEigenvalues", Number),
        json.Has("textureDb") ? json.Field("textureDb", Number) : 0,
        json.Has("trendDb") ? json.List("trendDb", Number) : [],
        json.Has("area") ? json.Field("area", area => Integer(area) is >= 0 and var number ? number : throw new FormatException()) : null);

    private static ClutterMeasures Clutter(JsonElement json) =>
        new(json.Field("noisePower", Number), json.List("rangeResponse", Number), json.Field("textureDb", Number), json.Field("textureCells", Number));

    private static MapEdge Edge(JsonElement json) =>
        new(json.Field("cell", Integer), json.Field("sizeDb", Number), (Variation)json.Choice("kind", MapNames.Kinds), json.Field("strength", Number));

    private static MapWindow Window(JsonElement json) =>
        new(json.Field("cut", Cells), (Hypothesis)json.Choice("hypothesis", MapNames.Hypotheses), json.List("edges", Integer), json.List("trainingCells", Integer));

    private static CellRange Cells(JsonElement json) => new(json.Field("start", Integer), json.Field("end", Integer));

    private static int Integer(JsonElement json) => json.GetInt32();

    private static double Number(JsonElement json) => json.GetDouble() is var value && double.IsFinite(value) ? value : throw new FormatException();

    private static string Text(JsonElement json) => json.GetString() ?? throw new FormatException();

    private static int Choice(this JsonElement json, string name, string[] choices) =>
        json.Field(name, value => Array.IndexOf(choices, Text(value)) is >= 0 and var index ? index : throw new FormatException());

    private static bool Has(this JsonElement json, string name) => json.TryGetProperty(name, out _);

    private static T? Optional<T>(this JsonElement json, string name, Func<JsonElement, T> read)
        where T : struct => json.Has(name) ? json.Field(name, read) : null;

    private static T[] List<T>(this JsonElement json, string name, Func<JsonElement, T> read) =>
        json.Field(name, list => list.EnumerateArray().Select(read).ToArray());

    private static T Field<T>(this JsonElement json, string name, Func<JsonElement, T> read)
    {
        try
        {
            return json.TryGetProperty(name, out var value) ? read(value) : throw new ArgumentException($"The field '{name}' is missing.");
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException)
        {
            throw new ArgumentException($"The field '{name}' has a value of the wrong kind.", error);
        }
    }
}
