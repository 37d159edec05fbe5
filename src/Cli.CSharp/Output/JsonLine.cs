using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace RadarClutter.Cli;

/// <summary>
/// Builds one line of JSON Lines. Each thread reuses one builder, so finish a line before beginning the next. Numbers have
/// full precision, and one beyond the range of a double is null. System.Text.Json is loaded only for text that needs escapes,
/// because it would add a fifth to the time of a run on one window.
/// </summary>
internal sealed class JsonLine
{
    [ThreadStatic]
    private static JsonLine? current;

    private readonly StringBuilder text = new(4096);

    /// <summary>Whether the open object or list has a member already.</summary>
    private bool follows;

    public static JsonLine Begin()
    {
        var line = current ??= new();
        line.text.Clear();
        return line.Open('{');
    }

    public JsonLine Add(string name, string? value) => Name(name).Text(value);

    public JsonLine Add(string name, bool value) => Name(name).Raw(value ? "true" : "false");

    public JsonLine Add(string name, long value) => Name(name).Integer(value);

    public JsonLine Add(string name, double value) => Name(name).Number(value);

    /// <summary>As <c>{"start":0,"end":12}</c>.</summary>
    public JsonLine Add(string name, CellRange cells) => Name(name).Open('{').Add("start", cells.Start).Add("end", cells.End).Close('}');

    public JsonLine Add(string name, IReadOnlyList<int> values) => List(name, values.Count, i => Integer(values[i]));

    public JsonLine Add(string name, IReadOnlyList<long> values) => List(name, values.Count, i => Integer(values[i]));

    public JsonLine Add(string name, IReadOnlyList<double> values) => List(name, values.Count, i => Number(values[i]));

    public JsonLine Add(string name, IReadOnlyList<string> values) => List(name, values.Count, i => Text(values[i]));

    /// <summary>A list of objects, whose fields <paramref name="fields"/> adds.</summary>
    public JsonLine Add<T>(string name, IReadOnlyList<T> items, Action<JsonLine, T> fields) => List(name, items.Count, i =>
    {
        fields(Open('{'), items[i]);
        Close('}');
    });

    /// <summary>An object, whose fields <paramref name="fields"/> adds.</summary>
    public JsonLine AddObject<T>(string name, T item, Action<JsonLine, T> fields)
    {
        fields(Name(name).Open('{'), item);
        return Close('}');
    }

    /// <summary>The line as UTF-8, with its line feed.</summary>
    public byte[] Finish() => Encoding.UTF8.GetBytes(text.Append("}\n").ToString());

    private static string Escaped(string value) =>
        JsonEncodedText.Encode(Encoding.UTF8.GetBytes(value), JavaScriptEncoder.UnsafeRelaxedJsonEscaping).Value;

    private JsonLine List(string name, int count, Action<int> item)
    {
        Name(name).Open('[');
        for (var i = 0; i < count; i++)
        {
            Separate();
            item(i);
        }

        return Close(']');
    }

    private JsonLine Name(string name) => Separate().Text(name).Raw(":");

    private JsonLine Separate()
    {
        Raw(follows ? "," : "");
        follows = true;
        return this;
    }

    private JsonLine Open(char bracket)
    {
        text.Append(bracket);
        follows = false;
        return this;
    }

    private JsonLine Close(char bracket)
    {
        text.Append(bracket);
        follows = true;
        return this;
    }

    private JsonLine Text(string? value)
    {
        if (value is null)
        {
            return Raw("null");
        }

        var plain = true;
        foreach (var c in value)
        {
            plain &= c is >= ' ' and <= '~' and not ('"' or '\\');
        }

        return Raw("\"").Raw(plain ? value : Escaped(value)).Raw("\"");
    }

    private JsonLine Integer(long value)
    {
        text.Append(value);
        return this;
    }

    private JsonLine Number(double value) => Raw(double.IsFinite(value) ? value.ToString(System.Globalization.CultureInfo.InvariantCulture) : "null");

    private JsonLine Raw(string json)
    {
        text.Append(json);
        return this;
    }
}
