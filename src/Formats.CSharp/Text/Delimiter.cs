using System.Text;

namespace RadarClutter.Formats;

/// <summary>
/// What separates the fields of a line. A CSV library would cut <c>(1,2)</c> and <c>1 + 2i</c> apart, and would let a
/// stray quote in a title swallow the rows below it.
/// </summary>
internal readonly record struct Delimiter(char Character)
{
    private const int LinesSampled = 32;
    private const int CharactersSampled = 4096;

    /// <summary>A space stands for any run of white space.</summary>
    public static Delimiter Space => new(' ');

    /// <summary>Each of the last lines votes, with its count of numbers, for the delimiter that reads it best.</summary>
    public static Delimiter Detect(TextFile file)
    {
        const string Candidates = ";\t|, ";
        var votes = new int[Candidates.Length];
        foreach (var line in LastLines(file))
        {
            var (best, bestScore, bestNumbers) = (0, int.MinValue, 0);
            for (var i = 0; i < Candidates.Length; i++)
            {
                var fields = new Delimiter(Candidates[i]).Split(line).ConvertAll(field => NumberParser.Parse(field));
                var numbers = fields.Count(field => field.IsNumber);
                var score = numbers - (2 * fields.Count(field => field.Kind is FieldKind.Text or FieldKind.Faulty));
                if (numbers > 0 && score > bestScore && (Candidates[i] == ' ' || line.Contains(Candidates[i])))
                {
                    (best, bestScore, bestNumbers) = (i, score, numbers);
                }
            }

            votes[best] += bestNumbers;
        }

        return new(Candidates[Array.IndexOf(votes, votes.Max())]);
    }

    /// <summary>The fields, without their quotes and padding.</summary>
    public List<string> Split(string line)
    {
        var fields = new List<string>();
        for (var position = 0; Next(line, ref position, out var field);)
        {
            TextFile.CheckValues(fields.Count);
            fields.Add(field.ToString());
        }

        return fields;
    }

    /// <summary>Gives the field that starts at a position, and moves on; false at the end of the line.</summary>
    public bool Next(ReadOnlySpan<char> line, scoped ref int position, out ReadOnlySpan<char> field)
    {
        var start = position;
        if (!NextPiece(line, ref position, out field))
        {
            return false;
        }

        for (var ahead = position; Character == ' ' && NextPiece(line, ref ahead, out var word) && Continues(field, word, line[start..(ahead - 1)].Trim()); position = ahead)
        {
            field = line[start..(ahead - 1)].Trim();
        }

        return true;
    }

    private static IEnumerable<string> LastLines(TextFile file)
    {
        var (kept, count) = (new StringBuilder?[LinesSampled], 0);
        using var lines = file.Lines();
        while (lines.MoveNext())
        {
            if (!lines.IsComment)
            {
                (kept[count++ % LinesSampled] ??= new()).Clear().Append(lines.Text[..Math.Min(lines.Text.Length, CharactersSampled)]);
            }
        }

        return kept.OfType<StringBuilder>().Select(line => line.ToString());
    }

    /// <summary>Whether a word is the next piece of <c>1 + 2i</c> or <c>1 +2i</c>.</summary>
    private static bool Continues(ReadOnlySpan<char> before, ReadOnlySpan<char> word, ReadOnlySpan<char> both) => word switch
    {
        "+" or "-" => NumberParser.Parse(before).Kind == FieldKind.Real,
        [.., 'i' or 'j' or 'I' or 'J' or 'm'] when before is [.., '+' or '-'] || word[0] is '+' or '-' => NumberParser.Parse(both).Kind == FieldKind.Complex,
        _ => false,
    };

    private bool NextPiece(ReadOnlySpan<char> line, scoped ref int position, out ReadOnlySpan<char> piece)
    {
        var closer = '\0';
        for (var i = position; i <= line.Length; i++)
        {
            if (i < line.Length && (closer != '\0' || (Character == ' ' ? !char.IsWhiteSpace(line[i]) : line[i] != Character)))
            {
                closer = closer != '\0' ? (line[i] == closer ? '\0' : closer) : line[i] switch { '"' => '"', '(' => ')', _ => '\0' };
                continue;
            }

            piece = line[position..i].Trim().Trim("\"'").Trim();
            position = i + 1;
            if (Character != ' ' || !piece.IsEmpty)
            {
                return true;
            }
        }

        piece = [];
        return false;
    }
}
