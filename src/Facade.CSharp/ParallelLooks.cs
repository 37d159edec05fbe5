namespace RadarClutter;

/// <summary>Works through the looks of a scan on several threads, and hands back the results in order.</summary>
public static class ParallelLooks
{
    private const int MostThreads = 1024;

    /// <summary>
    /// Calls <paramref name="work"/> for each index from 0 to <paramref name="count"/> - 1, as the sequence is read. The
    /// threads run only a little ahead of the reader, so memory does not grow with the number of looks. Once the
    /// enumeration has ended, for whatever reason, no call is still running.
    /// </summary>
    /// <param name="count">The number of looks.</param>
    /// <param name="work">
    /// Reads and processes one look; it must be thread-safe. An exception that it throws reaches the reader in that look's
    /// place and ends the sequence, so catch inside it to go on past a bad look.
    /// </param>
    /// <param name="threads">From 1, which works on the reader's own thread, to 1024. By default one for each processor.</param>
    /// <param name="progress">Is told the number of looks done, on the reader's thread.</param>
    /// <param name="cancellationToken">
    /// Ends the sequence with <see cref="OperationCanceledException"/>. This library's long calls inside <paramref name="work"/> see
    /// it too, so they stop within a look.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative, or the number of threads is out of range.</exception>
    public static IEnumerable<T> Run<T>(
        int count, Func<int, T> work, int? threads = null, IProgress<int>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(work);
        if (threads is < 1 or > MostThreads)
        {
            throw new ArgumentOutOfRangeException(null, $"The number of threads is {threads}. Give a value from 1 to {MostThreads}.");
        }

        var workers = Math.Min(count, threads ?? Environment.ProcessorCount);
        var watched = cancellationToken.CanBeCanceled ? look => Watched(work, look, cancellationToken) : work;
        return workers > 1 ? OnWorkers(count, watched, workers, progress, cancellationToken) : InTurn(count, watched, progress, cancellationToken);
    }

    private static T Watched<T>(Func<int, T> work, int look, CancellationToken cancellationToken)
    {
        var outer = Core.Cancellation.Exchange(cancellationToken);
        try
        {
            return work(look);
        }
        finally
        {
            Core.Cancellation.Exchange(outer);
        }
    }

    private static IEnumerable<T> InTurn<T>(int count, Func<int, T> work, IProgress<int>? progress, CancellationToken cancellationToken)
    {
        for (var look = 0; look < count; look++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var result = work(look);
            progress?.Report(look + 1);
            yield return result;
        }
    }

    private static IEnumerable<T> OnWorkers<T>(int count, Func<int, T> work, int workers, IProgress<int>? progress, CancellationToken cancellationToken)
    {
        using var batches = new LookBatches<T>(count, work, workers, cancellationToken);
        for (var done = 0; done < count;)
        {
            var batch = batches.Take();
            foreach (var result in batch.Results)
            {
                cancellationToken.ThrowIfCancellationRequested();
                done++;
                progress?.Report(done);
                yield return result;
            }

            batch.Failure?.Throw();
        }
    }
}
