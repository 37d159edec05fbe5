using System.CommandLine;
using System.Globalization;
using System.Text;

namespace RadarClutter.Cli;

/// <summary>Lays out one command's help by its <see cref="HelpOutline"/>. System.CommandLine's own has no groups.</summary>
internal static class HelpPage
{
    /// <summary>The heading of options that the outline has missed.</summary>
    public const string Ungrouped = "More options";

    /// <summary>The column in which descriptions start.</summary>
    private const int Indent = 30;

    /// <summary>The terminal's columns, within what reads well.</summary>
    public static int Width => Console.IsOutputRedirected ? 100 : Math.Clamp(Console.WindowWidth - 1, 60, 120);

    public static string Of(Command command, int width)
    {
        var outline = HelpOutline.Of(command.Name);
        var page = new StringBuilder();
        Wrap(page, "", $"{command.Description}.", 0, width);
        page.Append("\nUsage: clutter ").AppendJoin(' ', [command.Name, .. command.Arguments.Select(argument => argument.Name), "[options]\n"]);
        foreach (var argument in command.Arguments)
        {
            Wrap(page, $"  {argument.Name}", argument.Description, Indent, width);
        }

        var left = command.Options.ToList();
        foreach (var group in outline.Groups.Append(new(Ungrouped, string.Join(' ', left.Select(option => option.Name)))))
        {
            var options = group.Names.Split(' ').SelectMany(name => left.Where(option => option.Name == name)).ToList();
            page.Append(options.Count > 0 ? $"\n{group.Heading}:\n" : "");
            foreach (var option in options)
            {
                left.Remove(option);
                Wrap(page, $"  {option.Name} {option.HelpName}".TrimEnd(), option.Description, Indent, width);
            }

            if (ReferenceEquals(group, outline.Groups.FirstOrDefault()))
            {
                AddExamples(page, command, outline);
            }
        }

        return page.ToString();
    }

    private static void AddExamples(StringBuilder page, Command command, HelpOutline outline)
    {
        page.Append(command.Arguments.Count > 0 ? "\nExamples, on the files of 'clutter simulate --help':\n" : "\nExamples:\n");
        foreach (var example in outline.Examples)
        {
            page.Append(CultureInfo.InvariantCulture, $"  # {example.Purpose}\n  clutter {command.Name} {example.Arguments}\n");
        }
    }

    /// <summary>Adds the label, and the text in a column beside it. A label that reaches the column has a line of its own.</summary>
    private static void Wrap(StringBuilder page, string label, string? text, int indent, int width)
    {
        var line = label;
        if (label.Length > 0 && label.Length + 2 > indent)
        {
            page.Append(label).Append('\n');
            line = "";
        }

        foreach (var word in (text ?? "").Split(' '))
        {
            if (line.Length > indent && line.Length + 1 + word.Length > width)
            {
                page.Append(line).Append('\n');
                line = "";
            }

            line = (line.Length > indent ? line + " " : line.PadRight(indent)) + word;
        }

        page.Append(line).Append('\n');
    }
}
