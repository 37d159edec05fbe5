using System.Text;

namespace RadarClutter.Cli;

/// <summary>Plain text in columns, indented by two spaces. A heading that starts with <c>&gt;</c> aligns its column to the right.</summary>
internal sealed class Table(params string[] headings)
{
    private readonly List<string[]> rows = [Array.ConvertAll(headings, heading => heading.TrimStart('>'))];

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, Words.Printable));

    public override string ToString()
    {
        var widths = new int[headings.Length];
        foreach (var row in rows)
        {
            for (var i = 0; i < row.Length; i++)
            {
                widths[i] = Math.Max(widths[i], row[i].Length);
            }
        }

        var text = new StringBuilder();
        foreach (var row in rows)
        {
            var line = "";
            for (var i = 0; i < row.Length; i++)
            {
                line += "  " + Padded(row[i], widths[i], headings[i].StartsWith('>'));
            }

            text.Append(line.TrimEnd()).Append('\n');
        }

        return text.ToString();
    }

    /// <summary>The library's padding is vectorised, and compiling it takes longer than printing the whole summary.</summary>
    private static string Padded(string cell, int width, bool right)
    {
        var gap = new char[width - cell.Length];
        for (var i = 0; i < gap.Length; i++)
        {
            gap[i] = ' ';
        }

        return right ? new string(gap) + cell : cell + new string(gap);
    }
}
