using System.Globalization;
using System.Text.RegularExpressions;

namespace RadarClutter.Formats;

/// <summary>Reads the <c>.cfg</c> of TI's mmWave SDK, up to version 3: a command and its numbers on each line. A later line overrides an earlier one.</summary>
internal static partial class TiCommands
{
    public static bool Matches(string text) => Signature().IsMatch(text);

    public static RadarDescription Read(string path, string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n')
            .Select((line, index) => new Line(index + 1, line.Split('%', '#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
            .Where(line => line.Words.Length > 0).ToLookup(line => line.Words[0], StringComparer.OrdinalIgnoreCase);
        IEnumerable<Line> All(string command, int least, int most) => lines[command].Any()
            ? lines[command].Select(line => line.Of(least, most))
            : throw new RadarFileException($"The settings have no line {command}. Those of the mmWave SDK up to version 3 are read, and mmWave Studio's JSON.");

        if (lines["dfeDataOutputMode"].LastOrDefault()?.Of(1, 1).Whole(1, 1, 3) is 2 or 3)
        {
            throw new RadarFileException("The settings ask for continuous chirps or advanced frames, and only plain frames (dfeDataOutputMode 1) are read.");
        }

        if (lines["lvdsStreamCfg"].LastOrDefault()?.Of(4, 4) is { } stream && (stream.Whole(2, 0, 1) == 1 || stream.Whole(3, 0, 4) > 1 || stream.Whole(4, 0, 1) == 1))
        {
            throw new RadarFileException($"Line {stream.Number} puts headers or other data among the samples. Capture again with lvdsStreamCfg -1 0 1 0.");
        }

        var (converter, frame, buffer) = (All("adcCfg", 2, 2).Last(), All("frameCfg", 7, 7).Last(), All("adcbufCfg", 4, 5).Last());

        // From version 1.1 the buffer's line starts with a sub-frame.
        var format = buffer.Words.Length - 4;
        return new TiSettings(
            All("channelCfg", 3, 3).Last().Whole(1, 1, 15),
            [.. All("profileCfg", 14, 14).Select(line => new TiProfile(line.Whole(1, 0, 3), line[2], line[3], line[4], line[5], line[8], line.Whole(10, 2, TiSettings.MostSamples), line[11]))],
            [.. All("chirpCfg", 8, 8).Select(line => new TiChirps(line.Chirp(1), line.Chirp(2), line.Whole(3, 0, 3), line.Whole(8, 0, 15), (line[4], line[5], line[6], line[7]) != (0, 0, 0, 0)))],
            new(frame.Chirp(1), frame.Chirp(2), frame.Whole(3, 1, ushort.MaxValue), frame.Whole(4, 0, int.MaxValue), frame[5]),
            new(12 + (2 * (int)converter.Whole(1, 0, 2)), converter.Whole(2, 0, 2) == 0 || buffer.Whole(format, 0, 1) == 1, buffer.Whole(format + 1, 0, 1) == 1, buffer.Whole(format + 2, 0, 1) == 0, null))
            .Describe(path, FoldedBoard().IsMatch(text) || FoldedBoard().IsMatch(Path.GetFileName(path)));
    }

    [GeneratedRegex(@"(?:^|[\r\n])[^\S\r\n]*(?:channelCfg|profileCfg)\s", RegexOptions.IgnoreCase)]
    private static partial Regex Signature();

    /// <summary>TI's boards with antennas on the package, or for overhead use, have them in a square.</summary>
    [GeneratedRegex("(?<![a-z])(?:AOP|ODS)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex FoldedBoard();

    private sealed record Line(int Number, string[] Words)
    {
        public double this[int index] =>
            double.TryParse(Words[index], NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : throw Wrong(index, "a number, with a decimal point");

        public Line Of(int least, int most) => Words.Length > least && Words.Length <= most + 1
            ? this
            : throw new RadarFileException($"Line {Number} gives {Words[0]} {Wording.Count(Words.Length - 1, "value")}, where the mmWave SDK up to version 3 has {most}.");

        public long Whole(int index, long least, long most) =>
            this[index] is var value && double.IsInteger(value) && value >= least && value <= most ? (long)value : throw Wrong(index, $"a whole number from {least} to {most}");

        public long Chirp(int index) => Whole(index, 0, TiSettings.LastChirp);

        private RadarFileException Wrong(int index, string wanted) => new($"Line {Number} has {Wording.Quote(Words[index])} as value {index} of {Words[0]}. It must be {wanted}.");
    }
}
