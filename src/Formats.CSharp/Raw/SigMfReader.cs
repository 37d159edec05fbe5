using System.Globalization;
using System.Text.Json;

namespace RadarClutter.Formats;

/// <summary>Reads a SigMF recording, version 1: JSON metadata beside a file of raw samples.</summary>
internal static class SigMfReader
{
    public const string MetadataExtension = ".sigmf-meta";
    public const string DataExtension = ".sigmf-data";

    /// <summary>Bytes near the middle of their range look like text, so data that is described as raw must also show a key of SigMF's.</summary>
    public static bool Matches(byte[] head, ReadOptions options)
    {
        var text = TextDecoding.IsText(head) ? TextDecoding.Decode(head).AsSpan().TrimStart() : [];
        while (text.StartsWith("//") && text.IndexOf('\n') is > 0 and var end)
        {
            text = text[end..].TrimStart();
        }

        return text.StartsWith('{') && (options.DataType is null || text.Contains("\"core:", StringComparison.OrdinalIgnoreCase));
    }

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
    public static StoredArray Describe(Bytes metadata, ReadOptions options, Func<string?, Bytes> open)
    {
        try
        {
            using var document = JsonDocument.Parse(
                TextDecoding.Decode(metadata),
                new() { MaxDepth = ReadLimits.Nesting, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            return Describe(document.RootElement, options, open);
        }
        catch (JsonException error)
        {
            throw new RadarFileException(
                $"The SigMF metadata is not valid JSON at line {error.LineNumber + 1}, or is nested more than {ReadLimits.Nesting} levels deep. {RawReader.Hint}", error);
        }
        catch (InvalidOperationException error)
        {
            throw new RadarFileException("The SigMF metadata holds a string that is not valid Unicode.", error);
        }
    }

    private static StoredArray Describe(JsonElement root, ReadOptions options, Func<string?, Bytes> open)
    {
        var global = Field(root, "global");
        var name = Text(global, "core:datatype") ?? throw new RadarFileException("This JSON file is not SigMF metadata: it has no core:datatype under global.");
        var type = RawReader.ParseType(name) ?? throw new RadarFileException($"The core:datatype {Wording.Quote(name)} is unknown. {RawReader.TypeRule}");
        if (options.Offset != 0 || (options.DataType is not null && RawReader.ParseType(options.DataType) != type))
        {
            throw new ArgumentException($"The SigMF metadata gives the type ({name}) and where the samples start. Leave --dtype and --offset out.");
        }

        var channels = Whole(global, "core:num_channels", 1);
        var sizes = options.Shape is not null ? Sizes.Parse("--shape", options.Shape) : channels > 1 ? [-1, channels] : [-1];
        var samples = WithoutHeaders(open(Text(global, "core:dataset")), root, channels * type.Part.Size * (type.Complex ? 2 : 1));
        return RawReader.Describe(samples, 0, type, sizes) with { DeclaredAxes = type.Complex && channels > 1 && options.Shape is null ? "range,channel" : null };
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
        var global = Field(root, "global");
        var (segments, taken, position) = (new List<Segment>(), 0L, 0L);
        if (Field(root, "captures") is { ValueKind: JsonValueKind.Array } captures)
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

    /// <summary>A member, in any letter case so that none is overlooked; undefined if it is missing.</summary>
    private static JsonElement Field(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object
            ? parent.EnumerateObject().LastOrDefault(member => member.Name.Trim().Equals(name, StringComparison.OrdinalIgnoreCase)).Value
            : default;

    private static string? Text(JsonElement parent, string name) =>
        Field(parent, name) is { ValueKind: not (JsonValueKind.Undefined or JsonValueKind.Null) } value ? value.ToString() : null;

    private static long Whole(JsonElement parent, string name, long least, long most = int.MaxValue) =>
        Text(parent, name) is not { } text ? least
        : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && decimal.IsInteger(value) && value >= least && value <= most ? (long)value
        : throw new RadarFileException($"The {name} is {Wording.Quote(text)}. It must be a whole number from {least} to {most}.");
}
