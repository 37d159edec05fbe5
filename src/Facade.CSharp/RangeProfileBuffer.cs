using System.Numerics;

namespace RadarClutter;

/// <summary>
/// Room for one look, which a stream of dwells reuses, so that none of them allocates its samples. The profile that a load
/// gives is good until the next load, and reading it after that throws <see cref="InvalidOperationException"/>. Results stay
/// good. A buffer belongs to one thread at a time: give each thread its own.
/// </summary>
public sealed class RangeProfileBuffer
{
    private readonly Core.ProfileBuffer inner;

    /// <summary>Makes room for looks of one size, whose cells are numbered from <paramref name="firstCell"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A size is below 1, or the first cell is negative.</exception>
    public RangeProfileBuffer(int channels, int cells, int firstCell = 0) =>
        inner = Core.ProfileBufferModule.create(channels, cells, firstCell).OrThrow();

    /// <summary>The length of each cell's vector.</summary>
    public int Channels => inner.Channels;

    /// <summary>The cells of each look, in the numbering that results use.</summary>
    public CellRange Cells => CellRange.From(inner.Cells);

    /// <summary>Takes the next look, as I and Q in turn. The device's buffer is free again when this returns.</summary>
    /// <exception cref="ArgumentException">The look is not of the buffer's size.</exception>
    public RangeProfile Load(ReadOnlySpan<short> iq, SampleOrder order) => new(inner.Load(iq, order.ToCore()).OrThrow());

    /// <inheritdoc cref="Load(ReadOnlySpan{short}, SampleOrder)"/>
    public RangeProfile Load(ReadOnlySpan<float> iq, SampleOrder order) => new(inner.Load(iq, order.ToCore()).OrThrow());

    /// <summary>Takes the next look, as complex samples.</summary>
    /// <exception cref="ArgumentException">The look is not of the buffer's size.</exception>
    public RangeProfile Load(ReadOnlySpan<Complex> samples, SampleOrder order) => new(inner.Load(samples, order.ToCore()).OrThrow());

    /// <summary>The buffer's size.</summary>
    public override string ToString() => inner.ToString();
}
