namespace RadarClutter.Formats;

/// <summary>
/// Compressed data of a claimed length, inflated only as far as it is read, so that listing a header costs little.
/// It reads forwards only, on one thread.
/// </summary>
internal sealed class InflatedBytes(Stream inflater, long length) : Bytes(length)
{
    private long position;

    /// <summary>Inflates the rest, which makes the inflater compare its checksum.</summary>
    public void ReadToEnd()
    {
        Fill(Length, []);
        Next(stackalloc byte[16]);
    }

    public override void Dispose()
    {
        inflater.Dispose();
        base.Dispose();
    }

    protected override void Fill(long offset, Span<byte> into)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(offset, position);
        if (offset > position)
        {
            var skipped = new byte[Math.Min(offset - position, 1 << 16)];
            while (offset > position)
            {
                Fill(position, skipped.AsSpan(0, (int)Math.Min(offset - position, skipped.Length)));
            }
        }

        if (Next(into) < into.Length)
        {
            throw Truncated(Length, position);
        }
    }

    private int Next(Span<byte> into)
    {
        try
        {
            var count = inflater.ReadAtLeast(into, into.Length, throwOnEndOfStream: false);
            position += count;
            return count;
        }
        catch (Exception error) when (error is InvalidDataException or IOException and not RadarFileException)
        {
            throw new RadarFileException("The compressed data is damaged. Copy or save the file again.", error);
        }
    }
}
