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
    public static Delimiter Detect(IEnumerable<string> lines)
    {
        const string Candidates = ";\t|, ";
        var votes = new int[Candidates.Length];
        foreach (var whole in lines.TakeLast(LinesSampled))
        {
            var line = whole[..Math.Min(whole.Length, CharactersSampled)];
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
        var (start, closer) = (0, '\0');
        for (var i = 0; i <= line.Length; i++)
        {
            if (i == line.Length || (closer == '\0' && (Character == ' ' ? char.IsWhiteSpace(line[i]) : line[i] == Character)))
            {
                Add(fields, line.AsSpan(start..i).Trim().Trim("\"'").Trim().ToString());
                start = i + 1;
            }
            else
            {
                closer = closer != '\0' ? (line[i] == closer ? '\0' : closer) : line[i] switch { '"' => '"', '(' => ')', _ => '\0' };
            }
        }

        return fields;
    }

    private void Add(List<string> fields, string field)
    {
        TextFile.CheckValues(fields.Count);
        if (Character != ' ')
        {
            fields.Add(field);
        }
        else if (fields.Count > 0 && Continues(fields[^1], field))
        {
            fields[^1] += field;
        }
        else if (field.Length > 0)
        {
            fields.Add(field);
        }
    }

    /// <summary>Whether a word is the next piece of <c>1 + 2i</c> or <c>1 +2i</c>.</summary>
    private static bool Continues(string before, string word) => word switch
    {
        "+" or "-" => NumberParser.Parse(before).Kind == FieldKind.Real,
        [.., 'i' or 'j' or 'I' or 'J' or 'm'] when before is [.., '+' or '-'] || word[0] is '+' or '-' => NumberParser.Parse(before + word).Kind == FieldKind.Complex,
        _ => false,
    };
}
