namespace RadarClutter.Formats;

/// <summary>
/// Passes a stream's own faults through <paramref name="blame"/>. Where several outputs are open at once, only the stream knows
/// which of them failed. It owns the stream.
/// </summary>
internal sealed class BlamingStream(Stream inner, Func<IOException, Exception> blame) : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => inner.CanWrite;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(buffer);
        }
        catch (Exception error) when (AsFault(error) is { } fault)
        {
            throw blame(fault);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void WriteByte(byte value) => Write(new(in value));

    public override void Flush() => Guarded(inner.Flush);

    public override long Seek(long offset, SeekOrigin origin)
    {
        Flush();
        return inner.Seek(offset, origin);
    }

    public override void SetLength(long value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value);
        Guarded(() => inner.SetLength(value));
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            Guarded(inner.Dispose);
        }

        base.Dispose(disposing);
    }

    /// <summary>The runtime reports a limit on the size of files as a wrong argument.</summary>
    private static IOException? AsFault(Exception error) =>
        error is ArgumentOutOfRangeException ? new("The file would pass the limit on a file's size (ulimit -f, or that of the file system).", error) : error as IOException;

    private void Guarded(Action act)
    {
        try
        {
            act();
        }
        catch (Exception error) when (AsFault(error) is { } fault)
        {
            throw blame(fault);
        }
    }
}
