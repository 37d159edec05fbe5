namespace RadarClutter.Cli;

/// <summary>Shows how far a long run has come, on a terminal only. A run of under half a second shows nothing.</summary>
internal sealed class ProgressLine(Terminal terminal, int total, Func<bool> isWatched) : IProgress<int>, IDisposable
{
    private const int QuietMilliseconds = 500;
    private const int RedrawMilliseconds = 100;
    private const int BarWidth = 24;

    private readonly long started = Environment.TickCount64;
    private long nextDraw = QuietMilliseconds;

    public void Report(int value)
    {
        var elapsed = Environment.TickCount64 - started;
        if (elapsed < nextDraw || value < 1 || value >= total)
        {
            return;
        }

        nextDraw = elapsed + RedrawMilliseconds;
        if (isWatched())
        {
            var bar = new string('#', (int)((long)BarWidth * value / total)).PadRight(BarWidth, '.');
            terminal.Status($"[{bar}] {value} of {total} looks, {Math.Ceiling(elapsed / 1000.0 * (total - value) / value)} s left");
        }
    }

    public void Dispose() => terminal.Status("");
}
