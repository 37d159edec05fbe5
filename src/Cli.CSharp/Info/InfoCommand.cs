using System.CommandLine;
using System.Text.RegularExpressions;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary><c>clutter info</c>: what a file holds, and how to read it.</summary>
internal sealed partial class InfoCommand : Subcommand
{
    /// <summary>Beyond this many arrays, only the first three elements of each cell or struct array are shown.</summary>
    private const int LongListing = 100;

    private readonly InputFlags input;
    private readonly Switch json;

    public InfoCommand()
        : base("info", "List the arrays in a file, and suggest a command that reads it")
    {
        input = new(Command);
        json = new(Command, "--json", "Print JSON Lines: one object for each array");
    }

    protected override int Run(ParseResult call, Terminal terminal)
    {
        var (path, options) = (input.Path(call), input.Options(call));
        var contents = RadarFile.List(path, options);
        var suggestions = new Suggester(new(path, options, input.CompressionWords(call)), contents).Suggest(terminal.Cancellation);
        if (json.IsOn(call))
        {
            Suggestion? For(ArrayInfo array) => suggestions.Find(suggestion => suggestion.Variable == array.Name && suggestion.Command is not null);
            foreach (var array in contents.Arrays.Concat(contents.Combinations.Where(joined => For(joined) is not null)))
            {
                terminal.Write(Line(contents.Format, array, For(array)));
            }
        }
        else
        {
            terminal.WriteLine($"{Words.Printable(path)}: {contents}\n\n{Listing(contents)}");
            Advise(terminal, options, suggestions);
        }

        foreach (var warning in suggestions.SelectMany(suggestion => suggestion.Warnings).Distinct())
        {
            terminal.Warn(warning);
        }

        return ExitCode.Success;
    }

    private static byte[] Line(string format, ArrayInfo array, Suggestion? suggestion) =>
        JsonLine.Begin()
            .Add("format", format)
            .Add("name", array.Name)
            .Add("shape", array.Shape)
            .Add("type", array.ElementType)
            .Add("complex", array.IsComplex)
            .Add("problem", array.Problem)
            .Add("suggestedAxes", array.SuggestedAxes)
            .Add("command", suggestion?.Command)
            .Finish();

    private static Table Listing(FileContents contents)
    {
        var table = new Table("name", "shape", "type", "");
        var hidden = contents.Arrays.Count > LongListing ? contents.Arrays.Where(array => LateElement().IsMatch(array.Name)).ToHashSet() : [];
        foreach (var array in contents.Arrays.Except(hidden))
        {
            var shape = array.Shape.Count == 0 ? "scalar" : string.Join(" x ", array.Shape);
            table.Add(array.Name.Length > 0 ? array.Name : "(none)", shape, array.ElementType, array.Problem ?? "");
        }

        if (hidden.Count > 0)
        {
            table.Add("...", "", "", $"{hidden.Count} more elements of cell and struct arrays, which --json lists");
        }

        return table;
    }

    [GeneratedRegex(@"[({]([4-9]|\d{2,})[)}]")]
    private static partial Regex LateElement();

    private static void Advise(Terminal terminal, ReadOptions options, List<Suggestion> suggestions)
    {
        var working = suggestions.FindAll(suggestion => suggestion.Command is not null);
        foreach (var suggestion in working)
        {
            terminal.WriteLine($"To read {(suggestion.Variable.Length > 0 ? Words.Printable(suggestion.Variable) : "it")} as {suggestion.Finding}:\n  {suggestion.Command}");
        }

        if (working.Count > 0 && options.Axes is null)
        {
            terminal.WriteLine("The axes are a guess from the shape. Check them: pulses and antennas are channels, and azimuths and dwells are looks.");
        }
        else if (working.Count == 0)
        {
            terminal.WriteLine("No command can be suggested. " + (suggestions.Count > 0
                ? Words.Printable(suggestions[0].Finding)
                : "The samples must be complex I/Q with an axis each for channels and range. Split an axis with --reshape or give raw data a --shape; "
                    + "name an axis of I and Q as in --axes range,channel,iq, or two real arrays as in --variable I,Q."));
        }
    }
}
