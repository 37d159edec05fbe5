using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace RadarClutter;

/// <summary>
/// Threads that work through consecutive batches of looks, for one reader who takes the batches in order. A batch grows until
/// it takes a few milliseconds, so that handing it over costs nothing beside it, however quick a look is.
/// </summary>
internal sealed class LookBatches<T> : IDisposable
{
    private const int LargestBatch = 256;
    private const int BatchesAheadPerThread = 4;
    private const double BatchMilliseconds = 8;

    private readonly int count;
    private readonly Func<int, T> work;
    private readonly CancellationToken cancellationToken;
    private readonly Thread[] threads;

    /// <summary>The batches that are begun and not yet taken, in order. It is also the lock for everything that changes.</summary>
    private readonly Queue<Batch> ahead = new();
    private int claimed;
    private volatile bool stopped;

    public LookBatches(int count, Func<int, T> work, int workers, CancellationToken cancellationToken)
    {
        (this.count, this.work, this.cancellationToken, threads) = (count, work, cancellationToken, new Thread[workers]);
        for (var i = 0; i < workers; i++)
        {
            threads[i] = new(Work) { IsBackground = true, Name = "RadarClutter looks" };
            threads[i].Start();
        }
    }

    /// <summary>Waits for the next batch. There must be looks left.</summary>
    public Batch Take()
    {
        lock (ahead)
        {
            while (ahead.Count == 0 || !ahead.Peek().IsDone)
            {
                Monitor.Wait(ahead);
            }

            Monitor.PulseAll(ahead);
            return ahead.Dequeue();
        }
    }

    public void Dispose()
    {
        lock (ahead)
        {
            stopped = true;
            Monitor.PulseAll(ahead);
        }

        Array.ForEach(threads, thread => thread.Join());
    }

    private void Work()
    {
        var size = 1;
        while (Claim(size) is { } batch)
        {
            var started = Stopwatch.GetTimestamp();
            Fill(batch);
            var quick = Stopwatch.GetElapsedTime(started).TotalMilliseconds < BatchMilliseconds;
            size = Math.Clamp(quick ? 2 * size : size / 2, 1, LargestBatch);
            lock (ahead)
            {
                batch.IsDone = true;
                Monitor.PulseAll(ahead);
            }
        }
    }

    private Batch? Claim(int size)
    {
        lock (ahead)
        {
            while (!stopped && ahead.Count >= BatchesAheadPerThread * threads.Length)
            {
                Monitor.Wait(ahead);
            }

            if (stopped || claimed == count)
            {
                return null;
            }

            // Batches shrink towards the end, so that the threads finish together.
            var batch = new Batch(claimed, Math.Clamp((count - claimed) / threads.Length / 2, 1, size));
            claimed += batch.Size;
            ahead.Enqueue(batch);
            return batch;
        }
    }

    private void Fill(Batch batch)
    {
        try
        {
            for (var i = 0; i < batch.Size && !stopped; i++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                batch.Results.Add(work(batch.First + i));
            }
        }
        catch (Exception error)
        {
            batch.Failure = ExceptionDispatchInfo.Capture(error);
        }
    }

    internal sealed class Batch(int first, int size)
    {
        public int First => first;

        public int Size => size;

        public List<T> Results { get; } = new(size);

        /// <summary>What the look after the last of the results threw.</summary>
        public ExceptionDispatchInfo? Failure { get; set; }

        public bool IsDone { get; set; }
    }
}
