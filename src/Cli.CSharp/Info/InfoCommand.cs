using System.CommandLine;
using System.Text.RegularExpressions;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary><c>clutter info</c>: what a file holds, and how to read it.</summary>
internal sealed partial class InfoCommand : Subcommand
{
    /// <summary>Beyond this many arrays, only the first three elements of each cell or struct array are shown.</summary>
    private const int LongListing = 100;

    private const string NoSamples =
        "The samples must be complex I/Q with an axis each for channels and range. Split an axis with --reshape; "
        + "name an axis of I and Q as in --axes range,channel,iq, or two real arrays as in --variable I,Q.";

    private readonly InputFlags input;
    private readonly Switch json;

    public InfoCommand()
        : base("info", "List the arrays in a file, and print the command that draws it")
    {
        input = new(Command);
        json = new(Command, "--json", "Print JSON Lines: one object for each array");
    }

    protected override int Run(ParseResult call, Terminal terminal)
    {
        var (path, options) = (input.Path(call), input.Options(call));
        var contents = RadarFile.List(path, options);
        var readings = RadarFile.Suggest(path, options, terminal.Cancellation);
        var working = readings.Where(reading => reading.Options is not null).ToList();
        (string Line, string? Lack) CommandFor(SuggestedReading reading) => SuggestedCommand.For(path, reading, input.UnkeptWords(call), options.Compression is not null);
        if (json.IsOn(call))
        {
            SuggestedReading? For(ArrayInfo array) => working.Find(reading => reading.Variable == array.Name);
            foreach (var array in contents.Arrays.Concat(contents.Combinations.Where(joined => For(joined) is not null)))
            {
                terminal.Write(Line(contents.Format, array, For(array), For(array) is { } reading ? CommandFor(reading).Line : null));
            }
        }
        else
        {
            terminal.WriteLine($"{Words.Printable(path)}: {contents}\n\n{Listing(contents)}");
            terminal.WriteLine(working.Count > 0 ? Advice(working, CommandFor(working[0])) : $"No command can be suggested. {Words.Printable(readings.Count > 0 ? readings[0].Description : NoSamples)}");
        }

        foreach (var warning in working.Take(1).SelectMany(reading => reading.Warnings))
        {
            terminal.Warn(warning);
        }

        return ExitCode.Success;
    }

    private static byte[] Line(string format, ArrayInfo array, SuggestedReading? reading, string? command) =>
        JsonLine.Begin()
            .Add("format", format)
            .Add("name", array.Name)
            .Add("shape", array.Shape)
            .Add("type", array.ElementType)
            .Add("complex", array.IsComplex)
            .Add("problem", array.Problem)
            .Add("suggestedAxes", reading?.Options?.Axes ?? array.SuggestedAxes)
            .Add("command", command)
            .Add("doubts", reading?.Doubts ?? [])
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

    private static string Advice(List<SuggestedReading> working, (string Line, string? Lack) command)
    {
        var (best, others) = (working[0], string.Join(" or ", working.Skip(1).Select(reading => reading.Variable)));
        string?[] notes = [.. best.Doubts, others.Length > 0 ? $"If you mean {others} instead, name it with --variable." : null, best.Radar is { } radar ? $"The radar: {radar}." : command.Lack];
        return $"To draw {(best.Variable.Length > 0 ? Words.Printable(best.Variable) : "it")} as {best.Description}:\n  {command.Line}"
            + string.Concat(notes.OfType<string>().Select((note, i) => $"{(i == 0 ? "\n" : "")}\n{Words.Printable(note)}"));
    }
}
