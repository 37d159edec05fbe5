using System.Runtime.InteropServices;

namespace RadarClutter.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into a cancellation, so that the output ends on a whole line and no partial file stays.</summary>
internal sealed class Interruption : IDisposable
{
    /// <summary>How long the command may take to notice. One very large window, or a wait for input, cannot be cancelled.</summary>
    private const int GraceMilliseconds = 1000;

    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt;
    private readonly PosixSignalRegistration terminate;

    public Interruption()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
    }

    public CancellationToken Token => source.Token;

    /// <summary>The exit code for the signal that came.</summary>
    public int Code { get; private set; } = ExitCode.Interrupted;

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    private void Stop(PosixSignalContext context)
    {
        context.Cancel = true;
        Code = context.Signal == PosixSignal.SIGTERM ? ExitCode.Terminated : ExitCode.Interrupted;
        source.Cancel();
        new Thread(() =>
        {
            Thread.Sleep(GraceMilliseconds);
            Environment.Exit(Code);
        })
        { IsBackground = true }.Start();
    }
}
