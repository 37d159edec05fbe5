using System.Text.RegularExpressions;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

/// <summary>Holds the pages on maps, detection, frames and images to the product.</summary>
public class MapManualTests : StepScene
{
    [Theory]
    [InlineData("maps.md", "map", "")]
    [InlineData("detection.md", "detect", "--angle -35 --all-cells")]
    public void Every_option_and_field_is_in_the_manual(string page, string command, string options)
    {
        IEnumerable<string> Found(string pattern, params string[] args) =>
            Regex.Matches(Run(args).Succeeded().Output, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value);

        const string Option = "^  (--[a-z-]+)";
        string[] own = [.. Found(Option, command, "--help").Except(Found(Option, "classify", "--help"))];
        string[] fields = [.. Found("\"([a-zA-Z]+)\":", [command, Profile(), "--json", "--method", "model2", .. Split(options)]).Distinct()];

        Assert.NotEmpty(own);
        Assert.NotEmpty(fields);
        Assert.All(own.Concat(fields), name => Assert.Matches($"`{name}[` ]", Text(page) + Text("frames.md") + Text("images.md")));
    }

    private static string Text(string name) => File.ReadAllText(Path.Join(AppContext.BaseDirectory, name));
}
