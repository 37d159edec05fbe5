using System.CommandLine;
using System.CommandLine.Invocation;

namespace RadarClutter.Cli;

/// <summary>
/// One command of the table. Its constructor adds its options to <see cref="Command"/>. It reports a wrong call by throwing
/// <see cref="ArgumentException"/>, and bad data by <see cref="BadDataException"/> or <see cref="IOException"/>.
/// </summary>
internal abstract class Subcommand(string name, string description)
{
    protected Command Command { get; } = new(name, description);

    /// <summary>Runs a parsed call of one of the commands.</summary>
    public static int Invoke(ParseResult call) =>
        call is { Errors.Count: 0, Action: SynchronousCommandLineAction action } ? action.Invoke(call) : throw Usage.Mistake(call);

    public Command Bind(Terminal terminal)
    {
        Command.SetAction(call => Run(call, terminal));
        return Command;
    }

    /// <returns>One of <see cref="ExitCode"/>.</returns>
    protected abstract int Run(ParseResult call, Terminal terminal);
}
