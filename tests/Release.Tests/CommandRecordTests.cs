using System.Numerics;
using System.Text.Json;
using System.Text.RegularExpressions;
using RadarClutter.Cli;
using RadarClutter.Formats;

namespace RadarClutter.Release.Tests;

public class CommandRecordTests
{
    /// <summary>Choices that an option gained after its release. Each gets a line of its own, so that the record only grows.</summary>
    private static readonly Dictionary<string, string[]> LaterChoices = new() { ["detect --detector"] = ["auto", "cfar"] };

    /// <summary>Defaults that the help now gives more fully, each with its released wording. The record keeps both.</summary>
    private static readonly Dictionary<string, string> ReleasedWordings = new()
    {
        ["[default: auto; amf for one steering vector]"] = "[default: amf]",
        ["[default: 40; 60 for an image]"] = "[default: 40]",
    };

    [Fact]
    public void The_options_with_their_choices_and_defaults_are_the_recorded_ones() =>
        ApiRecord.Holds(
            "options",
            from command in Cli.Program.Commands(new(Stream.Null, () => TextWriter.Null, () => false, CancellationToken.None))
            from option in command.Options
            orderby command.Name, option.Name
            let later = LaterChoices.GetValueOrDefault($"{command.Name} {option.Name}", []).Intersect(option.HelpName?.Split('|') ?? []).ToArray()
            let value = string.Join('|', option.HelpName?.Split('|').Except(later) ?? [])
            let wording = Regex.Match(option.Description ?? "", @"\[.*\]$").Value
            let released = ReleasedWordings.GetValueOrDefault(wording, wording)
            let first = string.Join(' ', new[] { command.Name, option.Name, value, released }.Where(part => part.Length > 0))
            let additions = later.Select(choice => $"also takes {choice}").Concat(released == wording ? [] : [$"now says {wording}"])
            from line in additions.Select(addition => $"{command.Name} {option.Name} {addition}").Prepend(first)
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

    /// <summary>A record of its own, since a field's line holds all the kinds of value that it took, and no line may change.</summary>
    [Fact]
    public async Task The_fields_of_joint_tests_frames_images_and_running_maps_are_the_recorded_ones()
    {
        const string Frames = "samples/room.npy --axes look,pulse,antenna,range,iq --range-fft hann --slice 8:10";
        const string Image = "samples/coast.npy --axes azimuth,azimuth,range";
        using var here = new Workplace();
        string Columns(string name) => $"{name} columns are {File.ReadLines(here.PathOf($"{name}.csv")).First()}";

        // Antennas one above the other give an elevation, and those of room.json an angle.
        File.WriteAllText(
            here.PathOf("radar.json"),
            """{"carrierHz": 60e9, "pulseIntervalSeconds": 4e-4, "cellSizeMetres": 0.15, "rowSpacingMetres": 2, "antennas": [{"x": 0}, {"x": 0, "y": 0.5}]}""");

        // Clutter so spiky that the Auto detector puts strong returns down to it.
        await here.Clutter("simulate --out spiky.npy --scene plain --texture-shape 0.1 --looks 16 --cells 256");
        var dwells = Fields("dwell", await here.Clutter("detect spiky.npy --axes look,channel,range --doppler-bins 8 --json")).ToList();
        var spikyImage = await here.Clutter("detect spiky.npy --axes azimuth,azimuth,range --json");
        var frames = await here.Clutter($"detect {Frames} --radar radar.json --moving --json")
            + await here.Clutter($"detect {Frames} --radar samples/room.json --moving --json --targets frame-targets.csv");

        string[] lines =
        [
            .. Fields("classify-target", await here.Clutter("classify samples/window.npy --angle 30 --json")).Where(line => line.Contains(" .target", StringComparison.Ordinal)),
            .. dwells.Where(line => line.Contains(" .explained", StringComparison.Ordinal) || line.Contains(" .estimates", StringComparison.Ordinal)),
            .. Fields("frames", frames),
            .. Fields("image", await here.Clutter($"detect {Image} --radar radar.json --json --targets image-targets.csv") + spikyImage),
            .. Fields("image-map", await here.Clutter($"map {Image} --json --areas image-areas.csv")),
            .. Fields("running-file", SavedRunningMap(here.PathOf("running.json"))).Where(line => line.Contains(".running", StringComparison.Ordinal)),
            Columns("frame-targets"),
            Columns("image-targets"),
            Columns("image-areas"),
        ];

        Assert.Contains("dwell .explained[].reason: string", lines);
        Assert.Contains("image .explained[].reason: string", lines);
        ApiRecord.Holds("fields-1.2.0", lines);
    }

    private static string SavedRunningMap(string path)
    {
        var running = new RunningMap(memory: 20);
        running.Add(Simulator.Draw(new Scene([new(60, 20), new(60, 45)]), seed: 1));
        MapFile.SaveRunning(path, running);
        return File.ReadAllText(path).ReplaceLineEndings("");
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
