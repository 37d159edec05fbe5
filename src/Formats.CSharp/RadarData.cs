using System.Numerics;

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
    private readonly LookReader? frames;
    private readonly Arrangement arrangement;
    private readonly CellRange stored;
    private readonly bool blanks;
    private readonly Lock partLock = new();
    private Part? lastPart;
    private bool disposed;

    internal RadarData(string path, OpenFile file, ReadOptions options)
    {
        var warnings = new List<string>();
        var array = ArrayChoice.ForRadarData(file.Container.Arrays, options);
        (array, options) = KnownRadar.Complete(file.Path, array, options);
        warnings.AddRange(array.Warnings);
        var axes = Dwells.Cut(Unwritten.LeaveOut(array, ArrayView.Named(array, options), options, warnings), options.Dwell, warnings);
        var range = Array.Find(axes, axis => axis.Role == AxisRole.Range)!;
        (this.path, this.file, arrangement, Variable, HasRealSamples) = (path, file, new(axes), array.Name, LookReader.IsReal(array, axes));
        array = SampleOffset.Removed(array, axes, warnings, isSettled: options.Radar?.Capture is Capture && options.TakesRealSamples && HasRealSamples);
        reader = new(array, arrangement.ByCell, Pulses > 0 ? ReadLimits.FrameSamples : ReadLimits.LookSamples);
        frames = Pulses > 0 ? reader.Along(arrangement.ByPulse) : null;
        Radar = KnownRadar.OfPart(options, axes, warnings);
        stored = range.First + range.Count <= CellNumbers
            ? new((int)range.First, (int)(range.First + range.Count))
            : throw new RadarFileException($"The cells run up to {range.First + range.Count}, and the limit is {CellNumbers}. Split the range axis into looks with --reshape.");
        (blanks, Compression) = (options.BlankInvalid, HasRealSamples ? options.Compression?.ForRealSamples() : options.Compression);
        (Cells, Warnings) = (Compression?.CellsOf(stored) ?? stored, warnings.AsReadOnly());
    }

    /// <summary>What was left out, changed or assumed in reading the file, for the person who gave it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The name of the array that was chosen; empty where a format holds one array without a name.</summary>
    public string Variable { get; }

    /// <summary>The length of each cell's vector: the product of the <c>channel</c>, <c>pulse</c> and <c>antenna</c> axes, with the pulse slowest.</summary>
    public int Channels => reader.Channels;

    /// <summary>The pulses of a look, which is then a frame; 0 if no axis is named <c>pulse</c>.</summary>
    public int Pulses => arrangement.Pulses;

    /// <summary>The channels of one pulse: the product of the <c>antenna</c> and <c>channel</c> axes.</summary>
    public int Antennas => arrangement.Antennas;

    /// <summary>The length of the range axis before any <see cref="Compression"/>.</summary>
    public int SamplesPerPulse => stored.Length;

    /// <summary>Whether the stored samples have no Q, as the beat signals of many FMCW sensors.</summary>
    public bool HasRealSamples { get; }

    /// <summary>What turns the stored samples into cells, from the options or the radar's settings; null if they are cells already.</summary>
    public RangeCompression? Compression { get; }

    /// <summary>Whether an axis is named <c>azimuth</c>, so that the looks are the rows of one image.</summary>
    public bool IsImage => arrangement.IsImage;

    /// <summary>The radar as it applies to the part that is read: a slice also takes from its antennas. Null if nothing describes it.</summary>
    public RadarDescription? Radar { get; }

    /// <summary>The cells of every look. After a slice they keep the file's numbering, but a range FFT numbers its cells from 0.</summary>
    public CellRange Cells { get; }

    /// <summary>The product of the <c>look</c> axes after the slice; 1 if there is none.</summary>
    public int LookCount => reader.LookCount;

    /// <summary>What is read, for a person: <c>16 channels x 76 cells, 1 look</c>.</summary>
    public string Description => Size + (Compression is null ? "" : $", after a {Compression}");

    /// <summary>Every look in order, each read as the enumeration reaches it.</summary>
    public IEnumerable<RangeProfile> Looks => Enumerable.Range(0, LookCount).Select(ReadLook);

    private string Size =>
        IsImage ? $"an image of {Wording.Count(LookCount, "row")} x {Wording.Count(Cells.Length, "cell")}{(Channels > 1 ? $", in {Channels} channels" : "")}"
        : Pulses > 0 ? $"{Wording.Count(Pulses, "pulse")} x {Wording.Count(Antennas, "antenna")} x {Wording.Count(Cells.Length, "cell")}, {Wording.Count(LookCount, "frame")}"
        : $"{Wording.Count(Channels, "channel")} x {Wording.Count(Cells.Length, "cell")}, {Wording.Count(LookCount, "look")}";

    /// <summary>The number that a look has in the whole file. It differs from <paramref name="index"/> only after a slice.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is not in 0 to <see cref="LookCount"/> - 1.</exception>
    public int LookNumber(int index) => reader.Locate(Checked(index)).Number;

    /// <summary>Reads one look. NaN and infinity pass through, for the method that uses the cell to report.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The index is not in 0 to <see cref="LookCount"/> - 1.</exception>
    /// <exception cref="RadarFileException">This part of the file cannot be read. Other looks may still be.</exception>
    /// <exception cref="ArgumentException">The look is to be compressed, and fails <see cref="Echoes.Check"/>.</exception>
    public RangeProfile ReadLook(int index) => Compressed(ReadStored(index));

    /// <summary>Reads some of the <see cref="Cells"/> of one look, such as one window. It is quickest when calls ask for the same cells.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such look, or the cells are none or not all in the data.</exception>
    /// <exception cref="RadarFileException">This part of the file cannot be read. Other looks may still be.</exception>
    /// <exception cref="ArgumentException">The look is to be compressed, and fails <see cref="Echoes.Check"/>.</exception>
    public RangeProfile ReadLook(int index, CellRange cells)
    {
        CheckCells(cells);
        return cells == Cells ? ReadLook(index)
            : blanks || Compression is not null ? Narrowed(ReadLook(index), cells)
            : Read(ReaderOf(cells), index, cells.Start);
    }

    /// <summary>
    /// Reads some of the <see cref="Cells"/> of one look, and before a range FFT says what is wrong with its sweeps, as
    /// <see cref="RangeCompression.Compress(RangeProfile, out IReadOnlyList{string}, CancellationToken)"/> does.
    /// </summary>
    /// <inheritdoc cref="ReadLook(int, CellRange)" path="/exception"/>
    public RangeProfile ReadLook(int index, CellRange cells, out IReadOnlyList<string> warnings)
    {
        warnings = [];
        if (Compression is not { IsFft: true })
        {
            return ReadLook(index, cells);
        }

        CheckCells(cells);
        var sweeps = ReadStored(index);
        var look = Compressed(sweeps);
        warnings = Compression.WarningsOf(sweeps, Pulses > 0 ? Antennas : 1);
        return cells == Cells ? look : Narrowed(look, cells);
    }

    /// <summary>
    /// Reads one frame as it is stored, before any <see cref="Compression"/>: <see cref="Pulses"/> x <see cref="Antennas"/> x
    /// <see cref="SamplesPerPulse"/>, the sample fastest. NaN and infinity pass through, unless <see cref="ReadOptions.BlankInvalid"/> zeroes them.
    /// </summary>
    /// <exception cref="InvalidOperationException">No axis is named <c>pulse</c>.</exception>
    /// <exception cref="ArgumentOutOfRangeException">There is no such frame, or the span has another length.</exception>
    /// <exception cref="RadarFileException">This part of the file cannot be read. Other frames may still be.</exception>
    public void ReadFrame(int index, Span<Complex> samples)
    {
        var source = frames ?? throw new InvalidOperationException("The data has no frames. Name its axis of pulses or chirps pulse, as in look,pulse,antenna,range.");
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, source.Samples);
        Fill(source, Checked(index), samples);
        foreach (ref var sample in samples[..(blanks ? samples.Length : 0)])
        {
            sample = Complex.IsFinite(sample) ? sample : 0;
        }
    }

    /// <summary>Reads some cells of several looks at once, such as a tile of an image: looks x cells x channels, the channel fastest.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The looks or the cells are not all in the data, or the span has another length.</exception>
    /// <exception cref="RadarFileException">This part of the file cannot be read.</exception>
    /// <exception cref="ArgumentException">A look is to be compressed, and fails <see cref="Echoes.Check"/>.</exception>
    public void ReadRows(int first, int count, CellRange cells, Span<Complex> samples)
    {
        CheckCells(cells);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, LookCount - Checked(first));
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, (long)count * cells.Length * Channels);
        if (!blanks && Compression is null)
        {
            Fill(ReaderOf(cells), first, samples);
            return;
        }

        for (var row = 0; row < count; row++)
        {
            Copy(ReadLook(first + row), cells, samples[(row * cells.Length * Channels)..]);
        }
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
        Copy(whole, cells, samples);
        return Echoes.Adopt(samples, whole.Channels, cells.Start);
    }

    private static void Copy(RangeProfile whole, CellRange cells, Span<Complex> into)
    {
        for (var i = 0; i < cells.Length; i++)
        {
            whole.Snapshot(cells.Start + i).CopyTo(into[(i * whole.Channels)..]);
        }
    }

    private RangeProfile ReadStored(int index) => blanks ? Echoes.BlankInvalid(Read(reader, index, stored.Start)) : Read(reader, index, stored.Start);

    private RangeProfile Compressed(RangeProfile echoes) => Compression?.Compress(echoes) ?? echoes;

    private void CheckCells(CellRange cells)
    {
        if (cells.Start < Cells.Start || cells.End > Cells.End || cells.Start >= cells.End)
        {
            throw new ArgumentOutOfRangeException(nameof(cells), $"Cells {cells} were asked for, and the data has cells {Cells}.");
        }
    }

    private LookReader ReaderOf(CellRange cells)
    {
        lock (partLock)
        {
            if (lastPart?.Cells != cells)
            {
                Axis Narrowed(Axis axis) => axis.Role == AxisRole.Range ? axis with { First = cells.Start, Count = cells.Length } : axis;
                lastPart = new(cells, reader.Along(Array.ConvertAll(arrangement.ByCell, Narrowed)));
            }

            return lastPart.Reader;
        }
    }

    private RangeProfile Read(LookReader reader, int index, int firstCell)
    {
        var samples = GC.AllocateUninitializedArray<Complex>(reader.Samples);
        Fill(reader, Checked(index), samples);
        return Echoes.Adopt(samples, Channels, firstCell);
    }

    private void Fill(LookReader reader, int first, Span<Complex> into)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        try
        {
            if (into.Length == reader.Samples)
            {
                reader.Read(first, into);
            }
            else
            {
                reader.ReadRun(first, into);
            }
        }
        catch (Exception error) when (RadarFileException.IsFileFault(error))
        {
            throw RadarFileException.At(path, error);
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
