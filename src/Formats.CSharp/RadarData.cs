using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace RadarClutter.Formats;

/// <summary>
/// One array of an open file, as a list of looks that are read when asked for. Any number of threads may read at once.
/// Dispose it to close the file; the profiles that it gave stay valid.
/// </summary>
public sealed class RadarData : IDisposable
{
    private const int CellNumbers = int.MaxValue / 2;

    private readonly string path;
    private readonly OpenFile file;
    private readonly LookReader reader;
    private readonly Axis[] axes;
    private readonly CellRange stored;
    private readonly bool blanks;
    private readonly RangeCompression? compression;
    private readonly Lock partLock = new();
    private Part? lastPart;
    private bool disposed;

    internal RadarData(string path, OpenFile file, ReadOptions options)
    {
        var warnings = new List<string>();
        var array = ArrayChoice.ForRadarData(file.Container.Arrays, options);
        warnings.AddRange(array.Warnings);
        axes = Dwells.Cut(Unwritten.LeaveOut(array, ArrayView.Named(array, options), options, warnings), options.Dwell, warnings);
        var range = Array.Find(axes, axis => axis.Role == AxisRole.Range)!;
        (this.path, this.file, reader, Variable) = (path, file, new(SampleOffset.Removed(array, axes, warnings), axes), array.Name);
        stored = range.First + range.Count <= CellNumbers
            ? new((int)range.First, (int)(range.First + range.Count))
            : throw new RadarFileException($"The cells run up to {range.First + range.Count}, and the limit is {CellNumbers}. Split the range axis into looks with --reshape.");
        (blanks, compression) = (options.BlankInvalid, LookReader.IsReal(array, axes) ? options.Compression?.ForRealSamples() : options.Compression);
        (Cells, Warnings) = (compression?.CellsOf(stored) ?? stored, warnings.AsReadOnly());
    }

    /// <summary>What was left out, changed or assumed in reading the file, for the person who gave it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The name of the array that was chosen; empty where a format holds one array without a name.</summary>
    public string Variable { get; }

    /// <summary>The length of each cell's vector: the product of the <c>channel</c> axes.</summary>
    public int Channels => reader.Channels;

    /// <summary>The cells of every look. After a slice they keep the file's numbering, but a range FFT numbers its cells from 0.</summary>
    public CellRange Cells { get; }

    /// <summary>The product of the <c>look</c> axes after the slice; 1 if there is none.</summary>
    public int LookCount => reader.LookCount;

    /// <summary>What is read, for a person: <c>16 channels x 76 cells, 1 look</c>.</summary>
    public string Description =>
        $"{Wording.Count(Channels, "channel")} x {Wording.Count(Cells.Length, "cell")}, {Wording.Count(LookCount, "look")}{(compression is null ? "" : $", after a {compression}")}";

    /// <summary>Every look in order, each read as the enumeration reaches it.</summary>
    public IEnumerable<RangeProfile> Looks => Enumerable.Range(0, LookCount).Select(ReadLook);

    /// <summary>The number that a look has in the whole file. It differs from <paramref name="index"/> only after a slice.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is not in 0 to <see cref="LookCount"/> - 1.</exception>
    public int LookNumber(int index) => reader.Locate(Checked(index)).Number;

    /// <summary>Reads one look. NaN and infinity pass through, for the method that uses the cell to report.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is not in 0 to <see cref="LookCount"/> - 1.</exception>
    /// <exception cref="RadarFileException">This part of the file cannot be read. Other looks may still be.</exception>
    /// <exception cref="ArgumentException">The look is to be compressed, and fails <see cref="Echoes.Check"/>.</exception>
    public RangeProfile ReadLook(int index)
    {
        var samples = Read(reader, index, stored.Start);
        samples = blanks ? Echoes.BlankInvalid(samples) : samples;
        return compression?.Compress(samples) ?? samples;
    }

    /// <summary>Reads some of the <see cref="Cells"/> of one look, such as one window. It is quickest when calls ask for the same cells.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such look, or the cells are none or not all in the data.</exception>
    /// <exception cref="RadarFileException">This part of the file cannot be read. Other looks may still be.</exception>
    /// <exception cref="ArgumentException">The look is to be compressed, and fails <see cref="Echoes.Check"/>.</exception>
    public RangeProfile ReadLook(int index, CellRange cells)
    {
        if (cells.Start < Cells.Start || cells.End > Cells.End || cells.Start >= cells.End)
        {
            throw new ArgumentOutOfRangeException(nameof(cells), $"Cells {cells} were asked for, and the data has cells {Cells}.");
        }

        return cells == Cells ? ReadLook(index)
            : blanks || compression is not null ? Narrowed(ReadLook(index), cells)
            : Read(ReaderOf(cells), index, cells.Start);
    }

    /// <summary>The file, the array and the <see cref="Description"/>.</summary>
    public override string ToString() => Wording.Printable($"{path}{(Variable.Length > 0 ? ", " + Variable : "")}: {Description}");

    /// <summary>Closes the file.</summary>
    public void Dispose()
    {
        disposed = true;
        file.Dispose();
    }

    private static RangeProfile Narrowed(RangeProfile whole, CellRange cells)
    {
        var samples = new Complex[whole.Channels * cells.Length];
        for (var i = 0; i < cells.Length; i++)
        {
            whole.Snapshot(cells.Start + i).CopyTo(samples.AsSpan(i * whole.Channels));
        }

        return new(samples, whole.Channels, cells.Start);
    }

    private LookReader ReaderOf(CellRange cells)
    {
        lock (partLock)
        {
            if (lastPart?.Cells != cells)
            {
                Axis Narrowed(Axis axis) => axis.Role == AxisRole.Range ? axis with { First = cells.Start, Count = cells.Length } : axis;
                lastPart = new(cells, reader.Along(Array.ConvertAll(axes, Narrowed)));
            }

            return lastPart.Reader;
        }
    }

    private RangeProfile Read(LookReader reader, int index, int firstCell)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        var buffer = ArrayPool<byte>.Shared.Rent(reader.Samples * 2 * sizeof(double));
        try
        {
            var samples = MemoryMarshal.Cast<byte, Complex>(buffer.AsSpan(0, reader.Samples * 2 * sizeof(double)));
            reader.Read(Checked(index), samples);
            return new(samples, Channels, firstCell);
        }
        catch (Exception error) when (RadarFileException.IsFileFault(error))
        {
            throw RadarFileException.At(path, error);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private int Checked(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, LookCount);
        return index;
    }

    private sealed record Part(CellRange Cells, LookReader Reader);
}
