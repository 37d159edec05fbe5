using System.Buffers;

namespace RadarClutter.Formats;

/// <summary>The real numbers of an array, in the order of storage. Any number of threads may read them at once.</summary>
internal abstract class Numbers
{
    /// <summary>Null if the I and Q of a complex array alternate; otherwise the distance from each I to its Q.</summary>
    public virtual long? PlaneLength => null;

    public abstract void Read(long first, Span<double> into);
}

/// <summary>Numbers of one type, side by side.</summary>
internal sealed class PackedNumbers : Numbers
{
    private readonly Bytes bytes;
    private readonly long offset;
    private readonly NumberType type;

    public PackedNumbers(Bytes bytes, long offset, NumberType type, long count)
    {
        bytes.Require(offset, count * type.Size);
        (this.bytes, this.offset, this.type) = (bytes, offset, type);
    }

    public override void Read(long first, Span<double> into)
    {
        var buffer = ArrayPool<byte>.Shared.Rent(into.Length * type.Size);
        var stored = buffer.AsSpan(0, into.Length * type.Size);
        bytes.Read(offset + (first * type.Size), stored);
        type.Decode(stored, into);
        ArrayPool<byte>.Shared.Return(buffer);
    }
}

/// <summary>All the real parts, and then all the imaginary parts.</summary>
internal sealed class PlanarNumbers(Numbers real, Numbers imaginary, long count) : Numbers
{
    public override long? PlaneLength => count;

    public override void Read(long first, Span<double> into)
    {
        var reals = (int)Math.Clamp(count - first, 0, into.Length);
        if (reals > 0)
        {
            real.Read(first, into[..reals]);
        }

        if (reals < into.Length)
        {
            imaginary.Read(first + reals - count, into[reals..]);
        }
    }
}
