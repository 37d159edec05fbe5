using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace RadarClutter.Cli;

/// <summary>
/// Builds one line of JSON Lines. Each thread reuses one builder, so finish a line before beginning the next. Numbers have
/// full precision, and one beyond the range of a double is null.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The writer holds only memory, and lives as long as its thread.")]
internal sealed class JsonLine
{
    [ThreadStatic]
    private static JsonLine? current;

    private readonly ArrayBufferWriter<byte> buffer = new(4096);
    private readonly Utf8JsonWriter writer;

    private JsonLine() => writer = new(buffer, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });

    public static JsonLine Begin()
    {
        var line = current ??= new();
        line.buffer.ResetWrittenCount();
        line.writer.Reset();
        line.writer.WriteStartObject();
        return line;
    }

    public JsonLine Add(string name, string? value)
    {
        writer.WriteString(name, value);
        return this;
    }

    public JsonLine Add(string name, bool value)
    {
        writer.WriteBoolean(name, value);
        return this;
    }

    public JsonLine Add(string name, long value)
    {
        writer.WriteNumber(name, value);
        return this;
    }

    public JsonLine Add(string name, double value)
    {
        writer.WritePropertyName(name);
        Number(value);
        return this;
    }

    /// <summary>As <c>{"start":0,"end":12}</c>.</summary>
    public JsonLine Add(string name, CellRange cells)
    {
        writer.WriteStartObject(name);
        Add("start", cells.Start).Add("end", cells.End).writer.WriteEndObject();
        return this;
    }

    public JsonLine Add(string name, IReadOnlyList<int> values) => List(name, values.Count, i => writer.WriteNumberValue(values[i]));

    public JsonLine Add(string name, IReadOnlyList<long> values) => List(name, values.Count, i => writer.WriteNumberValue(values[i]));

    public JsonLine Add(string name, IReadOnlyList<double> values) => List(name, values.Count, i => Number(values[i]));

    public JsonLine Add(string name, IReadOnlyList<string> values) => List(name, values.Count, i => writer.WriteStringValue(values[i]));

    /// <summary>A list of objects, whose fields <paramref name="fields"/> adds.</summary>
    public JsonLine Add<T>(string name, IReadOnlyList<T> items, Action<JsonLine, T> fields) => List(name, items.Count, i =>
    {
        writer.WriteStartObject();
        fields(this, items[i]);
        writer.WriteEndObject();
    });

    /// <summary>The line as UTF-8, with its line feed.</summary>
    public byte[] Finish()
    {
        writer.WriteEndObject();
        writer.Flush();
        buffer.Write("\n"u8);
        return buffer.WrittenSpan.ToArray();
    }

    private JsonLine List(string name, int count, Action<int> item)
    {
        writer.WriteStartArray(name);
        for (var i = 0; i < count; i++)
        {
            item(i);
        }

        writer.WriteEndArray();
        return this;
    }

    private void Number(double value)
    {
        if (double.IsFinite(value))
        {
            writer.WriteNumberValue(value);
        }
        else
        {
            writer.WriteNullValue();
        }
    }
}
