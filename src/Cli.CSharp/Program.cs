using System.CommandLine;
using System.Runtime.InteropServices;

namespace RadarClutter.Cli;

/// <summary>The table of commands, and the one place where a failure becomes a message and an exit code.</summary>
internal static class Program
{
    /// <summary>SIGXFSZ, which has this number on Linux and macOS.</summary>
    private const PosixSignal FileSizeExceeded = (PosixSignal)25;

    private static PosixSignalRegistration? sizeLimit;

    public static List<Command> Commands(Terminal terminal) =>
        new()
        {
            new ClassifyCommand().Bind(terminal),
            new MapCommand().Bind(terminal),
            new DetectCommand().Bind(terminal),
            new InfoCommand().Bind(terminal),
            new SimulateCommand().Bind(terminal),
        };

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            try
            {
                return Dispatch(args, terminal);
            }
            finally
            {
                terminal.Flush();
            }
        }
        catch (Exception error)
        {
            return Report(error, terminal);
        }
    }

    private static int Main(string[] args)
    {
        WarmUp.Begin(args);

        // By default a limit on the size of files kills the process, and leaves a partial file. With this the write fails instead.
        // The signal is handled on another thread, perhaps after this method has returned, so the handler is never taken away.
        sizeLimit = OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileSizeExceeded, signal => signal.Cancel = true);
        using var interruption = new Interruption();
        var code = Run(args, Terminal.OfProcess(interruption.Token));
        GC.KeepAlive(sizeLimit);
        return code == ExitCode.Interrupted ? interruption.Code : code;
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        // Without this, a file whose name starts with @ would be read as a list of arguments.
        var syntax = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var commands = Commands(terminal);

        // A root command loads its help texts at once, so a call that needs none is parsed without it.
        return args.Length > 0 && !Array.Exists(args, Usage.AsksForHelp) && commands.Find(command => command.Name == args[0]) is { } named
            ? Subcommand.Invoke(named.Parse(args, syntax))
            : Usage.Explain(commands, args, syntax, terminal);
    }

    private static int Report(Exception error, Terminal terminal)
    {
        var (code, message) = error switch
        {
            OperationCanceledException => (ExitCode.Interrupted, null),
            OutputClosedException => (terminal.Outcome, null),
            BadDataException or IOException or UnauthorizedAccessException or InvalidDataException => (ExitCode.BadData, error.Message),
            ArgumentException => (ExitCode.WrongCall, error.Message),
            OutOfMemoryException => (ExitCode.BadData, "There is not enough memory. Take a part of the data with --slice, or use fewer --threads."),
            _ => (ExitCode.BadData, $"This is a fault in clutter itself; please report it with the command that you ran. {error.GetType().Name}: {error.Message}"),
        };
        if (message is not null)
        {
            terminal.Error(message);
        }

        return code;
    }
}
