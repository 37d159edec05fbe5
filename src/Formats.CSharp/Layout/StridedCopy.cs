using System.Buffers;
using System.Runtime.InteropServices;

namespace RadarClutter.Formats;

/// <summary>One loop of a copy: how often it runs, and how far each turn moves in the source and in the target.</summary>
internal sealed record Loop(int Count, long From, int To);

/// <summary>Copies a strided part of stored numbers into another order, in few large reads and with a buffer of fixed size.</summary>
internal sealed class StridedCopy
{
    private const int LongestRead = 1 << 16;

    /// <summary>Reading this many unwanted numbers costs about as much as one more call to the system.</summary>
    private const int LongestGap = 512;

    /// <summary>From the slowest in storage to the fastest, all running forwards.</summary>
    private readonly Loop[] loops;
    private readonly long fromStart;
    private readonly int toStart;

    /// <summary>The loop that is cut into reads. Each read serves some of its turns, with all the faster loops.</summary>
    private readonly int readLevel;
    private readonly int turnsPerRead;
    private readonly int turnExtent;

    public StridedCopy(List<Loop> unordered)
    {
        var ordered = new List<Loop>();
        foreach (var loop in unordered)
        {
            if (loop.From < 0)
            {
                fromStart += (loop.Count - 1) * loop.From;
                toStart += (loop.Count - 1) * loop.To;
            }

            if (loop.Count > 1)
            {
                ordered.Add(loop.From < 0 ? new(loop.Count, -loop.From, -loop.To) : loop);
            }
        }

        ordered.Sort((a, b) => b.From.CompareTo(a.From));
        for (var i = ordered.Count - 1; i > 0; i--)
        {
            // Two loops that continue each other on both sides are one.
            var (outer, inner) = (ordered[i - 1], ordered[i]);
            if (outer.From == inner.Count * inner.From && outer.To == (long)inner.Count * inner.To)
            {
                ordered[i - 1] = inner with { Count = outer.Count * inner.Count };
                ordered.RemoveAt(i);
            }
        }

        while (ordered.Count < 2)
        {
            ordered.Insert(0, new(1, 1, 0));
        }

        loops = [.. ordered];
        turnExtent = 1;
        for (readLevel = loops.Length - 1; ; readLevel--)
        {
            var loop = loops[readLevel];
            turnsPerRead = loop.From - turnExtent > LongestGap ? 1 : (int)Math.Min(loop.Count, ((LongestRead - turnExtent) / loop.From) + 1);
            if (readLevel == 0 || turnsPerRead < loop.Count)
            {
                break;
            }

            turnExtent += (int)((loop.Count - 1) * loop.From);
        }
    }

    public void Run(Numbers source, long first, Span<double> target)
    {
        // The pool of bytes comes precompiled with the runtime, and a pool of doubles would be compiled at every start.
        var buffer = ArrayPool<byte>.Shared.Rent(sizeof(double) * ((int)((turnsPerRead - 1) * loops[readLevel].From) + turnExtent));
        Read(0, source, first + fromStart, MemoryMarshal.Cast<byte, double>(buffer.AsSpan()), target, toStart);
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private void Read(int level, Numbers source, long from, Span<double> buffer, Span<double> target, int to)
    {
        var loop = loops[level];
        for (var turn = 0; turn < loop.Count; turn += level < readLevel ? 1 : turnsPerRead)
        {
            if (level < readLevel)
            {
                Read(level + 1, source, from + (turn * loop.From), buffer, target, to + (turn * loop.To));
                continue;
            }

            var turns = Math.Min(turnsPerRead, loop.Count - turn);
            if (level == loops.Length - 1 && loop is { From: 1, To: 1 })
            {
                source.Read(from + turn, target.Slice(to + turn, turns));
                continue;
            }

            var run = buffer[..((int)((turns - 1) * loop.From) + turnExtent)];
            source.Read(from + (turn * loop.From), run);
            Scatter(level, turns, run, target, to + (turn * loop.To));
        }
    }

    private void Scatter(int level, int turns, ReadOnlySpan<double> run, Span<double> target, int to)
    {
        var loop = loops[level];
        if (level == loops.Length - 1)
        {
            Move(turns, loop, run, target, to);
        }
        else if (level == loops.Length - 2 && loops[level + 1] is { Count: 2 } pair)
        {
            // I and Q alternate. Two long loops are much faster than many loops of two turns.
            Move(turns, loop, run, target, to);
            Move(turns, loop, run[(int)pair.From..], target, to + pair.To);
        }
        else
        {
            for (var turn = 0; turn < turns; turn++)
            {
                Scatter(level + 1, loops[level + 1].Count, run[(int)(turn * loop.From)..], target, to + (turn * loop.To));
            }
        }
    }

    private static void Move(int turns, Loop loop, ReadOnlySpan<double> run, Span<double> target, int to)
    {
        var (fromStep, toStep) = ((int)loop.From, loop.To);
        if (fromStep == 1 && toStep == 1)
        {
            run[..turns].CopyTo(target[to..]);
            return;
        }

        for (var from = 0; turns > 0; turns--, from += fromStep, to += toStep)
        {
            target[to] = run[from];
        }
    }
}
