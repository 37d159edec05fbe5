namespace RadarClutter.Formats;

/// <summary>Some options, tried on one look of a file: what came of it, and that look, or null if they failed.</summary>
internal sealed record Trial(SuggestedReading Reading, RangeProfile? Look = null, bool IsReal = false, bool IsCompressed = false)
{
    /// <summary>A look whose channels squared times its cells are more than this is read, but not mapped.</summary>
    private const long MostMapped = 1 << 20;

    /// <summary>The cells of a very long look that stand for all of them.</summary>
    private const int MostSamples = 1 << 20;

    public static Trial Failed(string variable, string cause) => new(new SuggestedReading(variable) { Description = cause });

    public static Trial Of(string path, OpenFile file, ReadOptions options)
    {
        try
        {
            // The file stays open for the next trial.
            var data = new RadarData(path, file, options);
            var (look, faults, caveat) = FirstSound(data);
            return new(
                new(data.Variable) { Options = options, Description = data.Description + caveat, Pulses = data.Pulses, IsImage = data.IsImage, Radar = data.Radar, Warnings = [.. data.Warnings, .. faults] },
                look,
                data.HasRealSamples,
                data.Compression is not null);
        }
        catch (Exception error) when (error is ArgumentException or RadarFileException)
        {
            return !options.BlankInvalid && error is InvalidSample && Of(path, file, options with { BlankInvalid = true }) is { Look: not null } blanked
                ? blanked with { Reading = blanked.Reading with { Description = $"{blanked.Reading.Description}, with its invalid samples blanked" } }
                : Failed(options.Variable ?? "", error.Message);
        }
    }

    public Trial Doubting(params string?[] doubts) => Look is null ? this : this with { Reading = Reading with { Doubts = [.. Reading.Doubts, .. doubts.OfType<string>()] } };

    /// <summary>A scan may well start with a blank look, so the middle one gets a chance too. The first row of an image is often border.</summary>
    private static (RangeProfile Look, IReadOnlyList<string> Faults, string Caveat) FirstSound(RadarData data)
    {
        try
        {
            return Tried(data, data.IsImage ? data.LookCount / 2 : 0, "");
        }
        catch (Exception error) when (data.LookCount > 1 && !data.IsImage && error is ArgumentException and not InvalidSample or RadarFileException)
        {
            return Tried(data, data.LookCount / 2, ", of which the first is bad");
        }
    }

    private static (RangeProfile, IReadOnlyList<string>, string) Tried(RadarData data, int index, string caveat)
    {
        RangeProfile look;
        IReadOnlyList<string> faults;
        try
        {
            look = data.ReadLook(index, new(data.Cells.Start, data.Cells.Start + Math.Clamp(MostSamples / data.Channels, 1, data.Cells.Length)), out faults);
            Echoes.Check(look);
        }
        catch (ArgumentException error)
        {
            throw new InvalidSample(error.Message);
        }

        if (data is { IsImage: false, Pulses: 0 } && (long)look.Channels * look.Channels * look.Cells.Length <= MostMapped)
        {
            new ClutterMapper().Map(look);
        }

        return (look, faults, caveat);
    }

    private sealed class InvalidSample(string message) : ArgumentException(message);
}
