using System.Text.RegularExpressions;

namespace RadarClutter.Formats;

/// <summary>Finds the rectangle of rows in a text, below any titles, settings, comments and headers.</summary>
internal sealed partial class TextTable
{
    /// <summary>A header or a setting is looked for in this many rows.</summary>
    private const int LongestPreamble = 200;

    /// <summary>This many numbers like 1.130 among whole numbers, and none like 1.13 or 0.130, are no chance.</summary>
    private const int ManyPoints = 8;

    private readonly TextFile file;
    private readonly Delimiter delimiter;
    private readonly FieldRows rows;
    private readonly int first;

    public TextTable(TextFile file)
    {
        (this.file, delimiter) = (file, Delimiter.Detect(file));
        rows = new(file, delimiter);
        var most = Enumerable.Range(0, rows.Count).Select(row => rows.AtLeast(FieldKind.Real, row)).DefaultIfEmpty().Max();
        if (most == 0)
        {
            var last = rows.Count > 0 ? rows.LineNumber(rows.Count - 1) : 0;
            throw new RadarFileException($"The text has no rows of numbers such as 1.5, 1+2i or (1+2j){(last > 0 ? $"; line {last} is {Wording.Quote(file.Line(last))}" : "")}. {RawReader.Hint}");
        }

        first = Enumerable.Range(0, rows.Count).First(row => IsData(row, most));
        first = BelowPreamble();
        if (FirstRowLabelsColumns())
        {
            Warnings.Add($"Line {LineNumber(0)} is left out: its numbers rise, so they label the columns.");
            first++;
        }

        Width = CommonExtent();
        CheckRectangle();
        if (first > 0 && Warnings.Count == 0 && 2 * TextOf(-1).Count(MisspeltComplex().IsMatch) > Width)
        {
            Warnings.Add($"Line {LineNumber(-1)} is left out as a header, though it looks like samples. If it is, write them as 1+2i or (1+2j).");
        }
    }

    public int Height => rows.Count - first;

    public int Width { get; }

    /// <summary>What was passed over, though it holds numbers.</summary>
    public List<string> Warnings { get; } = [];

    public Field this[int row, int column] => rows[first + row, column];

    public int LineNumber(int row) => rows.LineNumber(first + row);

    public bool IsEmpty(int column) => Enumerable.Range(0, Height).All(row => this[row, column].Kind == FieldKind.Empty);

    public bool HasComplex(int row) => rows.AtLeast(FieldKind.Complex, first + row) > 0;

    public List<string> TextOf(int row) => delimiter.Split(file.Line(LineNumber(row)));

    public Series Row(int row, IReadOnlyList<int> columns) => new(columns.Count, i => this[row, columns[i]]);

    /// <summary>
    /// The few lines above the rows that have a name for each column, the nearest first. NumPy writes its header as a comment. A comment,
    /// or a line cut at its spaces, may as well be a sentence, so it must have no more words than there are columns.
    /// </summary>
    public List<TableHeader> Headers()
    {
        var above = new List<(string Text, bool IsComment)>();
        using var lines = file.Lines();
        while (lines.MoveNext() && lines.Number < LineNumber(0))
        {
            above.Insert(0, (lines.IsComment ? lines.Text.TrimStart("#%!/ ").ToString() : lines.Text.ToString(), lines.IsComment));
            above.RemoveRange(Math.Min(above.Count, 3), Math.Max(0, above.Count - 3));
        }

        return
        [
            .. from line in above
               let names = delimiter.Split(line.Text).ConvertAll(name => name.TrimStart('#', ' '))
               let count = names.FindLastIndex(name => name.Length > 0) + 1
               where count >= Width && (count <= rows.Length(first) || !(line.IsComment || delimiter == Delimiter.Space))
               select new TableHeader(names),
        ];
    }

    public RadarFileException Fault(int row, int column, string finding) =>
        new($"Line {LineNumber(row)}, column {column + 1}: {Wording.Quote(TextOf(row)[column])} {finding}");

    public RadarFileException NotANumber(int row, int column) =>
        this[row, column].Kind == FieldKind.Empty
            ? new($"Line {LineNumber(row)}, column {column + 1}: the value is empty. Fill it in, or remove the row.")
            : Fault(row, column, "is not a number. Write numbers as 1.5, 1+2i or (1+2j), without units or separators of thousands, and start other lines with #.");

    /// <summary>Refuses a part with a field that is no number, or in which a point or a comma might separate thousands.</summary>
    public void CheckNumbers(int top, int bottom, List<int> columns)
    {
        var (all, pointed) = (Marks.None, 0);
        for (var row = top; row < bottom; row++)
        {
            foreach (var column in columns)
            {
                all |= this[row, column] is { IsNumber: true } field ? field.Marks : throw NotANumber(row, column);
                pointed += (field.Marks & Marks.Point) != 0 ? 1 : 0;
            }
        }

        var mixed = all.HasFlag(Marks.Point | Marks.Comma);
        var doubtful = all == (Marks.Comma | Marks.Unmarked) || (all == (Marks.Point | Marks.Unmarked) && (delimiter.Character == ';' || pointed >= ManyPoints));
        if (mixed || doubtful)
        {
            var mark = all.HasFlag(Marks.Comma) ? Marks.Comma : Marks.Point;
            var (row, column) = Enumerable.Range(top, bottom - top).SelectMany(row => columns.Select(column => (row, column))).First(at => this[at.row, at.column].Marks.HasFlag(mark));
            throw Fault(row, column, mixed
                ? "has a comma, and other numbers have a decimal point. Use one decimal mark, and no separator of thousands."
                : "could have decimals or a separator of thousands. Save the numbers without such separators, or with more decimals.");
        }
    }

    [GeneratedRegex(@"^\W*\d[\d\We]*[ij]\W{0,4}$", RegexOptions.IgnoreCase)]
    private static partial Regex MisspeltComplex();

    /// <summary>A row with slips in it still counts, so that it is reported and not taken for a title.</summary>
    private bool IsData(int row, int mostNumbers) =>
        rows.AtLeast(FieldKind.Real, row) is var numbers
        && (2 * numbers >= mostNumbers || numbers == rows.Length(row) || (mostNumbers == 1 && rows.Length(row) == 1 && rows[row, 0].Kind == FieldKind.Faulty)
            || (numbers > 0 && rows.AtLeast(FieldKind.Faulty, row) >= mostNumbers));

    private int CommonExtent() => Enumerable.Range(first, Height).CountBy(rows.Extent).MaxBy(width => (width.Key > 0, width.Value, width.Key)).Key;

    /// <summary>
    /// Above a narrow table, a setting such as <c>PRF,1000</c> has as many numbers as a row. It is known by its word where the rows
    /// have a number, or by the header below it.
    /// </summary>
    private int BelowPreamble()
    {
        var (width, labelled, start) = (CommonExtent(), rows[rows.Count - 1, 0].Kind <= FieldKind.Text, first);
        for (var row = first; row < Math.Min(first + LongestPreamble, first + (Height / 2)); row++)
        {
            var (numbers, worded) = (rows.AtLeast(FieldKind.Real, row), rows[row, 0].Kind == FieldKind.Text);
            if (numbers == 0 && rows.AtLeast(FieldKind.Text, row) >= width && worded)
            {
                start = row + 1;
            }
            else if (worded && !labelled && start == row && (numbers == 0 || rows.Extent(row) != width || (width == 2 && rows[row, 1].Kind != FieldKind.Complex)))
            {
                start++;
            }
            else if (rows.Extent(row) == width && numbers >= Math.Max(1, rows.AtLeast(FieldKind.Real, rows.Count - 1)) && (!worded || (labelled && numbers > 1)))
            {
                break;
            }
        }

        if (start > first && rows.AtLeast(FieldKind.Real, start - 1) > 0 && rows.Extent(start - 1) == width)
        {
            Warnings.Add($"Line {rows.LineNumber(start - 1)} is left out: it starts with a word, so it is taken for a setting.");
        }

        return start;
    }

    /// <summary>A header may be numbers: pandas counts the columns, and people write each column's range.</summary>
    private bool FirstRowLabelsColumns()
    {
        var skipped = this[0, 0].IsNumber ? 0 : 1;
        var labels = new Series(rows.Length(first) - skipped, i => this[0, skipped + i]);
        var below = Enumerable.Range(1, Height - 1).SelectMany(row => Enumerable.Range(1, rows.Length(first + row) - 1).Select(column => this[row, column]));
        if (Height < 2 || labels.Count == 0 || !labels.Rises)
        {
            return false;
        }

        if (below.Any(field => field.Kind == FieldKind.Complex))
        {
            return skipped > 0 || labels.Count > 2 || labels.Counts;
        }

        if (!labels.Counts || labels.Count < (skipped > 0 ? 2 : 4))
        {
            return false;
        }

        return skipped > 0 || labels.Count >= Series.Long || below.Any(field => field.Marks.HasFlag(Marks.SurelyDecimal)) || (labels[0] == 0
            ? throw new RadarFileException($"Line {LineNumber(0)} counts 0, 1, 2..., and could be a header or samples. Start a header with #, or write samples as 0.0.")
            : false);
    }

    private void CheckRectangle()
    {
        int FirstRow(bool whole) => Enumerable.Range(0, Height).FirstOrDefault(row => (rows.Extent(first + row) == Width) == whole, -1);
        if (FirstRow(whole: false) is not (>= 0 and var odd))
        {
            return;
        }

        var extent = rows.Extent(first + odd);
        throw rows.AtLeast(FieldKind.Real, first + odd) == 0 ? NotANumber(odd, 0)
            : extent < Width && TextOf(odd).Count >= Width ? NotANumber(odd, extent)
            : new RadarFileException(
                $"Line {LineNumber(odd)} has {Wording.Count(extent, "value")}, and line {LineNumber(FirstRow(whole: true))} has {Width}. "
                + "Every row must be as long as the others; the file may be truncated.");
    }
}
