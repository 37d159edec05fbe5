using Microsoft.Win32.SafeHandles;

namespace RadarClutter.Formats;

/// <summary>Bytes of a known length, read by position. Reading past the end reports a truncated file.</summary>
internal abstract class Bytes(long length) : IDisposable
{
    public long Length => length;

    public void Require(long offset, long count)
    {
        if (offset < 0 || count < 0 || count > length - offset)
        {
            throw Truncated(offset + count, length);
        }
    }

    public void Read(long offset, Span<byte> into)
    {
        Require(offset, into.Length);
        Fill(offset, into);
    }

    public byte[] Read(long offset, long count)
    {
        Require(offset, count);
        var bytes = new byte[ReadLimits.CheckWhole(count)];
        Fill(offset, bytes);
        return bytes;
    }

    /// <summary>The first bytes, or all of them if there are fewer.</summary>
    public byte[] Head(int count) => Read(0, Math.Min(count, length));

    /// <summary>Some of these bytes, valid until these are disposed.</summary>
    public SegmentedBytes Part(long offset, long count) => new([new(this, offset, count)]);

    /// <summary>A stream for a library to read, valid until these bytes are disposed.</summary>
    public Stream AsStream(long offset, long count)
    {
        Require(offset, count);
        return new BytesStream(this, offset, count);
    }

    public virtual void Dispose()
    {
    }

    protected static RadarFileException Truncated(long needed, long present) =>
        new($"The file is truncated or its header is damaged: it calls for {needed} bytes, and there are {present}. Copy or save it again.");

    protected abstract void Fill(long offset, Span<byte> into);
}

internal sealed class MemoryBytes(ReadOnlyMemory<byte> bytes) : Bytes(bytes.Length)
{
    protected override void Fill(long offset, Span<byte> into) => bytes.Span.Slice((int)offset, into.Length).CopyTo(into);
}

/// <summary>A file on disk. Any number of threads may read it at once.</summary>
internal sealed class FileBytes(SafeFileHandle handle, long length) : Bytes(length)
{
    public static Bytes Open(string path)
    {
        var handle = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        try
        {
            return new FileBytes(handle, RandomAccess.GetLength(handle));
        }
        catch (NotSupportedException)
        {
            using var pipe = new FileStream(handle, FileAccess.Read);
            return PagedBytes.Read(pipe, length => ReadLimits.CheckWhole(length));
        }
    }

    public override void Dispose()
    {
        handle.Dispose();
        base.Dispose();
    }

    protected override void Fill(long offset, Span<byte> into)
    {
        while (!into.IsEmpty)
        {
            var count = RandomAccess.Read(handle, into, offset);
            if (count == 0)
            {
                throw Truncated(offset + into.Length, RandomAccess.GetLength(handle));
            }

            offset += count;
            into = into[count..];
        }
    }
}
