using System.Text;

namespace RadarClutter.Cli;

/// <summary>
/// A command's surroundings: results go to standard output, and progress, warnings and errors to standard error. Results are
/// passed on in whole writes, so an interrupted run ends on a whole line. For one thread.
/// </summary>
/// <param name="output">Standard output.</param>
/// <param name="errors">Standard error, which most runs never open.</param>
/// <param name="showsProgress">Whether a person watches standard error; asked only once a run has taken a while.</param>
/// <param name="cancellation">Set by Ctrl-C.</param>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "A MemoryStream holds only memory.")]
internal sealed class Terminal(Stream output, Func<TextWriter> errors, Func<bool> showsProgress, CancellationToken cancellation)
{
    private const int FlushBytes = 1 << 16;
    private const int FlushMilliseconds = 100;

    private readonly MemoryStream pending = new();
    private long lastFlush;
    private int statusLength;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The exit code so far: <see cref="ExitCode.BadData"/> once a look has failed.</summary>
    public int Outcome { get; set; } = ExitCode.Success;

    /// <summary>Set by a command that also writes files: a closed pipe then only drops the rest of the output.</summary>
    public bool OutlivesPipe { get; set; }

    public static Terminal OfProcess(CancellationToken cancellation) =>
        new(StandardOutput.Open(), () => Console.Error, () => !Console.IsErrorRedirected, cancellation);

    public void Write(ReadOnlySpan<byte> utf8)
    {
        pending.Write(utf8);
        if (pending.Length >= FlushBytes || Environment.TickCount64 - lastFlush >= FlushMilliseconds)
        {
            Flush();
        }
    }

    /// <summary>Text from a file or a user must have been through <see cref="Words.Printable"/>.</summary>
    public void Write(string text) => Write(Encoding.UTF8.GetBytes(text));

    public void WriteLine(string line = "") => Write(line + "\n");

    /// <exception cref="OutputClosedException">The reader of the pipe has gone.</exception>
    public void Flush()
    {
        if (pending.Length == 0)
        {
            return;
        }

        Status("");
        try
        {
            pending.WriteTo(output);
        }
        catch (IOException error) when (StandardOutput.IsClosedPipe(error))
        {
            if (!OutlivesPipe)
            {
                throw new OutputClosedException();
            }
        }
        catch (IOException error)
        {
            throw new IOException($"The output cannot be written: {error.Message}", error);
        }
        finally
        {
            pending.SetLength(0);
            lastFlush = Environment.TickCount64;
        }
    }

    public void Warn(string message) => Say("warning", message);

    public void Error(string message) => Say("error", message);

    /// <summary>A progress line for this many looks. Dispose it to take the line away.</summary>
    public ProgressLine Progress(int total) => new(this, total, showsProgress);

    /// <summary>Replaces the line that progress is shown on.</summary>
    public void Status(string line)
    {
        if (statusLength + line.Length > 0)
        {
            errors().Write($"\r{line.PadRight(statusLength)}\r");
            statusLength = line.Length;
        }
    }

    private void Say(string kind, string message)
    {
        Status("");
        errors().WriteLine($"clutter: {kind}: {Words.Printable(message)}");
    }
}
