using System.Text.Json;

namespace RadarClutter.Formats;

/// <summary>Reads a SigMF recording, version 1: JSON metadata beside a file of raw samples.</summary>
internal static class SigMfReader
{
    public const string MetadataExtension = ".sigmf-meta";
    public const string DataExtension = ".sigmf-data";

    /// <summary>Bytes near the middle of their range look like text, so data that is described as raw must also show a key of SigMF's.</summary>
    public static bool Matches(byte[] head, ReadOptions options) =>
        TextDecoding.IsText(head) && TextDecoding.Decode(head) is var text && JsonFields.Opens(text)
        && (options.DataType is null || text.Contains("\"core:", StringComparison.OrdinalIgnoreCase));

    /// <summary>The metadata that belongs to a data file, or null if this is no SigMF data file.</summary>
    public static string? MetadataBeside(string path) =>
        !path.EndsWith(DataExtension, StringComparison.OrdinalIgnoreCase) ? null
        : Sibling(path, MetadataExtension) ?? throw new RadarFileException($"Its {MetadataExtension} file is missing. Put it beside the data, or give --dtype and --shape.");

    public static Container Read(string path, Bytes metadata, ReadOptions options)
    {
        Bytes? file = null;
        try
        {
            var array = Describe(metadata, options, dataset => file = FileBytes.Open(DataPath(path, dataset)));
            return new("SigMF", [array], file);
        }
        catch
        {
            file?.Dispose();
            throw;
        }
    }

    /// <summary>The recording, whose data is opened by the name that the metadata gives it, if any.</summary>
    public static StoredArray Describe(Bytes metadata, ReadOptions options, Func<string?, Bytes> open) =>
        JsonFields.Read(TextDecoding.Decode(metadata), "The SigMF metadata", RawReader.Hint, root => Describe(root, options, open));

    private static StoredArray Describe(JsonElement root, ReadOptions options, Func<string?, Bytes> open)
    {
        var global = root.Field("global");
        var name = global.Text("core:datatype") ?? throw new RadarFileException("This JSON file is not SigMF metadata: it has no core:datatype under global.");
        var type = RawReader.ParseType(name) ?? throw new RadarFileException($"The core:datatype {Wording.Quote(name)} is unknown. {RawReader.TypeRule}");
        if (options.Offset != 0 || (options.DataType is not null && RawReader.ParseType(options.DataType) != type))
        {
            throw new ArgumentException($"The SigMF metadata gives the type ({name}) and where the samples start. Leave --dtype and --offset out.");
        }

        var channels = Whole(global, "core:num_channels", 1);
        var sizes = options.Shape is not null ? Sizes.Parse("--shape", options.Shape) : channels > 1 ? [-1, channels] : [-1];
        var samples = WithoutHeaders(open(global.Text("core:dataset")), root, channels * type.Part.Size * (type.Complex ? 2 : 1));
        var array = RawReader.Describe(samples, 0, type, sizes);
        string[] mixed = channels == 1 || array.Shape[^1] == channels ? [] :
        [
            $"The recording interleaves {channels} channels (core:num_channels), and --shape does not end in {channels}, so they are mixed along its last axis. "
            + $"Give --shape {options.Shape},{channels}, and name that axis channel.",
        ];
        return array with { DeclaredAxes = type.Complex && channels > 1 && options.Shape is null ? "range,channel" : null, Warnings = [.. array.Warnings, .. mixed, .. Gaps(root)] };
    }

    /// <summary>A capture's <c>core:global_index</c> counts the samples that the receiver gave, of which the file may lack some.</summary>
    private static string[] Gaps(JsonElement root)
    {
        var captures = root.Field("captures").ValueKind == JsonValueKind.Array ? root.Items("captures") : [];
        var lags = captures.Select(capture => (At: Whole(capture, "core:sample_start", 0, long.MaxValue), Index: capture.Whole("core:global_index", 0, long.MaxValue)))
            .Where((capture, i) => i == 0 || capture.Index is not null).Select(capture => (capture.At, Lag: capture.Index - capture.At ?? 0)).ToList();
        var gaps = lags.Zip(lags.Skip(1), (before, after) => (after.At, Lost: (decimal)after.Lag - before.Lag)).Where(gap => gap.Lost > 0).ToList();
        return gaps.Count == 0 ? [] :
        [
            $"core:global_index shows {gaps[0].Lost} lost samples before sample {gaps[0].At}{(gaps.Count > 1 ? $", and {Wording.Count(gaps.Count - 1, "more gap")}" : "")}. "
            + "Unless the recorder paused between pulses, the later ones are shifted in range: take the looks before the gap with --slice.",
        ];
    }

    private static string DataPath(string path, string? dataset)
    {
        if (dataset is null)
        {
            return Sibling(path, DataExtension)
                ?? throw new RadarFileException($"Its data file {Wording.Quote(Path.GetFileNameWithoutExtension(path) + DataExtension)} is missing. Put it beside the metadata.");
        }

        var named = Path.Join(Path.GetDirectoryName(path), dataset);
        return dataset.AsSpan().IndexOfAny("/\\:") < 0 && File.Exists(named)
            ? named
            : throw new RadarFileException($"The core:dataset {Wording.Quote(dataset)} is not the name of a file beside the metadata.");
    }

    private static string? Sibling(string path, string extension) =>
        Array.Find([Path.ChangeExtension(path, extension), Path.ChangeExtension(path, extension.ToUpperInvariant())], File.Exists);

    private static SegmentedBytes WithoutHeaders(Bytes file, JsonElement root, long sampleBytes)
    {
        var global = root.Field("global");
        var (segments, taken, position) = (new List<Segment>(), 0L, 0L);
        if (root.Field("captures") is { ValueKind: JsonValueKind.Array } captures)
        {
            foreach (var capture in captures.EnumerateArray())
            {
                if (Whole(capture, "core:header_bytes", 0) is > 0 and var header)
                {
                    var sample = Whole(capture, "core:sample_start", 0, long.MaxValue) - Whole(global, "core:offset", 0, long.MaxValue);
                    var length = sample >= taken / sampleBytes && sample <= file.Length / sampleBytes
                        ? (sample * sampleBytes) - taken
                        : throw new RadarFileException($"The capture at sample {sample} is out of order, or beyond the data's {file.Length} bytes.");
                    segments.Add(new(file, position, length));
                    (taken, position) = (taken + length, position + length + header);
                }
            }
        }

        var trailing = Whole(global, "core:trailing_bytes", 0);
        file.Require(0, position + trailing);
        return new([.. segments, new(file, position, file.Length - position - trailing)]);
    }

    private static long Whole(JsonElement parent, string name, long least, long most = int.MaxValue) => parent.Whole(name, least, most) ?? least;
}
