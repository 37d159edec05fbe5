using System.Globalization;
using System.Text.Json;

namespace RadarClutter.Formats;

/// <summary>Reads JSON that people and other programs wrote: in any encoding and letter case, with comments and trailing commas.</summary>
internal static class JsonFields
{
    /// <summary>Whether a text starts as a JSON object does.</summary>
    public static bool Opens(ReadOnlySpan<char> text)
    {
        for (text = text.TrimStart(); text.StartsWith("//") || text.StartsWith("/*");)
        {
            var close = text[1] == '/' ? "\n" : "*/";
            text = text.IndexOf(close) is > 0 and var end ? text[(end + close.Length)..].TrimStart() : [];
        }

        return text.StartsWith('{');
    }

    public static T Read<T>(string text, string subject, string advice, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(text, new() { MaxDepth = ReadLimits.Nesting, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new RadarFileException($"{subject} is not valid JSON at line {error.LineNumber + 1}, or is nested more than {ReadLimits.Nesting} levels deep. {advice}", error);
        }
        catch (InvalidOperationException error)
        {
            throw new RadarFileException($"{subject} holds a string that is not valid Unicode.", error);
        }
    }

    /// <summary>A member, in any letter case so that none is overlooked; undefined if it is missing.</summary>
    public static JsonElement Field(this JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object
            ? parent.EnumerateObject().LastOrDefault(member => member.Name.Trim().Equals(name, StringComparison.OrdinalIgnoreCase)).Value
            : default;

    public static bool IsGiven(this JsonElement value) => value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    /// <summary>The items of a list, of which a missing one has none.</summary>
    public static JsonElement[] Items(this JsonElement parent, string name) => parent.Field(name) switch
    {
        { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray()],
        var other => other.IsGiven() ? throw new RadarFileException($"The {name} is {Wording.Quote(other.ToString())}. It must be a list in square brackets.") : [],
    };

    public static string? Text(this JsonElement parent, string name) => parent.Field(name) is var value && value.IsGiven() ? value.ToString() : null;

    public static double? Number(this JsonElement parent, string name) =>
        parent.Text(name) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value
        : throw new RadarFileException($"The {name} is {Wording.Quote(text)}. It must be a number, such as 0.25 or 77e9.");

    public static long? Whole(this JsonElement parent, string name, long least, long most = int.MaxValue) =>
        parent.Text(name) is not { } text ? null
        : Parsed(text.Trim()) is { } value && decimal.IsInteger(value) && value >= least && value <= most ? (long)value
        : throw new RadarFileException($"The {name} is {Wording.Quote(text)}. It must be a whole number from {least} to {most}.");

    /// <summary>TI writes its masks as <c>"0xF"</c>.</summary>
    public static decimal? Parsed(string text) =>
        text.StartsWith("0x", StringComparison.OrdinalIgnoreCase) ? uint.TryParse(text[2..], NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var mask) ? mask : null
        : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
}
