namespace RadarClutter.Tests;

public class ParallelLooksTests
{
    [Theory]
    [InlineData(0, 3)]
    [InlineData(1, 3)]
    [InlineData(50_000, 1)]
    [InlineData(50_000, 2)]
    [InlineData(50_000, 7)]
    public void Each_look_is_worked_once_and_comes_back_in_order(int count, int threads)
    {
        var (calls, progress) = (0, new Recorder());

        var results = ParallelLooks.Run(count, look => (Look: look, Call: Interlocked.Increment(ref calls)), threads, progress).ToList();

        Assert.Equal(Enumerable.Range(0, count), results.Select(result => result.Look));
        Assert.Equal(Enumerable.Range(1, count), progress.Values);
        Assert.Equal(count, calls);
    }

    [Fact]
    public void Looks_are_worked_at_the_same_time()
    {
        using var meeting = new Barrier(3);

        Assert.Equal([true, true, true], ParallelLooks.Run(3, _ => meeting.SignalAndWait(TimeSpan.FromSeconds(30)), threads: 3));
    }

    [Fact]
    public void The_threads_wait_for_a_slow_reader_and_stop_when_it_leaves()
    {
        var (calls, running) = (0, 0);
        int Work(int look)
        {
            Interlocked.Increment(ref running);
            Interlocked.Increment(ref calls);
            return Interlocked.Decrement(ref running);
        }

        foreach (var _ in ParallelLooks.Run(int.MaxValue, Work, threads: 2).Take(10_000).TakeLast(1))
        {
            Assert.Equal(0, running);
        }

        using (var reader = ParallelLooks.Run(int.MaxValue, Work, threads: 2).GetEnumerator())
        {
            reader.MoveNext();
            Thread.Sleep(100);
        }

        Assert.InRange(calls, 10_001, 15_000);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void An_exception_comes_in_its_looks_place(int threads)
    {
        var seen = new List<int>();

        var error = Assert.Throws<InvalidDataException>(() =>
            seen.AddRange(ParallelLooks.Run(5000, look => look is 1234 or 1300 ? throw new InvalidDataException($"{look}") : look, threads)));

        Assert.Equal("1234", error.Message);
        Assert.Equal(Enumerable.Range(0, 1234), seen);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Nothing_is_given_after_a_cancellation(int threads)
    {
        using var source = new CancellationTokenSource();
        using var reader = ParallelLooks.Run(int.MaxValue, look => look, threads, null, source.Token).GetEnumerator();
        while (reader.MoveNext() && reader.Current < 1000)
        {
        }

        source.Cancel();

        Assert.Throws<OperationCanceledException>(() => reader.MoveNext());
    }

    [Fact]
    public void Wrong_arguments_are_refused_at_the_call()
    {
        Assert.Throws<ArgumentNullException>(() => ParallelLooks.Run<int>(1, null!));
        Assert.Throws<ArgumentOutOfRangeException>(() => ParallelLooks.Run(-1, look => look));
        Assert.Throws<ArgumentOutOfRangeException>(() => ParallelLooks.Run(1, look => look, threads: 0));
    }

    private sealed class Recorder : IProgress<int>
    {
        public List<int> Values { get; } = [];

        public void Report(int value) => Values.Add(value);
    }
}
