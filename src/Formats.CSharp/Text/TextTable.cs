namespace RadarClutter.Formats;

/// <summary>A line cut into fields, without the empty ones at its end.</summary>
internal sealed record Row(Line Line, Field[] Fields)
{
    public int Numbers { get; } = Fields.Count(field => field.IsNumber);

    /// <summary>The fields up to the last one that is, or was meant to be, a number. Notes may follow them.</summary>
    public int Extent { get; } = Array.FindLastIndex(Fields, field => field.Kind > FieldKind.Text) + 1;
}

/// <summary>Finds the rectangle of rows in a text, below any titles, comments and headers.</summary>
internal sealed class TextTable
{
    private readonly Delimiter delimiter;
    private readonly List<Line> above;

    public TextTable(List<Line> lines)
    {
        var content = lines.FindAll(line => !line.IsComment);
        delimiter = Delimiter.Detect(content.Select(line => line.Text));
        Rows = Cut(content);
        var most = Rows.Count == 0 ? 0 : Rows.Max(row => row.Numbers);
        if (most == 0)
        {
            throw new RadarFileException(
                $"The text has no rows of numbers such as 1.5, 1+2i or (1+2j){(content.Count > 0 ? $"; line {content[^1].Number} is {Wording.Quote(content[^1].Text)}" : "")}.");
        }

        Rows.RemoveRange(0, Rows.FindIndex(row => IsData(row, most)));
        if (FirstRowLabelsColumns())
        {
            Rows.RemoveAt(0);
        }

        above = [.. lines.TakeWhile(line => line.Number < Rows[0].Line.Number)];
        Width = Rows.CountBy(row => row.Extent).MaxBy(width => (width.Value, width.Key)).Key;
        CheckRectangle();
    }

    public List<Row> Rows { get; }

    public int Width { get; }

    /// <summary>The few lines above the rows that have a name for each column, the nearest first. NumPy writes its header as a comment.</summary>
    public IEnumerable<List<string>> Headers =>
        above.TakeLast(3).Reverse()
            .Select(line => delimiter.Split(line.IsComment ? line.Text.TrimStart('#', '%', '!', '/', ' ') : line.Text))
            .Where(names => names.FindLastIndex(name => name.Length > 0) + 1 >= Width);

    public static bool Rises(IEnumerable<Field> fields) =>
        fields.All(field => field.Kind == FieldKind.Real) && fields.Zip(fields.Skip(1)).All(pair => pair.First.Value.Real < pair.Second.Value.Real);

    /// <summary>Whether the fields are 0, 1, 2... or 1, 2, 3..., written as integers.</summary>
    public static bool Counts(IEnumerable<Field> fields) =>
        fields.First().Value.Real is var first and (0 or 1)
        && fields.Select((field, i) => field is { Kind: FieldKind.Real, Marks: Marks.None or Marks.Unmarked } && field.Value.Real == first + i).All(counts => counts);

    public RadarFileException Fault(Row row, int column, string finding) =>
        new($"Line {row.Line.Number}, column {column + 1}: {Wording.Quote(delimiter.Split(row.Line.Text)[column])} {finding}");

    public RadarFileException NotANumber(Row row, int column) =>
        column >= row.Fields.Length || row.Fields[column].Kind == FieldKind.Empty
            ? new($"Line {row.Line.Number}, column {column + 1}: the value is empty. Fill it in, or remove the row.")
            : Fault(row, column, "is not a number. Write numbers as 1.5, 1+2i or (1+2j), without units or separators of thousands, and start other lines with #.");

    /// <summary>Refuses a table in which a point or a comma might separate thousands.</summary>
    public void CheckMarks(List<int> columns)
    {
        var all = Rows.SelectMany(row => columns.Select(column => row.Fields[column].Marks)).Aggregate((a, b) => a | b);
        var mixed = all.HasFlag(Marks.Point | Marks.Comma);
        var doubtful = all == (Marks.Comma | Marks.Unmarked) || (all == (Marks.Point | Marks.Unmarked) && delimiter.Character == ';');
        if (mixed || doubtful)
        {
            var mark = all.HasFlag(Marks.Comma) ? Marks.Comma : Marks.Point;
            var (row, column) = Rows.SelectMany(row => columns.Select(column => (row, column))).First(at => at.row.Fields[at.column].Marks.HasFlag(mark));
            throw Fault(row, column, mixed
                ? "has a comma, and other numbers have a decimal point. Use one decimal mark, and no separator of thousands."
                : "could have decimals or a separator of thousands. Save the numbers without such separators, or with more decimals.");
        }
    }

    private List<Row> Cut(List<Line> lines)
    {
        var rows = new List<Row>();
        long values = 0;
        foreach (var line in lines)
        {
            var fields = delimiter.Split(line.Text);
            TextFile.CheckValues(values += fields.Count);
            if (fields.FindLastIndex(field => field.Length > 0) is >= 0 and var last)
            {
                rows.Add(new(line, [.. fields.Take(last + 1).Select(field => NumberParser.Parse(field))]));
            }
        }

        return rows;
    }

    /// <summary>A row with slips in it still counts, so that it is reported and not taken for a title.</summary>
    private static bool IsData(Row row, int mostNumbers) =>
        2 * row.Numbers >= mostNumbers || row.Numbers == row.Fields.Length || (mostNumbers == 1 && row.Fields is [{ Kind: FieldKind.Faulty }])
        || (row.Numbers > 0 && row.Fields.Count(field => field.Kind >= FieldKind.Faulty) >= mostNumbers);

    /// <summary>A header may be numbers: pandas counts the columns, and people write each column's range.</summary>
    private bool FirstRowLabelsColumns()
    {
        var corner = !Rows[0].Fields[0].IsNumber;
        var labels = Rows[0].Fields[(corner ? 1 : 0)..];
        var below = Rows.Skip(1).SelectMany(row => row.Fields.Skip(1));
        if (Rows.Count < 2 || labels.Length == 0 || !Rises(labels))
        {
            return false;
        }

        if (below.Any(field => field.Kind == FieldKind.Complex))
        {
            return corner || labels.Length > 2 || Counts(labels);
        }

        if (!Counts(labels) || labels.Length < (corner ? 2 : 4))
        {
            return false;
        }

        return corner || below.Any(field => field.Marks.HasFlag(Marks.SurelyDecimal)) || (labels[0].Value.Real == 0
            ? throw new RadarFileException($"Line {Rows[0].Line.Number} counts 0, 1, 2..., and could be a header or samples. Start a header with #, or write samples as 0.0.")
            : false);
    }

    private void CheckRectangle()
    {
        if (Rows.Find(row => row.Extent != Width) is not { } odd)
        {
            return;
        }

        throw odd.Numbers == 0 ? NotANumber(odd, 0)
            : odd.Extent < Width && delimiter.Split(odd.Line.Text).Count >= Width ? NotANumber(odd, odd.Extent)
            : new RadarFileException(
                $"Line {odd.Line.Number} has {Wording.Count(odd.Extent, "value")}, and line {Rows.First(row => row.Extent == Width).Line.Number} has {Width}. "
                + "Every row must be as long as the others; the file may be truncated.");
    }
}
