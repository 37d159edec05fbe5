using System.Numerics;
using System.Text.Json;
using System.Text.RegularExpressions;
using RadarClutter.Cli;
using RadarClutter.Formats;

namespace RadarClutter.Release.Tests;

public class CommandRecordTests
{
    /// <summary>Choices that an option gained after its release. Each gets a line of its own, so that the record only grows.</summary>
    private static readonly Dictionary<string, string[]> LaterChoices = new() { ["detect --detector"] = ["auto"] };

    [Fact]
    public void The_options_with_their_choices_and_defaults_are_the_recorded_ones() =>
        ApiRecord.Holds(
            "options",
            from command in Cli.Program.Commands(new(Stream.Null, () => TextWriter.Null, () => false, CancellationToken.None))
            from option in command.Options
            orderby command.Name, option.Name
            let later = LaterChoices.GetValueOrDefault($"{command.Name} {option.Name}", []).Intersect(option.HelpName?.Split('|') ?? []).ToArray()
            let value = string.Join('|', option.HelpName?.Split('|').Except(later) ?? [])
            let first = string.Join(' ', new[] { command.Name, option.Name, value, Regex.Match(option.Description ?? "", @"\[.*\]$").Value }.Where(part => part.Length > 0))
            from line in later.Select(choice => $"{command.Name} {option.Name} also takes {choice}").Prepend(first)
            select line);

    [Fact]
    public async Task The_fields_of_the_JSON_output_and_of_the_saved_files_are_the_recorded_ones()
    {
        using var here = new Workplace();

        // An edge, a target and a bad look, so that every kind of object is written.
        var good = Simulator.Draw(new Scene([new(60, 20), new(60, 45)]) { Scatterers = [new(30, -35, 45)] }, seed: 1);
        NpyFile.Write(here.PathOf("cube.npy"), [good, new([.. Enumerable.Repeat(Complex.NaN, 9 * 120)], 9)], lookCount: 2);
        Task<string> Run(string command, string options) => here.Clutter($"{command} cube.npy --axes look,channel,range --json {options}", exitCode: 1);

        ApiRecord.Holds("fields", [
            .. Fields("classify", await Run("classify", "--cut 44:52") + await Run("classify", "--cut 44:52 --method model1")),
            .. Fields("map", await Run("map", "") + await Run("map", "--join adjacent") + await Run("map", "--method model2 --out map.json --regions regions.csv")),
            .. Fields("detect", await Run("detect", "--angle -35 --all-cells")),
            .. Fields("info", await here.Clutter("info samples/window.npy --json")),
            .. Fields("map-file", File.ReadAllText(here.PathOf("map.json")).ReplaceLineEndings("")),
            $"map-file format is {MapNames.Format}, version {MapNames.Version}",
            $"map-file hypothesis is one of {string.Join(' ', MapNames.Hypotheses)}",
            $"map-file kind is one of {string.Join(' ', MapNames.Kinds)}",
            $"regions-file columns are {File.ReadLines(here.PathOf("regions.csv")).First()}",
            $"classify method is one of {string.Join(' ', Enum.GetValues<Method>().Select(Words.Name))}",
            $"classify hypothesis is one of {string.Join(' ', Enum.GetValues<Hypothesis>().Select(Words.Name))}",
            $"classify variation is one of {string.Join(' ', Enum.GetValues<Variation>().Select(Words.Name))}",
        ]);
    }

    /// <summary>Every field of some JSON Lines, by its path and with the kinds of value that it took.</summary>
    private static IEnumerable<string> Fields(string source, string lines) =>
        lines.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(line => Members("", JsonElement.Parse(line)))
            .GroupBy(member => member.Path, member => member.Kind)
            .OrderBy(field => field.Key, StringComparer.Ordinal)
            .Select(field => $"{source} {field.Key}: {string.Join(" or ", field.Distinct().Order(StringComparer.Ordinal))}");

    private static IEnumerable<(string Path, string Kind)> Members(string path, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(field =>
            Members($"{path}.{field.Name}", field.Value).Prepend(($"{path}.{field.Name}", Kind(field.Value)))),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => Members($"{path}[]", item)),
        _ => [],
    };

    private static string Kind(JsonElement value) =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False ? "boolean" : value.ValueKind.ToString().ToLowerInvariant();
}
