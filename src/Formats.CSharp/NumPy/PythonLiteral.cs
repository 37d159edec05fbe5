using System.Globalization;

namespace RadarClutter.Formats;

/// <summary>Parses the Python literals of an .npy header: dictionaries, tuples, lists, strings, integers and booleans.</summary>
internal sealed class PythonLiteral(string text)
{
    private int position;

    /// <summary>A dictionary, a list, a string, a long or a bool; null if the text is none of them.</summary>
    public static object? Parse(string text) => new PythonLiteral(text).Value(0);

    private object? Value(int depth)
    {
        if (depth > ReadLimits.Nesting)
        {
            throw new RadarFileException($"The .npy header cannot be read: {ReadLimits.NestedTooDeep}.");
        }

        return Skip('{') ? Entries(depth)
            : Skip('(') ? Items(')', depth)
            : Skip('[') ? Items(']', depth)
            : Skip('\'') ? Quoted('\'')
            : Skip('"') ? Quoted('"')
            : Word(depth);
    }

    private Dictionary<string, object>? Entries(int depth)
    {
        var entries = new Dictionary<string, object>();
        for (var more = true; !Skip('}'); more = Skip(','))
        {
            if (!more || Value(depth + 1) is not string key || !Skip(':') || Value(depth + 1) is not { } value)
            {
                return null;
            }

            entries[key] = value;
        }

        return entries;
    }

    private List<object>? Items(char close, int depth)
    {
        var items = new List<object>();
        for (var more = true; !Skip(close); more = Skip(','))
        {
            if (!more || Value(depth + 1) is not { } item)
            {
                return null;
            }

            items.Add(item);
        }

        return items;
    }

    private string? Quoted(char quote)
    {
        for (var start = position; position < text.Length; position += text[position] == '\\' ? 2 : 1)
        {
            if (text[position] == quote)
            {
                return text[start..position++];
            }
        }

        return null;
    }

    private object? Word(int depth)
    {
        var start = position;
        while (position < text.Length && (char.IsAsciiLetterOrDigit(text[position]) || text[position] == '-'))
        {
            position++;
        }

        // Python 2 wrote 3L for a long and u'x' for a string.
        return text[start..position] switch
        {
            "True" => true,
            "False" => false,
            "u" => Value(depth + 1),
            var word => long.TryParse(word.TrimEnd('L'), NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) ? number : null,
        };
    }

    private bool Skip(char expected)
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
        {
            position++;
        }

        var found = position < text.Length && text[position] == expected;
        position += found ? 1 : 0;
        return found;
    }
}
