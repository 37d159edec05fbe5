using System.Text;

namespace RadarClutter.Formats;

/// <summary>A text file, as Octave's own format or as a table. Its text is not kept: whoever needs a line again reads it again.</summary>
internal sealed class TextFile(Bytes file, Encoding encoding)
{
    public static Container Read(Bytes file)
    {
        var text = new TextFile(file, TextDecoding.EncodingOf(file));
        return OctaveTextReader.Matches(text) ? OctaveTextReader.Read(text) : new("text", [TableArray.Describe(new TextTable(text))]);
    }

    public static void CheckValues(long count)
    {
        if (count > ReadLimits.TextValues)
        {
            throw new RadarFileException($"The text has more than {ReadLimits.TextValues} values, which is the limit. Save the data as .npy.");
        }
    }

    public TextLines Lines() => new(new StreamReader(file.AsStream(0, file.Length), encoding, detectEncodingFromByteOrderMarks: false, 1 << 14));

    public string Line(int number)
    {
        using var lines = Lines();
        while (lines.MoveNext())
        {
            if (lines.Number == number)
            {
                return lines.Text.ToString();
            }
        }

        throw new RadarFileException("The file changed while it was read. Try again.");
    }
}
