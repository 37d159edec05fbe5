namespace RadarClutter.Formats;

/// <summary>A part of some <see cref="Bytes"/> as a read-only stream, which does not own them.</summary>
internal sealed class BytesStream(Bytes bytes, long start, long length) : Stream
{
    private const int PageLength = 4096;

    private byte[] page = [];
    private long pageStart;
    private long position;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => length;

    public override long Position
    {
        get => position;
        set => position = value >= 0 ? value : throw new IOException("The file is damaged or truncated: it points before its own start.");
    }

    public override int Read(Span<byte> buffer)
    {
        var count = (int)Math.Clamp(length - position, 0, buffer.Length);
        if (count >= PageLength)
        {
            bytes.Read(start + position, buffer[..count]);
        }
        else if (count > 0)
        {
            if (position < pageStart || position + count > pageStart + page.Length)
            {
                (page, pageStart) = (bytes.Read(start + position, Math.Min(PageLength, length - position)), position);
            }

            page.AsSpan((int)(position - pageStart), count).CopyTo(buffer);
        }

        position += count;
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => position, _ => length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
