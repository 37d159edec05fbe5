using System.Buffers;
using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>Reads what TI's DCA1000 card captures, after TI's report SWRA581, "mmWave Radar Device ADC Raw Data Capture".</summary>
internal static class DcaReader
{
    private const int WordBytes = 2;

    /// <summary>All parts stay open. More files than this are taken for one frame each.</summary>
    private const int MostParts = 500;

    /// <summary>The TI settings that the options give, or else those that lie beside the capture under its own name.</summary>
    public static RadarDescription? SettingsFor(string path, ReadOptions options) => (options.Radar ?? Beside(path)) is { Capture: TiCapture } radar ? radar : null;

    /// <summary>For a capture that is read as plain I/Q, though TI's settings are at hand.</summary>
    public static string[] WarningsAsRaw(string path, ReadOptions options) =>
        options.Radar?.Capture is TiCapture || SettingsFile.Holds(Path.ChangeExtension(path, ".cfg"), "profileCfg")
            ? ["There are TI settings for this file. A DCA1000 capture does not keep I and Q in turn, so --dtype misreads it: leave out --dtype and --shape, and name the settings with --radar."]
            : [];

    public static Container Read(Bytes file, RadarDescription radar)
    {
        var capture = (TiCapture)radar.Capture!;
        var (order, chirpWords, lanes) = WordOrder(capture);
        var bytes = DcaPackets.Matches(file) ? DcaPackets.Joined(file) : file;
        var frameBytes = capture.Pulses * (capture.Antennas / capture.Receivers) * chirpWords * WordBytes;
        var (frames, over) = Math.DivRem(bytes.Length, frameBytes);
        var sizes = $"The settings in {Wording.Quote(capture.Source)} call for {(capture.Frames > 0 ? Wording.Count(capture.Frames, "frame") : "frames")} of {frameBytes} bytes, and the capture has {bytes.Length} bytes";
        if (frames == 0 || (over > 0 && capture.Frames > 0 && frames >= capture.Frames))
        {
            throw new RadarFileException($"{sizes}. {(frames == 0 ? "It is truncated, or these" : "These")} are not its settings.");
        }

        var type = new NumberType(NumberKind.Signed, WordBytes, BigEndian: false) { Bits = capture.Words.Bits % 16 };
        Numbers Open() => new Reordered(new PackedNumbers(bytes, 0, type, frames * frameBytes / WordBytes), order, chirpWords);
        return new($"TI DCA1000 capture of {lanes} lanes", [new("", [frames, capture.Pulses, capture.Antennas, capture.Samples], type.Name(!capture.Words.IsReal), !capture.Words.IsReal, Open)
        {
            DeclaredAxes = "look,pulse,antenna,range",
            Radar = radar,
            IsSweeps = true,
            Warnings = over > 0 || (capture.Frames > 0 && frames != capture.Frames)
                ? [$"{sizes}, of which {Wording.Count(frames, "whole frame")} can be read. If the capture was not stopped early or run twice, these are not its settings."]
                : [],
        }]);
    }

    /// <summary>A long capture, which the card cuts into files wherever their size falls; null if these are no such files.</summary>
    public static Container? ReadParts(List<string> paths, ReadOptions options)
    {
        if (options.DescribesRawData || paths.Count > MostParts || !paths[0].EndsWith(".bin", StringComparison.OrdinalIgnoreCase) || SettingsFor(paths[0], options) is not { } radar)
        {
            return null;
        }

        var parts = new Parts();
        try
        {
            paths.ForEach(path => parts.Add(FileBytes.Open(path)));
            return Read(new SegmentedBytes(parts.ConvertAll(part => new Segment(part, 0, part.Length))), radar) with { Resource = parts };
        }
        catch
        {
            parts.Dispose();
            throw;
        }
    }

    private static RadarDescription? Beside(string path) =>
        SettingsFile.Find(Path.ChangeExtension(path, ".cfg"), "profileCfg") ?? SettingsFile.Find(Path.ChangeExtension(path, ".mmwave.json"), StudioJson.Section);

    /// <summary>
    /// For each number of a chirp, by receiver, sample and part, its place among the chirp's words. The lanes carry the I of as many
    /// samples, and then their Q. Four lanes interleave the receivers, and those that are not used carry zeros.
    /// </summary>
    private static (int[] Order, int Words, int Lanes) WordOrder(TiCapture capture)
    {
        var (words, receivers, samples) = (capture.Words, capture.Receivers, (int)capture.Samples);
        var used = words.Lanes is { } mask ? BitOperations.PopCount((ulong)mask) : words.Interleaved ? 4 : 2;
        var padded = words.Interleaved && used >= receivers;
        var (lanes, slots, parts) = (padded || used == 4 ? 4 : 2, padded ? 4 : receivers, words.IsReal ? 1 : 2);
        var slotOf = Enumerable.Range(0, 4).Where(lane => !padded || ((words.Lanes ?? 15) >> lane & 1) != 0).ToArray();
        if (!words.IsReal && slots * samples % lanes != 0)
        {
            throw new RadarFileException($"The settings in {Wording.Quote(capture.Source)} give {slots * samples} samples a chirp, which do not fill {lanes} lanes. Capture an even number.");
        }

        var order = new int[receivers * samples * parts];
        for (var i = 0; i < order.Length; i++)
        {
            var (receiver, sample) = Math.DivRem(i / parts, samples);
            var place = words.Interleaved ? (sample * slots) + slotOf[receiver] : (receiver * samples) + sample;
            order[i] = words.IsReal ? place : (2 * lanes * (place / lanes)) + (place % lanes) + ((i % 2 == 0) == words.QFirst ? lanes : 0);
        }

        return (order, slots * samples * parts, lanes);
    }

    private sealed class Parts : List<Bytes>, IDisposable
    {
        public void Dispose() => ForEach(part => part.Dispose());
    }

    private sealed class Reordered(Numbers stored, int[] order, int chirpWords) : Numbers
    {
        public override void Read(long first, Span<double> into)
        {
            var (chirp, inside) = Math.DivRem(first, order.Length);
            var chirps = (int)((inside + into.Length + order.Length - 1) / order.Length);
            var words = ArrayPool<double>.Shared.Rent(chirps * chirpWords);
            stored.Read(chirp * chirpWords, words.AsSpan(0, chirps * chirpWords));
            for (var start = 0; !into.IsEmpty; start += chirpWords, inside = 0)
            {
                var places = order.AsSpan((int)inside, (int)Math.Min(into.Length, order.Length - inside));
                for (var i = 0; i < places.Length; i++)
                {
                    into[i] = words[start + places[i]];
                }

                into = into[places.Length..];
            }

            ArrayPool<double>.Shared.Return(words);
        }
    }
}
