namespace RadarClutter.Formats;

/// <summary>The lines of a text that are neither comments nor empty, cut into fields and parsed. A field takes 9 bytes, or 17 with an imaginary part.</summary>
internal sealed class FieldRows
{
    private const int KindBits = 3;

    private readonly Paged<double> real = new(), imaginary = new();
    private readonly Paged<byte> tags = new();
    private readonly Paged<int> ends = new(), lineNumbers = new();

    public FieldRows(TextFile file, Delimiter delimiter)
    {
        using var lines = file.Lines();
        while (lines.MoveNext())
        {
            if (!lines.IsComment)
            {
                Add(lines, delimiter);
            }
        }
    }

    public int Count => ends.Count;

    /// <summary>A row is empty beyond its end.</summary>
    public Field this[int row, int column] =>
        Start(row) + column is var at && at < ends[row]
            ? new((FieldKind)(tags[at] & ((1 << KindBits) - 1)), new(real[at], imaginary[at]), (Marks)(tags[at] >> KindBits))
            : default;

    public int LineNumber(int row) => lineNumbers[row];

    /// <summary>The fields up to the last that is not empty.</summary>
    public int Length(int row) => ends[row] - Start(row);

    /// <summary>The number of fields of this kind or a later one.</summary>
    public int AtLeast(FieldKind kind, int row)
    {
        var count = 0;
        for (var (at, end) = (Start(row), ends[row]); at < end; at++)
        {
            count += (tags[at] & ((1 << KindBits) - 1)) >= (int)kind ? 1 : 0;
        }

        return count;
    }

    /// <summary>The fields up to the last one that is, or was meant to be, a number. Notes may follow them.</summary>
    public int Extent(int row)
    {
        var extent = Length(row);
        while (extent > 0 && this[row, extent - 1].Kind <= FieldKind.Text)
        {
            extent--;
        }

        return extent;
    }

    private int Start(int row) => row == 0 ? 0 : ends[row - 1];

    private void Add(TextLines line, Delimiter delimiter)
    {
        var (start, empty) = (tags.Count, 0);
        var text = line.Text;
        for (var position = 0; delimiter.Next(text, ref position, out var field);)
        {
            if (field.IsEmpty)
            {
                empty++;
                continue;
            }

            for (; empty > 0; empty--)
            {
                Add(default);
            }

            Add(NumberParser.Parse(field));
        }

        if (tags.Count > start)
        {
            ends.Add(tags.Count);
            lineNumbers.Add(line.Number);
        }
    }

    private void Add(Field field)
    {
        TextFile.CheckValues(tags.Count + 1);
        real.Add(field.Value.Real);
        imaginary.Add(field.Value.Imaginary);
        tags.Add((byte)((int)field.Kind | ((int)field.Marks << KindBits)));
    }
}
