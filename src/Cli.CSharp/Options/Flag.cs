using System.CommandLine;
using System.Globalization;

namespace RadarClutter.Cli;

/// <summary>
/// An option with a value. Every reader gives null if the option is absent. Values are taken as text and converted here: the
/// messages can then give the remedy, and no generic code has to be compiled at start-up.
/// </summary>
internal sealed class Flag
{
    private readonly Option<string> option;

    /// <param name="command">The command that the option is added to.</param>
    /// <param name="name">With its dashes.</param>
    /// <param name="value">What the help shows for the value: <c>N</c>, or choices such as <c>aic|gic|bic</c>.</param>
    /// <param name="description">The help text.</param>
    public Flag(Command command, string name, string value, string description)
    {
        option = new(name) { HelpName = value, Description = description, CustomParser = Unconverted };
        command.Options.Add(option);
    }

    public string Name => option.Name;

    /// <summary>Stands in for the library's converters, whose table of types is slow to load.</summary>
    public static string Unconverted(System.CommandLine.Parsing.ArgumentResult _) => "";

    public string? Text(ParseResult call) => call.GetResult(option)?.Tokens switch
    {
        [{ Value: ['-', '-', ..] and var next }] => throw new ArgumentException($"{Name} needs a value, and is followed by {next}. Write {Name} {option.HelpName}."),
        [var only] => only.Value,
        _ => null,
    };

    public int? Integer(ParseResult call) => Long(call) switch
    {
        null => null,
        >= int.MinValue and <= int.MaxValue and var value => (int)value,
        _ => throw Wrong(call, "a smaller number"),
    };

    public long? Long(ParseResult call) =>
        Text(call) is not { } text ? null
        : long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) ? value
        : throw Wrong(call, "a whole number");

    public double? Number(ParseResult call) => Text(call) is { } text ? ParseNumber(call, text, "a number, such as 0.5 or 1e-3") : null;

    /// <summary>Numbers between commas. An empty value gives none.</summary>
    public double[]? Numbers(ParseResult call) =>
        Text(call)?.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(part => ParseNumber(call, part, "numbers between commas")).ToArray();

    /// <summary>Whole numbers between commas.</summary>
    public int[]? Integers(ParseResult call) =>
        Numbers(call)?.Select(number => number == (int)number ? (int)number : throw Wrong(call, "whole numbers between commas")).ToArray();

    /// <summary>The value's place among the choices, in any letter case. By default they are those that the help shows.</summary>
    public int? Choice(ParseResult call, string[]? choices = null)
    {
        if (Text(call) is not { } text)
        {
            return null;
        }

        choices ??= option.HelpName!.Split('|');
        var index = Array.IndexOf(choices, text.ToLowerInvariant());
        return index >= 0 ? index : throw Wrong(call, $"one of {string.Join(", ", choices)}");
    }

    /// <summary><c>A:B</c>, or <c>A</c> for one cell.</summary>
    public CellRange? Cells(ParseResult call)
    {
        if (Text(call)?.Split(':') is not { } ends)
        {
            return null;
        }

        static int Cell(string text) => int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var cell) ? cell : -1;
        var cells = new CellRange(Cell(ends[0]), ends.Length == 1 ? Cell(ends[0]) + 1 : Cell(ends[1]));
        return ends.Length <= 2 && cells.Start >= 0 && cells.End > cells.Start
            ? cells
            : throw Wrong(call, "one cell, or the first cell and one more than the last, as in 20:28; cells count from 0");
    }

    /// <summary>Refuses the option where it would have no effect. <paramref name="owner"/> completes "it is for ...".</summary>
    public void RefuseUnless(ParseResult call, bool applies, string owner)
    {
        if (!applies && Text(call) is not null)
        {
            throw new ArgumentException($"{Name} would be ignored: it is for {owner}. Leave it out, or choose that.");
        }
    }

    /// <summary>The error for a value that cannot be used. <paramref name="remedy"/> completes "Give ...".</summary>
    public ArgumentException Wrong(ParseResult call, string remedy) => new($"{Name} is '{Text(call)}'. Give {remedy}.");

    private double ParseNumber(ParseResult call, string text, string remedy) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : throw Wrong(call, remedy);
}

/// <summary>An option without a value.</summary>
internal sealed class Switch
{
    private readonly Option<string> option;

    public Switch(Command command, string name, string description)
    {
        option = new(name) { Description = description, Arity = ArgumentArity.Zero, CustomParser = Flag.Unconverted };
        command.Options.Add(option);
    }

    public bool IsOn(ParseResult call) => call.GetResult(option) is { Implicit: false };
}
