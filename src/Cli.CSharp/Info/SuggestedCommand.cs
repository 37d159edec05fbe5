using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>Words a reading as the one command that draws it: targets for frames and images, and a map for the rest.</summary>
internal static class SuggestedCommand
{
    /// <summary>Fewer pulses than this resolve no speeds.</summary>
    private const int FewestPulses = 8;

    /// <summary>The command, and what its picture lacks. <paramref name="given"/> are the words of the call that the options do not keep.</summary>
    public static (string Line, string? Lack) For(string path, SuggestedReading reading, string[] given, bool compressionIsGiven)
    {
        var options = reading.Options!;
        (string Name, object? Value)[] flags =
        [
            ("--variable", options.Variable), ("--dtype", options.DataType), ("--shape", options.Shape), ("--offset", options.Offset == 0 ? null : options.Offset),
            ("--reshape", options.Reshape), ("--slice", options.Slice), ("--axes", options.Axes), ("--dwell", options.Dwell),
            reading.Replica is { } replica ? ("--matched-filter", $"{path}:{replica}") : ("--range-fft", options.Compression is null || compressionIsGiven ? null : "hann"),
        ];
        List<string> words = [path, .. flags.Where(flag => flag.Value is not null).SelectMany(flag => new[] { flag.Name, $"{flag.Value}" }), .. given];
        words.AddRange(options.BlankInvalid ? ["--blank-invalid"] : []);
        words.AddRange(reading.Pulses >= FewestPulses ? ["--moving"] : []);
        var stem = Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(path)).TrimStart('-', '.');
        return (
            Words.CommandLine([reading.Pulses >= FewestPulses || reading.IsImage ? "detect" : "map", .. words, "--plot", $"{(stem.Length > 0 ? stem : "radar")}.svg"]),
            reading.Pulses >= FewestPulses && reading.Radar is null ? "For metres and metres a second, describe the radar with --radar." : null);
    }
}
