using System.CommandLine;
using System.Text.RegularExpressions;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

public class HelpTests : ScratchFolder
{
    public static TheoryData<string> Names => [.. Commands.Select(command => command.Name)];

    private static List<Command> Commands => Program.Commands(new(Stream.Null, () => TextWriter.Null, () => false, CancellationToken.None));

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_option_stands_once_under_a_heading_and_the_usual_ones_come_first(string name)
    {
        var help = Run(name, "--help").Succeeded().Output;

        Assert.Equal(Commands.Single(command => command.Name == name).Options.Select(option => option.Name).Order(), Found(help, "^  (--[a-z-]+)").Order());
        Assert.Matches(@"\A(?:.*[^:]\n|\n)*Usual options:\n(?:  --.*\n(?:    .*\n)*){1,8}\nExamples", help);
    }

    [Fact]
    public void An_option_that_is_in_no_group_is_still_shown()
    {
        var command = Commands[0];
        _ = new Switch(command, "--novel", "Is new");

        Assert.Matches($"{HelpPage.Ungrouped}:\n  --novel +Is new\n", HelpPage.Of(command, 100));
    }

    [Theory]
    [InlineData(60)]
    [InlineData(79)]
    public void Descriptions_are_wrapped_to_the_terminal_and_lose_no_word(int width) => Assert.All(Commands, command =>
    {
        var help = HelpPage.Of(command, width);

        Assert.All(help.Split('\n').Where(line => !Regex.IsMatch(line, "^(  clutter |  # |Examples)")), line => Assert.InRange(line.Length, 0, width));
        Assert.All(command.Options, option => Assert.Contains(option.Description!, Regex.Replace(help, @"\s+", " "), StringComparison.Ordinal));
    });

    [Fact]
    public void Every_example_runs_on_the_files_that_those_of_simulate_write()
    {
        foreach (var name in Commands.Select(command => command.Name).OrderBy(name => name != "simulate"))
        {
            var examples = Found(Run(name, "--help").Output, "^  clutter (.*)$");

            Assert.NotEmpty(examples);
            Assert.All(examples, example => Run([.. Split(example).Select(word => Regex.IsMatch(word, @"\.[a-z]+$") ? PathOf(word) : word)]).Succeeded());
        }
    }

    private static string[] Found(string text, string pattern) => [.. Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value)];
}
