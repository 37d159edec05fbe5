namespace RadarClutter.Release.Tests;

/// <summary>The files under records/, which say what a release has promised.</summary>
internal static class ApiRecord
{
    /// <summary>Fails unless the record is this text. With CLUTTER_RENEW_RECORDS=1 it is first rewritten.</summary>
    public static void Holds(string name, IEnumerable<string> lines)
    {
        var path = Repository.PathOf($"tests/Release.Tests/records/{name}.txt");
        string[] actual = [.. lines];
        if (Environment.GetEnvironmentVariable("CLUTTER_RENEW_RECORDS") == "1")
        {
            File.WriteAllText(path, string.Join('\n', actual) + '\n');
        }

        var recorded = File.ReadAllLines(path);
        Assert.True(
            recorded.SequenceEqual(actual),
            string.Join('\n', [
                $"The public surface differs from {path}:",
                .. Surplus(recorded, actual).Select(line => $"- {line.Trim()}"),
                .. Surplus(actual, recorded).Select(line => $"+ {line.Trim()}"),
                "A line that is gone breaks users. To record additions, run: dotnet test tests/Release.Tests -e CLUTTER_RENEW_RECORDS=1",
            ]));
    }

    private static List<string> Surplus(string[] lines, string[] others)
    {
        var left = lines.ToList();
        Array.ForEach(others, other => left.Remove(other));
        return left;
    }
}
