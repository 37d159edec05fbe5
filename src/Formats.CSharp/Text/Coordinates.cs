using System.Text.RegularExpressions;

namespace RadarClutter.Formats;

/// <summary>
/// Tells a table's labels, ranges, times and angles from its samples. A name, or the lack of an imaginary part among complex numbers,
/// makes a little order enough. Among real numbers it takes much, since slow clutter is in order over a few pulses too.
/// </summary>
internal sealed partial class Coordinates
{
    /// <summary>Coordinates are looked for in this many rows at each end.</summary>
    private const int MostRows = 4;

    /// <summary>Real samples are not taken to stay in order this long.</summary>
    private const int VeryLong = 48;

    private readonly TextTable table;
    private readonly List<TableHeader> headers;
    private readonly bool complex;
    private List<string>? topText;

    /// <summary>Leaves out the rows of coordinates, which a table whose header pairs its columns does not have.</summary>
    public Coordinates(TextTable table, List<TableHeader> headers, bool complex, bool paired)
    {
        (this.table, this.headers, this.complex, Bottom) = (table, headers, complex, table.Height);

        // Where a row of coordinates crosses a column of them, anything may stand.
        var corner = table.Width >= 3 * Series.Long ? 3 : table.Width > Series.Long ? 1 : 0;
        var inner = Enumerable.Range(0, table.Width).Where(column => complex ? !Column(column).All(field => field.Value.Imaginary == 0) : column >= corner && column < table.Width - corner).ToList();
        while (!paired && Top <= MostRows && Top < Bottom - 1 && IsCoordinateRow(Top, inner))
        {
            Top++;
        }

        while (!paired && table.Height - Bottom <= MostRows && Top < Bottom - 1 && IsCoordinateRow(Bottom - 1, inner))
        {
            Bottom--;
        }

        if (Top + table.Height - Bottom > MostRows || (!complex && Bottom - Top < 2))
        {
            (Top, Bottom) = (0, table.Height);
        }
    }

    private enum Evidence
    {
        None,

        /// <summary>Enough if the other columns then make pairs, and do not otherwise.</summary>
        Some,
        Order,
        Name,
    }

    /// <summary>The first row of samples.</summary>
    public int Top { get; }

    /// <summary>The row after the last one of samples.</summary>
    public int Bottom { get; }

    public Series Column(int column) => new(Bottom - Top, row => table[Top + row, column]);

    /// <summary>The nearest name above a column that could be a coordinate's, or else the nearest.</summary>
    public string? Name(int column) => headers.Select(header => header[column]).OrderBy(name => name.Length == 0 || !TableHeader.MayLabel(name)).FirstOrDefault();

    /// <summary>The columns of samples, where no header pairs them. Coordinates without a name stand at the ends.</summary>
    public List<int> SampleColumns()
    {
        var evidence = new Dictionary<int, Evidence>();
        Evidence At(int column) => evidence.TryGetValue(column, out var known) ? known : evidence[column] = Judge(column);
        List<int> Left(Evidence least)
        {
            var (start, end) = (0, table.Width);
            while (start < end && At(start) >= least)
            {
                start++;
            }

            while (start < end && At(end - 1) >= least)
            {
                end--;
            }

            return [.. Enumerable.Range(start, end - start).Where(column => headers.Count == 0 || At(column) != Evidence.Name)];
        }

        var (sure, likely) = (Left(Evidence.Order), Left(Evidence.Some));
        return sure.Count % 2 == 1 && likely.Count % 2 == 0 && likely.Count > 0 ? likely
            : sure.Count > (complex ? 0 : 1) ? sure
            : Left(Evidence.Name) is [_, ..] named ? named
            : [.. Enumerable.Range(0, table.Width).SkipWhile(column => column < table.Width - 1 && (At(column) == Evidence.Name || !table[Top, column].IsNumber))];
    }

    /// <summary>Beside named pairs, another column may hold text, a coordinate, a count or a power, but nothing like samples.</summary>
    public bool MayStandBesidePairs(int column, bool polar) =>
        Judge(column) != Evidence.None || (Name(column) is { } name && ((!polar && TableHeader.IsDerived(name)) || (name.Length > 0 && TableHeader.MayLabel(name))))
        || (Column(column) is var values && (values.IsConstant || values.Rises || values.All(field => field.Value.Real >= 0 && double.IsInteger(field.Value.Real))));

    private static bool IsOrderly(Series values) => values.IsSorted || values.IsConstant || values.Restarts;

    /// <summary>A dead channel is 0 throughout, and a steering vector's reference is 1.</summary>
    private static bool IsSetting(Series values) => values.Count >= Series.Long && values.IsConstant && values[0] is not (0 or 1);

    [GeneratedRegex(@"^\d{1,4}[-/.]\d\d?[-/.]\d\d|^\d\d?:\d\d")]
    private static partial Regex DateOrTime();

    private Evidence Judge(int column)
    {
        var (values, name) = (Column(column), Name(column));
        var named = name is not null && TableHeader.MayLabel(name);
        if (!values.IsReal)
        {
            var worded = values.All(field => field.Kind <= FieldKind.Text) && (named || column == 0 || values.Count > 2 || !table[Top, column - 1].IsNumber);
            return worded || (values.All(field => !field.IsNumber) && (named || DateOrTime().IsMatch((topText ??= table.TextOf(Top)).ElementAtOrDefault(column) ?? ""))) ? Evidence.Name : Evidence.None;
        }

        return named && (TableHeader.SurelyLabels(name!) || (name!.Length > 0 ? IsOrderly(values) && (values[0] != 0 || !values.IsConstant) : values.Rises)) ? Evidence.Name
            : column == 0 && values.Count > 2 && values.Counts && table.Width % 2 == 1 ? Evidence.Name
            : complex && values.Count >= Series.Long && values.IsWrittenReal && !values.IsConstant ? Evidence.Order
            : ByOrder(values);
    }

    private Evidence ByOrder(Series values) =>
        complex ? (values.Count > 2 && values.Rises) || values.IsEven || IsSetting(values) || (values.Count >= Series.Long && (values.IsSorted || values.Restarts)) ? Evidence.Order : Evidence.None
        : values.IsEven || (values.Count >= VeryLong && (values.IsSorted || values.Restarts || values.Cycle() is { Run: >= Series.Long })) ? Evidence.Order
        : IsSetting(values) || (values.Count >= Series.Long && (values.IsSorted || values.Restarts)) ? Evidence.Some
        : Evidence.None;

    private bool IsCoordinateRow(int row, List<int> inner) =>
        table.Row(row, inner) is { Count: > 1, IsReal: true } values && (ByOrder(values) == Evidence.Order || HasCoordinateName(row, values));

    private bool HasCoordinateName(int row, Series values) =>
        table[row, 0].Kind == FieldKind.Text && table.TextOf(row)[0] is var name && (TableHeader.SurelyLabels(name) || (TableHeader.MayLabel(name) && values.IsSorted));
}
