using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace RadarClutter;

/// <summary>
/// One look of range-compressed I/Q: a complex vector of channels for each range cell. It copies its input, is immutable,
/// and may be shared between threads. Samples are checked for NaN and infinity when a method reads them. One from a
/// <see cref="RangeProfileBuffer"/> can be read only until that buffer's next load.
/// </summary>
public sealed class RangeProfile
{
    /// <summary>Copies a channels x cells array, and numbers its cells from <paramref name="firstCell"/>.</summary>
    /// <exception cref="ArgumentException">The array is null or empty, or the first cell is negative.</exception>
    public RangeProfile(Complex[,] samples, int firstCell = 0)
        : this(Core.ProfileModule.ofArray(firstCell, samples ?? throw new ArgumentNullException(nameof(samples))).OrThrow())
    {
    }

    /// <summary>Copies a channels x cells matrix, and numbers its cells from <paramref name="firstCell"/>.</summary>
    /// <exception cref="ArgumentException">The matrix is null or empty, or the first cell is negative.</exception>
    public RangeProfile(Matrix<Complex> samples, int firstCell = 0)
        : this((samples ?? throw new ArgumentNullException(nameof(samples))).ToColumnMajorArray(), samples.RowCount, firstCell)
    {
    }

    /// <summary>Copies samples in which the channel varies fastest, and numbers the cells from <paramref name="firstCell"/>.</summary>
    /// <exception cref="ArgumentException">The samples do not make whole cells, or the first cell is negative.</exception>
    public RangeProfile(ReadOnlySpan<Complex> samples, int channels, int firstCell = 0)
        : this(Core.ProfileModule.ofSamples(channels, firstCell, samples).OrThrow())
    {
    }

    internal RangeProfile(Core.Profile inner) => Inner = inner;

    /// <summary>The length of each cell's vector: antennas, pulses, or their product.</summary>
    public int Channels => Inner.Channels;

    /// <summary>The cells held, in the numbering that results use.</summary>
    public CellRange Cells => CellRange.From(Inner.Cells);

    internal Core.Profile Inner { get; }

    /// <summary>
    /// Copies a device's I and Q, which come in turn, and numbers the cells from <paramref name="firstCell"/>. For a stream of
    /// looks, a <see cref="RangeProfileBuffer"/> saves the allocation.
    /// </summary>
    /// <exception cref="ArgumentException">The values do not make whole cells, or the first cell is negative.</exception>
    public static RangeProfile FromSamples(ReadOnlySpan<short> iq, int channels, SampleOrder order, int firstCell = 0) =>
        new(Core.ProfileModule.ofInt16(order.ToCore(), channels, firstCell, iq).OrThrow());

    /// <inheritdoc cref="FromSamples(ReadOnlySpan{short}, int, SampleOrder, int)"/>
    public static RangeProfile FromSamples(ReadOnlySpan<float> iq, int channels, SampleOrder order, int firstCell = 0) =>
        new(Core.ProfileModule.ofSingle(order.ToCore(), channels, firstCell, iq).OrThrow());

    /// <summary>Copies complex samples in either order, and numbers the cells from <paramref name="firstCell"/>.</summary>
    /// <exception cref="ArgumentException">The samples do not make whole cells, or the first cell is negative.</exception>
    public static RangeProfile FromSamples(ReadOnlySpan<Complex> samples, int channels, SampleOrder order, int firstCell = 0) =>
        new(Core.ProfileModule.ofComplex(order.ToCore(), channels, firstCell, samples).OrThrow());

    /// <summary>The channels of one of the <see cref="Cells"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The profile does not hold that cell.</exception>
    public ReadOnlySpan<Complex> Snapshot(int cell)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cell, Cells.Start);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(cell, Cells.End);
        return Inner.Snapshot(cell);
    }

    /// <summary>Copies the samples into a channels x cells array, whose column 0 is the first of the <see cref="Cells"/>.</summary>
    public Complex[,] ToArray()
    {
        var samples = new Complex[Channels, Cells.Length];
        for (var column = 0; column < Cells.Length; column++)
        {
            var snapshot = Inner.Snapshot(Cells.Start + column);
            for (var channel = 0; channel < snapshot.Length; channel++)
            {
                samples[channel, column] = snapshot[channel];
            }
        }

        return samples;
    }

    /// <summary>
    /// Computes the mean power of one sample in each of the <see cref="Cells"/>, in dB of the data's own units. A blanked cell gives
    /// negative infinity, and one that holds a NaN or an infinity gives NaN.
    /// </summary>
    public double[] PowersDb() => Core.CellPower.decibels(Inner);

    /// <summary>The profile's size.</summary>
    public override string ToString() => Inner.ToString();
}
