using Microsoft.Win32.SafeHandles;

namespace RadarClutter.Cli;

/// <summary>The reader of standard output has gone, as <c>head</c> does when it has enough. That is no failure.</summary>
internal sealed class OutputClosedException : Exception;

/// <summary>Opens standard output so that a closed pipe is noticed. The console's own stream hides it, and the command would work on for nobody.</summary>
internal static class StandardOutput
{
    private const int BrokenPipe = 32;

    public static Stream Open()
    {
        if (OperatingSystem.IsWindows())
        {
            return Console.OpenStandardOutput();
        }

        // In a file, a FileStream keeps a position of its own, and the shell's next command would write over our lines.
        var stream = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? new Formats.BlamingStream(Console.OpenStandardOutput(), error => error) : stream;
    }

    public static bool IsClosedPipe(IOException error) => error.HResult == BrokenPipe;
}
