using System.Text;
using System.Text.Json;

namespace RadarClutter.Cli.Tests;

/// <summary>What a call printed, and how it ended.</summary>
internal sealed record Outcome(int Code, string Output, string Errors)
{
    /// <summary>Standard output as JSON Lines.</summary>
    public JsonElement[] Lines => [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonElement.Parse(line))];

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"Exit code {Code}: {Errors}");
        return this;
    }

    /// <summary>Asserts this exit code, no output, and one line of error with all the phrases.</summary>
    public void Refused(int code, params string[] phrases)
    {
        Assert.All(phrases, phrase => Assert.Contains(phrase, Errors, StringComparison.Ordinal));
        Assert.Matches(@"\Aclutter: error: .*\n\z", Errors);
        Assert.Equal((code, ""), (Code, Output));
    }
}

/// <summary>Runs the command inside the test's process.</summary>
internal static class Clutter
{
    public static string Sample(string name) => Path.Join(AppContext.BaseDirectory, "samples", name);

    public static Outcome Run(params string[] args)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        var code = Program.Run(args, new(output, () => errors, () => false, CancellationToken.None));
        return new(code, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
    }

    /// <summary>Runs the command that info prints for the file, which must draw its picture. The path is put back whole, since it may hold spaces.</summary>
    public static Outcome Suggested(string path, params string[] flags)
    {
        var output = Run(["info", path, .. flags]).Succeeded().Output;
        var command = output.Split('\n').FirstOrDefault(line => line.StartsWith("  clutter ", StringComparison.Ordinal));
        Assert.True(command is not null, output);
        var words = Split(command.Replace(path, "FILE", StringComparison.Ordinal))[1..].Select(word => word.Trim('\'', '"').Replace("FILE", path, StringComparison.Ordinal)).ToArray();
        var folder = Directory.CreateTempSubdirectory("clutter-");
        try
        {
            var picture = Path.Join(folder.FullName, words[^1]);
            var outcome = Run([.. words[..^1], picture]);
            Assert.True(File.Exists(picture), $"{command} drew nothing: {outcome.Errors}");
            return outcome;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>Words that hold no spaces, written as one string.</summary>
    public static string[] Split(string words) => words.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public static int[] Integers(this JsonElement line, string name) => [.. line.GetProperty(name).EnumerateArray().Select(value => value.GetInt32())];
}
