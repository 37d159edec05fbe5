using System.CommandLine;
using System.CommandLine.Help;

namespace RadarClutter.Cli;

/// <summary>Gives the help and the version, and words a call that does not parse.</summary>
internal static class Usage
{
    private const string Jobs = """
        Which command:
          To be told, for your file       clutter info FILE
          One window of training cells    clutter classify FILE --cut 20:28
          The edges of a dwell or a scan  clutter map FILE --axes look,channel,range --plot map.svg
          The movers in FMCW frames       clutter detect FILE --radar SETTINGS --moving --plot movers.svg
          The ships in a SAR image        clutter detect FILE --axes azimuth,range --plot ships.svg

        """;

    public static bool AsksForHelp(string argument) => argument is "--help" or "-h" or "-?" or "/?" or "/h";

    /// <summary>Answers a call that runs no command.</summary>
    public static int Explain(List<Command> commands, string[] args, ParserConfiguration syntax, Terminal terminal)
    {
        var root = new RootCommand("Finds clutter edges in complex radar samples, maps scans and detects targets. Start with 'clutter info FILE'.");
        commands.ForEach(root.Add);
        var call = root.Parse(args is [] or ["help", ..] ? [.. args.Skip(1), "--help"] : args, syntax);
        if (call.Errors.Count > 0)
        {
            throw Mistake(call);
        }

        if (call is { Action: HelpAction, CommandResult.Command: not RootCommand and var command })
        {
            terminal.Write(HelpPage.Of(command, HelpPage.Width));
            return ExitCode.Success;
        }

        using var help = new StringWriter();
        var code = call.Invoke(new() { Output = help, EnableDefaultExceptionHandler = false });
        terminal.Write(help + (call.Action is HelpAction ? Jobs : ""));
        return args.Length > 0 ? code : ExitCode.WrongCall;
    }

    public static ArgumentException Mistake(ParseResult call)
    {
        var command = call.CommandResult.Command;
        if (command is RootCommand)
        {
            var found = call.UnmatchedTokens.Count > 0 ? $"There is no command '{call.UnmatchedTokens[0]}'." : "No command is given.";
            return new($"{found} Start with one of {string.Join(", ", command.Subcommands.Select(known => known.Name))}.");
        }

        var unknown = call.Tokens
            .Where(token => token.Type == System.CommandLine.Parsing.TokenType.Argument)
            .FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal))?.Value;
        var files = command.Arguments.Count > 0 ? "The command reads one file" : "The file to write follows --out";
        var cause = unknown is not null ? $"There is no option {unknown}.{Suggestion(command, unknown)}"
            : call.UnmatchedTokens.Count > 0 ? $"'{call.UnmatchedTokens[0]}' is one argument too many. {files}, and a value such as 20:28 or 10,25 has no spaces."
            : call.Errors[0].Message;
        return new($"{cause} See 'clutter {command.Name} --help'.");
    }

    /// <summary>The option that shares the most pairs of letters with the unknown one, if that is at least half of them.</summary>
    private static string Suggestion(Command command, string unknown)
    {
        var name = unknown.Split('=')[0][2..];
        int Shared(Option option) =>
            Enumerable.Range(0, Math.Max(0, name.Length - 1)).Count(i => option.Name.Contains(name.Substring(i, 2), StringComparison.OrdinalIgnoreCase));

        return command.Options.MaxBy(Shared) is { } nearest && 2 * Shared(nearest) >= Math.Max(1, name.Length - 1) ? $" Did you mean {nearest.Name}?" : "";
    }
}
