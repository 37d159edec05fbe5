using System.Numerics;
using System.Runtime.InteropServices;

namespace RadarClutter.Formats;

/// <summary>Reads the looks of an array, each with the channel varying fastest. Safe on any number of threads.</summary>
internal sealed class LookReader
{
    /// <summary>Where looks are interleaved in storage, one pass over the file fetches this many samples of them.</summary>
    private const int BatchSamples = 1 << 21;

    private readonly StoredArray array;
    private readonly Numbers numbers;
    private readonly List<Axis> lookAxes = [];
    private readonly List<Loop> loops = [];
    private readonly StridedCopy oneLook;
    private readonly long origin;
    private readonly int looksPerBatch = 1;
    private readonly bool isReal;
    private readonly Lock batchLock = new();

    /// <summary>Two batches are kept, because threads work on both sides of a boundary at once.</summary>
    private Batch newer = new(), older = new();

    public LookReader(StoredArray array, Axis[] axes, int mostSamples = ReadLimits.LookSamples)
    {
        var (channels, cells, looks) = (Axis.Extent(axes, AxisRole.Channel), Axis.Extent(axes, AxisRole.Range), Axis.Extent(axes, AxisRole.Look));
        if (channels * cells > mostSamples)
        {
            throw new RadarFileException(
                $"A look of {channels} channels x {cells} cells is beyond the limit of {mostSamples} samples. Check --axes, or take a part with --slice.");
        }

        (Channels, Samples) = ((int)channels, (int)(channels * cells));
        (this.array, numbers, isReal) = (array, array.Open(), IsReal(array, axes));
        var alternating = array.IsComplex && numbers.PlaneLength is null;
        if (array.IsComplex)
        {
            loops.Add(new(2, numbers.PlaneLength ?? 1, 1));
        }

        var (channelStep, allLooks, slowest) = (2, 1L, 0L);
        for (var i = axes.Length - 1; i >= 0; i--)
        {
            var axis = alternating ? axes[i] with { Stride = 2 * axes[i].Stride } : axes[i];
            origin += axis.First * axis.Stride;
            if (axis.Role == AxisRole.Look)
            {
                lookAxes.Add(axis);
                allLooks *= axis.Size;
                continue;
            }

            loops.Add(new((int)axis.Count, axis.Step * axis.Stride, axis.Role switch { AxisRole.Iq => 1, AxisRole.Range => 2 * Channels, _ => channelStep }));
            channelStep *= axis.Role == AxisRole.Channel ? (int)axis.Count : 1;
            slowest = Math.Max(slowest, axis.Role != AxisRole.Iq && axis.Count > 1 ? axis.Stride : 0);
        }

        LookCount = allLooks <= int.MaxValue ? (int)looks : throw new RadarFileException($"There are {allLooks} looks, and the limit is {int.MaxValue}. Check --axes.");
        oneLook = new(loops);
        if (lookAxes.Find(axis => axis.Count > 1) is { } fastest && fastest.Stride < slowest)
        {
            looksPerBatch = (int)Math.Clamp(BatchSamples / Samples, 1, fastest.Count);
        }
    }

    public int Channels { get; }

    /// <summary>The samples of one look.</summary>
    public int Samples { get; }

    public int LookCount { get; }

    /// <summary>Whether the samples have no Q.</summary>
    public static bool IsReal(StoredArray array, Axis[] axes) => !array.IsComplex && !Array.Exists(axes, axis => axis.Role == AxisRole.Iq);

    /// <summary>A reader of another part of the same array, which shares the numbers that are already open.</summary>
    public LookReader Along(Axis[] axes) => new(array with { Open = () => numbers }, axes, Samples);

    /// <summary>The look's place among all looks of the file, and the start of its numbers.</summary>
    public (int Number, long Start) Locate(int look)
    {
        var (rest, number, weight, start) = ((long)look, 0L, 1L, origin);
        foreach (var axis in lookAxes)
        {
            (rest, var index) = Math.DivRem(rest, axis.Count);
            number += (axis.First + (index * axis.Step)) * weight;
            start += index * axis.Step * axis.Stride;
            weight *= axis.Size;
        }

        return ((int)number, start);
    }

    public void Read(int look, Span<Complex> into)
    {
        if (looksPerBatch == 1)
        {
            into[..(isReal ? into.Length : 0)].Clear();
            oneLook.Run(numbers, Locate(look).Start, MemoryMarshal.Cast<Complex, double>(into));
        }
        else
        {
            ReadFromBatch(look, into);
        }
    }

    /// <summary>Fills the span with looks that follow each other, in as few passes over the file as their axes allow.</summary>
    public void ReadRun(int first, Span<Complex> into)
    {
        var axis = lookAxes.Find(axis => axis.Count > 1) ?? new(1, 1);
        into[..(isReal ? into.Length : 0)].Clear();
        while (!into.IsEmpty)
        {
            var count = (int)Math.Min(axis.Count - (first % axis.Count), Math.Min(into.Length, ReadLimits.FrameSamples) / Samples);
            new StridedCopy([.. loops, new(count, axis.Step * axis.Stride, 2 * Samples)])
                .Run(numbers, Locate(first).Start, MemoryMarshal.Cast<Complex, double>(into[..(count * Samples)]));
            into = into[(count * Samples)..];
            first += count;
        }
    }

    private void ReadFromBatch(int look, Span<Complex> into)
    {
        var axis = lookAxes.First(axis => axis.Count > 1);
        var along = (int)(look % axis.Count);
        var place = along % looksPerBatch;
        lock (batchLock)
        {
            if (newer.Start != look - place)
            {
                (newer, older) = (older, newer);
            }

            var batch = newer.Samples ??= new Complex[looksPerBatch * Samples];
            if (newer.Start != look - place)
            {
                var count = (int)Math.Min(looksPerBatch, axis.Count - (along - place));
                newer.Start = -1;
                ReadRun(look - place, batch.AsSpan(0, count * Samples));
                newer.Start = look - place;
            }

            batch.AsSpan(place * Samples, Samples).CopyTo(into);
        }
    }

    private sealed class Batch
    {
        public int Start { get; set; } = -1;

        public Complex[]? Samples { get; set; }
    }
}
