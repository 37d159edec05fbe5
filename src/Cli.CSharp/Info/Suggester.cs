using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>Chooses the readings of a file that are worth trying, and keeps what the caller has given.</summary>
internal sealed class Suggester(Reading given, FileContents contents)
{
    private const int MostOffered = 3;
    private const int MostTried = 8;

    /// <summary>A channel axis longer than this is taken for a run of pulses, and cut into dwells.</summary>
    private const int MostChannels = 256;
    private const int UsualDwell = 16;

    private readonly Lazy<FileContents> asBeats = new(() => RadarFile.List(given.Path, given.Options with { Compression = RangeCompression.Fft() }));

    /// <summary>Tries the array that the options name, or else the likeliest: complex before real, and large before small.</summary>
    public List<Suggestion> Suggest(CancellationToken cancellation)
    {
        var options = given.Options;
        if (options.Variable is { } name)
        {
            return For(name, Find(contents, name), named: true);
        }

        var joined = contents.Combinations.Where(array => array.IsComplex).SelectMany(array => array.Name.Split(',') is [_, _] parts ? parts : []).ToHashSet();
        var likeliest = contents.Arrays.Concat(contents.Combinations)
            .Where(array => array.Problem is null && array.Name == Words.Printable(array.Name) && !joined.Contains(array.Name))
            .Where(array => array.SuggestedAxes is not null || options.Axes is not null || options.Reshape is not null || array.Shape.Count(size => size > 1) > 1)
            .OrderByDescending(array => array.IsComplex)
            .ThenByDescending(array => array.Shape.Aggregate(1.0, (size, next) => size * next));
        var (tried, complexWorks) = (new List<Suggestion>(), false);
        foreach (var array in likeliest.Take(MostTried))
        {
            if (tried.Count(suggestion => suggestion.Command is not null) >= MostOffered || (complexWorks && !array.IsComplex))
            {
                break;
            }

            cancellation.ThrowIfCancellationRequested();
            tried.AddRange(For(array.Name.Length > 0 ? array.Name : null, array, named: false));
            complexWorks = array.IsComplex && tried.Exists(suggestion => suggestion.Command is not null);
        }

        return tried;
    }

    private static ArrayInfo? Find(FileContents contents, string name) => contents.Arrays.Concat(contents.Combinations).LastOrDefault(array => array.Name == name.TrimStart('/'));

    private static bool ChangesSign(RangeProfile look) => look.ToArray().Cast<System.Numerics.Complex>().Any(sample => sample.Real < 0);

    /// <summary>The readings of one array: as raw echoes where it looks like them, and as it is.</summary>
    private List<Suggestion> For(string? name, ArrayInfo? array, bool named)
    {
        var plain = Along(name, array);
        var found = plain.Try(named && array is not { IsComplex: false, SuggestedAxes: null });
        if (given.Options.Compression is not null)
        {
            return [found];
        }

        if (array is { IsComplex: false } && given.Options.Axes is null && found.Look is { } paired && !ChangesSign(paired))
        {
            found = new(found.Variable, null, "What would be I is never negative, so the array holds magnitudes, and those are not enough: the method needs complex I/Q.");
        }

        var raw = found.Look is { } look ? Compressions(plain, look).ToList() : [];
        if (array is { IsComplex: false } && (found.Look is null || array.Shape.Count == 2))
        {
            var beats = Along(name, Find(asBeats.Value, array.Name)).Compressed(RangeCompression.Fft(), "--range-fft", "hann").Try();
            raw.Add((beats, RawSigns.OfRealSweeps(beats.Look)));
        }

        IEnumerable<Suggestion> Offered(RawSign sign, string words) => raw.Where(tried => tried.Sign == sign).Select(tried => tried.Tried with { Finding = $"{words}: {tried.Tried.Finding}" });
        return [.. Offered(RawSign.Likely, "raw echoes, which it looks like"), found, .. Offered(RawSign.Possible, "raw echoes, in case it is not compressed yet")];
    }

    /// <summary>A matched filter for each of the file's first few complex vectors that could be the pulse, and the range FFT.</summary>
    private IEnumerable<(Suggestion Tried, RawSign Sign)> Compressions(Reading plain, RangeProfile look)
    {
        var pulses = contents.Arrays.Where(array =>
            array is { IsComplex: true, Problem: null } && array.Name == Words.Printable(array.Name)
            && array.Shape.Where(size => size > 1).ToList() is [var length] && length <= look.Cells.Length - (look.Cells.Length / 8));
        foreach (var pulse in pulses.Take(MostOffered))
        {
            if (Filter(pulse.Name) is { } filter && plain.Compressed(filter, "--matched-filter", $"{given.Path}:{pulse.Name}").Try() is { Look: { } cells } filtered)
            {
                yield return (filtered, RawSigns.OfPulses(look, cells, pulse.Name));
            }
        }

        // The look at hand tells whether the file is worth opening again.
        if (RawSigns.OfSweeps(look) is not RawSign.None and var sign)
        {
            yield return (plain.Compressed(RangeCompression.Fft(), "--range-fft", "hann").Try(), sign);
        }
    }

    private RangeCompression? Filter(string replica)
    {
        try
        {
            return RangeCompression.MatchedFilter(RadarFile.ReadVector(given.Path, new() { Variable = replica }));
        }
        catch (Exception error) when (error is ArgumentException or RadarFileException)
        {
            return null;
        }
    }

    private Reading Along(string? name, ArrayInfo? array)
    {
        var options = given.Options with { Variable = name };
        if (options is not { Axes: null, Reshape: null } || array?.SuggestedAxes is not { } axes)
        {
            return given with { Options = options };
        }

        var pulses = axes.Split(',').Zip(array.Shape).Where(axis => axis.First == "channel").Select(axis => axis.Second).DefaultIfEmpty().Max();
        return given with { Options = options with { Axes = axes, Dwell = options.Dwell ?? (pulses > MostChannels && options.Slice is null ? UsualDwell : null) } };
    }
}
