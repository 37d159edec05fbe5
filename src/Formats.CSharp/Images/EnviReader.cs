using System.Globalization;
using System.Text.RegularExpressions;

namespace RadarClutter.Formats;

/// <summary>Reads an ENVI image: raw pixels beside a header of <c>key = value</c> lines. Either file opens it.</summary>
internal static partial class EnviReader
{
    private static readonly string[] HeaderExtensions = [".hdr", ".HDR"];
    private static readonly string[] DataExtensions = ["", ".slc", ".img", ".dat", ".bin", ".raw", ".bsq", ".bil", ".bip"];

    public static bool IsHeader(byte[] head) => TextDecoding.IsText(head) && Signature().IsMatch(TextDecoding.Decode(head));

    /// <summary>The image that a header describes, whose pixels lie in the only file beside it that could hold them.</summary>
    public static Container ReadByHeader(string path, Bytes header)
    {
        var stem = Path.ChangeExtension(path, null);
        var found = DataExtensions.Select(extension => Array.Find([stem + extension, stem + extension.ToUpperInvariant()], File.Exists)).OfType<string>().Where(other => other != path).ToList();
        var data = found is [var first, ..] && (first == stem || found.Count == 1)
            ? FileBytes.Open(first)
            : throw new RadarFileException($"This is an ENVI header, and {(found.Count == 0 ? "no image of its name lies" : "several images of its name lie")} beside it. Name the file of the pixels.");
        try
        {
            return Read(header, data) with { Resource = data };
        }
        catch (RadarFileException error)
        {
            data.Dispose();
            throw new RadarFileException($"With its image {Wording.Quote(Path.GetFileName(first))}: {error.Message}", error);
        }
    }

    /// <summary>The image, if a header lies beside these pixels.</summary>
    public static Container? ReadByData(string path, Bytes data)
    {
        foreach (var name in HeaderExtensions.SelectMany(extension => new[] { path + extension, Path.ChangeExtension(path, extension) }).Where(File.Exists))
        {
            using var header = FileBytes.Open(name);
            try
            {
                if (IsHeader(header.Head(4096)))
                {
                    return Read(header, data);
                }
            }
            catch (RadarFileException error)
            {
                throw new RadarFileException($"With its header {Wording.Quote(Path.GetFileName(name))}: {error.Message}", error);
            }
        }

        return null;
    }

    private static Container Read(Bytes header, Bytes data)
    {
        var fields = Fields(TextDecoding.Decode(header));
        long Whole(string key, long least, long most, long? fallback = null) =>
            !fields.TryGetValue(key, out var text) ? fallback ?? throw new RadarFileException($"The ENVI header has no line '{key} ='.")
            : long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value
            : throw new RadarFileException($"The ENVI header's {key} is {Wording.Quote(text)}. It must be a whole number from {least} to {most}.");

        var (rows, columns, bands) = (Whole("lines", 1, int.MaxValue), Whole("samples", 1, int.MaxValue), Whole("bands", 1, int.MaxValue, 1));
        var (element, offset) = (TypeOf(Whole("data type", 1, 15), Whole("byte order", 0, 1, 0) == 1), Whole("header offset", 0, long.MaxValue / 2, 0));
        (long[] shape, string axes) = (bands == 1 ? null : fields.GetValueOrDefault("interleave", "bsq").ToLowerInvariant()) switch
        {
            null => ([rows, columns], "azimuth,range"),
            "bsq" => ([bands, rows, columns], "channel,azimuth,range"),
            "bil" => ([rows, bands, columns], "azimuth,channel,range"),
            "bip" => (new[] { rows, columns, bands }, "azimuth,range,channel"),
            var other => throw new RadarFileException($"The ENVI header's interleave is {Wording.Quote(other)}. It must be bsq, bil or bip."),
        };
        var length = ReadLimits.CountElements([.. shape, element.Size]);
        return offset + length != data.Length
            ? throw new RadarFileException(
                $"The ENVI header calls for {offset + length} bytes, for {Wording.Shape(shape)} of {element.Name}, and the image has {data.Length}. "
                + (offset + length > data.Length ? "It is truncated, or the header is another image's." : "Check the header, or describe the pixels with --dtype and --shape."))
            : new("ENVI", [element.Describe("", shape, columnMajor: false, () => data.Part(offset, length))[0] with { DeclaredAxes = element.IsComplex ? axes : null }]);
    }

    private static Element TypeOf(long code, bool bigEndian)
    {
        var (kind, size) = code switch
        {
            1 => (NumberKind.Unsigned, 1),
            2 => (NumberKind.Signed, 2),
            3 => (NumberKind.Signed, 4),
            4 or 6 => (NumberKind.Float, 4),
            5 or 9 => (NumberKind.Float, 8),
            12 => (NumberKind.Unsigned, 2),
            13 => (NumberKind.Unsigned, 4),
            14 => (NumberKind.Signed, 8),
            15 => (NumberKind.Unsigned, 8),
            _ => throw new RadarFileException($"The ENVI header's data type {code} holds no numbers. Complex samples are of type 6 or 9."),
        };
        return Element.Of(new(kind, size, bigEndian), code is 6 or 9);
    }

    /// <summary>A value in braces may span lines, and none that matters here is in braces.</summary>
    private static Dictionary<string, string> Fields(string text)
    {
        var (fields, inBraces) = (new Dictionary<string, string>(), false);
        foreach (var line in text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries))
        {
            if (inBraces)
            {
                inBraces = !line.Contains('}');
            }
            else if (!line.StartsWith(';') && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
            {
                fields[string.Join(' ', key.ToLowerInvariant().Split([' ', '\t', '_', '\u00A0'], StringSplitOptions.RemoveEmptyEntries))] = value.Split(';')[0].Trim();
                inBraces = value.StartsWith('{') && !value.Contains('}');
            }
        }

        return inBraces ? throw new RadarFileException("The ENVI header is truncated, or lacks a closing brace.") : fields;
    }

    [GeneratedRegex(@"\A\s*ENVI\s*[\r\n]", RegexOptions.IgnoreCase)]
    private static partial Regex Signature();
}
