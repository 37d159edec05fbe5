namespace RadarClutter.Formats;

/// <summary>All that a stream of unknown length gave. It is kept in pages, so nothing is copied as it grows.</summary>
internal sealed class PagedBytes(List<byte[]> pages, long length) : Bytes(length)
{
    private const int PageLength = 1 << 16;

    /// <summary>Reads to the end. The check sees the length so far, after each page.</summary>
    public static PagedBytes Read(Stream stream, Action<long> check)
    {
        var (pages, length) = (new List<byte[]>(), 0L);
        while (length == (long)pages.Count * PageLength)
        {
            pages.Add(new byte[PageLength]);
            check(length += stream.ReadAtLeast(pages[^1], PageLength, throwOnEndOfStream: false));
        }

        return new(pages, length);
    }

    protected override void Fill(long offset, Span<byte> into)
    {
        while (!into.IsEmpty)
        {
            var start = (int)(offset % PageLength);
            var count = Math.Min(into.Length, PageLength - start);
            pages[(int)(offset / PageLength)].AsSpan(start, count).CopyTo(into);
            offset += count;
            into = into[count..];
        }
    }
}
