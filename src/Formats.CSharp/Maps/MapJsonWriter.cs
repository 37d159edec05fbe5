using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace RadarClutter.Formats;

/// <summary>Writes one look's entry of a map file, which <see cref="MapJsonReader"/> reads.</summary>
internal static class MapJsonWriter
{
    public static void Write(IBufferWriter<byte> buffer, LookMap look)
    {
        using var json = new Utf8JsonWriter(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteNumber("look", look.Look);
        if (look.Map is { } map)
        {
            json.List("edges", map.Edges, edge => json.WriteNumberValue(edge.Cell));
            json.Objects("regions", map.Regions, (_, region) => Region(json, region, isMeasured: map.Clutter is not null));
            json.List("discretes", map.Discretes, json.WriteNumberValue);
            json.Objects("edgeDetails", map.Edges, Edge);
            json.List("blankedCells", map.BlankedCells, json.WriteNumberValue);
            json.WriteNumber("channels", map.Channels);
            json.WriteBoolean("spiky", map.Spiky);
            json.WriteNumber("neighbourCorrelation", map.NeighbourCorrelation);
            if (map.Clutter is { } clutter)
            {
                json.Objects("objects", map.Objects, Found);
                Clutter(json, clutter);
            }

            json.List("warnings", map.Warnings, json.WriteStringValue);
            json.Objects("windows", map.Windows, Window);
            if (look.Running is var (source, kept))
            {
                Running(json, source, kept);
            }
        }
        else
        {
            json.WriteBoolean("failed", true);
        }

        json.WriteEndObject();
    }

    private static void Region(Utf8JsonWriter json, MapRegion region, bool isMeasured)
    {
        json.Cells(region.Cells);
        json.WriteNumber("powerDb", region.PowerDb);
        json.WriteNumber("rank", region.Rank);
        json.List("clutterEigenvalues", region.ClutterEigenvalues, json.WriteNumberValue);
        json.WriteNumber("noisePower", region.NoisePower);
        if (isMeasured)
        {
            json.WriteNumber("textureDb", region.TextureDb);
            json.List("trendDb", region.TrendDb, json.WriteNumberValue);
        }

        if (region.Area is { } area)
        {
            json.WriteNumber("area", area);
        }
    }

    private static void Found(Utf8JsonWriter json, MapObject found)
    {
        json.Cells(found.Cells);
        json.WriteNumber("powerDb", found.PowerDb);
    }

    private static void Clutter(Utf8JsonWriter json, ClutterMeasures clutter)
    {
        json.WriteStartObject("clutter");
        json.WriteNumber("noisePower", clutter.NoisePower);
        json.List("rangeResponse", clutter.RangeResponse, json.WriteNumberValue);
        json.WriteNumber("textureDb", clutter.TextureDb);
        json.WriteNumber("textureCells", clutter.TextureCells);
        json.WriteEndObject();
    }

    private static void Running(Utf8JsonWriter json, RunningMap source, RunningMemory kept)
    {
        var options = source.Mapper.Options;
        json.WriteStartObject("running");
        json.Optional("memory", source.Memory);
        json.WriteStartObject("options");
        json.Optional("rank", options.Rank);
        json.Optional("falseAlarmRate", options.FalseAlarmRate);
        json.Optional("neighbourCorrelation", options.NeighbourCorrelation);
        json.Optional("largestObject", options.LargestObject);
        if (options.Clutter is { } clutter)
        {
            json.WriteString("clutter", MapNames.Clutters[(int)clutter]);
        }

        json.WriteEndObject();
        json.WriteNumber("looks", kept.Looks);
        json.WriteNumber("weight", kept.Weight);
        json.WriteNumber("squaredWeight", kept.SquaredWeight);
        json.List("weights", kept.Weights, json.WriteNumberValue);
        json.List("means", MemoryMarshal.Cast<Vector4, float>(kept.Means).ToArray(), json.WriteNumberValue);
        json.WriteEndObject();
    }

    private static void Edge(Utf8JsonWriter json, MapEdge edge)
    {
        json.WriteNumber("cell", edge.Cell);
        json.WriteNumber("sizeDb", edge.SizeDb);
        json.WriteString("kind", MapNames.Kinds[(int)edge.Kind]);
        json.WriteNumber("strength", edge.Strength);
    }

    private static void Window(Utf8JsonWriter json, MapWindow window)
    {
        json.WriteStartObject("cut");
        json.Cells(window.Cut);
        json.WriteEndObject();
        json.WriteString("hypothesis", MapNames.Hypotheses[(int)window.Hypothesis]);
        json.List("edges", window.Edges, json.WriteNumberValue);
        json.List("trainingCells", window.TrainingCells, json.WriteNumberValue);
    }

    private static void Optional(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
        {
            json.WriteNumber(name, number);
        }
    }

    private static void Cells(this Utf8JsonWriter json, CellRange cells)
    {
        json.WriteNumber("start", cells.Start);
        json.WriteNumber("end", cells.End);
    }

    private static void Objects<T>(this Utf8JsonWriter json, string name, IReadOnlyList<T> items, Action<Utf8JsonWriter, T> fields) =>
        json.List(name, items, item =>
        {
            json.WriteStartObject();
            fields(json, item);
            json.WriteEndObject();
        });

    private static void List<T>(this Utf8JsonWriter json, string name, IReadOnlyList<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        for (var i = 0; i < items.Count; i++)
        {
            write(items[i]);
        }

        json.WriteEndArray();
    }
}
