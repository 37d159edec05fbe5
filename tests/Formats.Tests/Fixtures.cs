using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace RadarClutter.Formats.Tests;

/// <summary>A file that gives the window, times a scale, when it is read with the options; and a phrase of its warning, if it needs one.</summary>
internal sealed record Form(string File, double Scale, ReadOptions Options, string? Warning = null);

/// <summary>The files that scripts/make_fixtures.py and make_habits.py wrote.</summary>
internal static class Fixtures
{
    public static Form[] Forms { get; } = [.. Listed("cases.json"), .. Listed("habits.json")];

    /// <summary>4 channels x 40 cells, the channel fastest, read without the library.</summary>
    public static Complex[] Window { get; } =
    [
        .. File.ReadLines(PathOf("window.txt"))
            .Select(line => Array.ConvertAll(line.Split(' '), part => int.Parse(part, CultureInfo.InvariantCulture)))
            .Select(parts => new Complex(parts[0], parts[1])),
    ];

    public static string PathOf(string name) => Path.Join(AppContext.BaseDirectory, "fixtures", name);

    public static Complex[] Samples(this RangeProfile profile) =>
        [.. Enumerable.Range(profile.Cells.Start, profile.Cells.Length).SelectMany(cell => profile.Snapshot(cell).ToArray())];

    /// <summary>Every sample of every look.</summary>
    public static Complex[] Read(string path, ReadOptions? options = null)
    {
        using var data = RadarFile.Open(path, options);
        return [.. data.Looks.SelectMany(Samples)];
    }

    /// <summary>Asserts that reading fails in this way, with a message that has all the phrases.</summary>
    public static void Refused<TException>(string path, ReadOptions? options, params string[] phrases)
        where TException : Exception
    {
        var message = Assert.Throws<TException>(() => Read(path, options)).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
    }

    private static Form[] Listed(string list) => JsonSerializer.Deserialize<Form[]>(File.ReadAllText(PathOf(list)), JsonSerializerOptions.Web)!;
}
