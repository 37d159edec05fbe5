namespace RadarClutter.Formats;

/// <summary>Reads a radar's description from our JSON or from a maker's settings. The content tells which it is.</summary>
internal static class SettingsFile
{
    private const double SpeedOfLight = 299792458;

    /// <summary>The cells of a range FFT over the samples that span this band, in metres.</summary>
    public static double CellSize(double bandHz) => SpeedOfLight / (2 * Math.Abs(bandHz));

    public static RadarDescription Load(string path, bool isNamedByAnother = false)
    {
        try
        {
            var radar = Parse(path, TextOf(path) ?? throw Unknown(), isNamedByAnother);
            radar.ToCore();
            return radar;
        }
        catch (ArgumentOutOfRangeException error)
        {
            throw RadarFileException.At(path, error);
        }
        catch (Exception error) when (RadarFileException.IsFileFault(error))
        {
            throw RadarFileException.At(path, error);
        }
    }

    /// <summary>The settings in a file that nobody named, if it <see cref="Holds"/> this word.</summary>
    public static RadarDescription? Find(string path, string word) => Holds(path, word) ? Load(path) : null;

    /// <summary>A file that cannot be read holds nothing, since it may be no concern of the data's.</summary>
    public static bool Holds(string path, string word)
    {
        try
        {
            return new FileInfo(path) is { Exists: true, Length: > 0 } && TextOf(path)?.Contains(word, StringComparison.OrdinalIgnoreCase) == true;
        }
        catch (Exception error) when (RadarFileException.IsFileFault(error))
        {
            return false;
        }
    }

    /// <summary>Whether a file that was given as data starts as a radar's settings do.</summary>
    public static bool Matches(byte[] head) =>
        TextDecoding.IsText(head) && TextDecoding.Decode(head) is var text && (JsonFields.Opens(text)
            ? !text.Contains("\"core:", StringComparison.OrdinalIgnoreCase) && Array.Exists([InfineonSettings.Section, StudioJson.Section, "carrierHz", "cellSizeMetres"], text.Contains)
            : TiCommands.Matches(text) && !TextDecoding.IsMostlyDigits(head[(head.Length / 2)..]));

    private static string? TextOf(string path)
    {
        using var bytes = FileBytes.Open(path);
        return bytes.Length <= ReadLimits.HeaderBytes && TextDecoding.IsText(bytes.Head(4096)) ? TextDecoding.Decode(bytes) : null;
    }

    private static RadarDescription Parse(string path, string text, bool isNamedByAnother) =>
        !JsonFields.Opens(text) ? TiCommands.Matches(text) ? TiCommands.Read(path, text) : throw Unknown()
        : JsonFields.Read(text, "The description", "Mend it there.", root =>
            InfineonSettings.Matches(root) ? InfineonSettings.Read(path, root)
            : StudioJson.Matches(root) ? StudioJson.Read(path, root)
            : isNamedByAnother ? throw new RadarFileException("The field settings must name a maker's own file, and this is none.")
            : RadarJson.Read(root, name => Load(Beside(path, name), isNamedByAnother: true)));

    private static string Beside(string path, string name) =>
        name.Length > 0 && name == Wording.Printable(name)
            ? Path.Combine(Path.GetDirectoryName(path) ?? "", name)
            : throw new RadarFileException($"The settings {Wording.Quote(name)} are no name of a file.");

    private static RadarFileException Unknown() =>
        new("This is no radar description. Give JSON such as {\"carrierHz\": 77e9, \"cellSizeMetres\": 0.2}, Infineon's config.json, a TI .cfg, or mmWave Studio's JSON.");
}
