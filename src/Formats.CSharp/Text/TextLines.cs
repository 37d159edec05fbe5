namespace RadarClutter.Formats;

/// <summary>Walks through the lines that are not blank. Only the line at hand is in memory.</summary>
internal sealed class TextLines(TextReader reader) : IDisposable
{
    private char[] buffer = new char[1 << 12];
    private int lineStart, lineEnd, next, filled;
    private bool afterReturn, ended;

    /// <summary>Counted from 1, as an editor shows it.</summary>
    public int Number { get; private set; }

    /// <summary>Valid until the next move.</summary>
    public ReadOnlySpan<char> Text => buffer.AsSpan(lineStart..lineEnd).TrimStart('\uFEFF').TrimEnd('\x1A');

    /// <summary>A spreadsheet's error values start with # too, and must not hide their row.</summary>
    public bool IsComment =>
        Text.TrimStart().TrimStart('"') is var text && text is ['#' or '%' or '!', ..] or ['/', '/', ..] or ['`', '`', '`', ..] && !NumberParser.MarksMissing(text);

    public bool MoveNext()
    {
        while (next < filled || !ended)
        {
            var length = buffer.AsSpan(next..filled).IndexOfAny('\r', '\n');
            if (length < 0 && !ended)
            {
                Refill();
                continue;
            }

            (lineStart, lineEnd) = (next, length < 0 ? filled : next + length);
            var ending = length < 0 ? '\0' : buffer[lineEnd];
            Number += afterReturn && length == 0 && ending == '\n' ? 0 : 1;
            (next, afterReturn) = (Math.Min(lineEnd + 1, filled), ending == '\r');
            if (!Text.IsWhiteSpace())
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose() => reader.Dispose();

    private void Refill()
    {
        var rest = buffer.AsSpan(next..filled);
        buffer = rest.Length < buffer.Length ? buffer : GC.AllocateUninitializedArray<char>(Math.Min(2 * buffer.Length, ReadLimits.TextBytes + 1));
        rest.CopyTo(buffer);
        (next, filled) = (0, rest.Length + reader.ReadBlock(buffer.AsSpan(rest.Length)));
        ended = filled < buffer.Length;
    }
}
