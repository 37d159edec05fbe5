namespace RadarClutter.Formats;

/// <summary>Chooses the readings of a file that are worth trying, and keeps what the caller has given.</summary>
internal sealed class Suggester(string path, OpenFile file, ReadOptions given)
{
    private const int MostOffered = 3, MostTried = 8;

    /// <summary>A channel axis longer than this is taken for a run of pulses, and cut into dwells.</summary>
    private const int MostChannels = 256;
    private const int UsualDwell = 16, UsualFrame = 128;

    /// <summary>A range axis longer than this may well be several pulses end to end.</summary>
    private const int LongRange = 4096;

    /// <summary>Products keep tables under these names, which may be larger than their samples.</summary>
    private static readonly string[] Ancillary = ["metadata", "calib", "annotation"];

    private List<StoredArray> Arrays => file.Container.Arrays;

    /// <summary>Tries the array that the options name, or else the likeliest. Readings that work come first.</summary>
    public List<SuggestedReading> Suggest(CancellationToken cancellation)
    {
        if (given.Variable is not null || Arrays.Count == 1)
        {
            return [Arrays is [{ Problem: { } problem } only] ? Trial.Failed(only.Name, $"{only.Subject} cannot be read: {problem}.").Reading : For(ArrayChoice.ForRadarData(Arrays, given), given).Reading];
        }

        var (working, failed, complexWorks) = (new List<SuggestedReading>(), new List<SuggestedReading>(), false);
        foreach (var array in Likeliest().Take(MostTried).TakeWhile(array => working.Count < MostOffered && (array.IsComplex || !complexWorks)))
        {
            cancellation.ThrowIfCancellationRequested();
            var trial = For(array, given with { Variable = array.Name });
            (trial.Look is null ? failed : working).Add(trial.Reading);
            complexWorks |= array.IsComplex && trial.Look is not null;
        }

        return [.. working, .. failed];
    }

    /// <summary>Complex before real, those whose axes are known before others, and large before small. The parts of a pair or of a series of frames give way to it.</summary>
    private IEnumerable<StoredArray> Likeliest()
    {
        var (joined, series) = (Combinations.Of(Arrays), FrameSeries.Of(Arrays).Where(array => array.Problem is null && FrameSeries.IsOfFrames(array)).ToList());
        var parts = joined.Where(array => array.IsComplex).SelectMany(array => array.Name.Split(',') is [_, _] names ? names : []).ToHashSet();
        var patterns = series.Select(array => FrameSeries.Pattern(array.Name)).ToHashSet();
        return Arrays.Where(array => !patterns.Contains(FrameSeries.Pattern(array.Name))).Concat(joined).Concat(Combinations.Polarisations([.. Arrays, .. joined])).Concat(series)
            .Where(array => array is { Problem: null, IsAlias: false, Count: > 1 } && array.Name == Wording.Printable(array.Name) && !parts.Contains(array.Name))
            .Where(array => array.LongAxes > 1 || array.IsComplex || given.Axes is not null || given.Reshape is not null)
            .OrderByDescending(array => array.IsComplex && array.LongAxes > 1)
            .ThenByDescending(array => array.DeclaredAxes is not null)
            .ThenBy(array => Array.Exists(Ancillary, word => array.Name.Contains(word, StringComparison.OrdinalIgnoreCase)))
            .ThenByDescending(array => array.Count);
    }

    private Trial For(StoredArray array, ReadOptions options)
    {
        try
        {
            var (_, completed) = KnownRadar.Complete(file.Path, array, options);
            var axes = ArrayView.Unnamed(array, options);
            if (options is { Axes: null, Reshape: null } && array.DeclaredAxes?.Contains("azimuth", StringComparison.Ordinal) == true)
            {
                // A file does not say which of an image's two directions is range, so the names are put where a person can swap them.
                options = options with { Axes = array.DeclaredAxes };
            }

            var (isSeries, isNamed) = (array.DeclaredAxes?.EndsWith("look,channel,range", StringComparison.Ordinal) == true, completed.Axes is not null);
            return isNamed || (array.DeclaredAxes is not null && options.Reshape is null && array.LongAxes > 1 && !isSeries)
                ? Compressed(Trial.Of(path, file, options), options, signs: null)
                : Guessed(array, axes, options);
        }
        catch (RadarFileException error)
        {
            return Trial.Failed(array.Name, error.Message);
        }
    }

    private Trial Guessed(StoredArray array, Axis[] axes, ReadOptions options)
    {
        var guess = new AxisGuess(array, axes, pairs: true);
        if (guess.Guess(options.Compression?.IsFft) is not var (names, signs))
        {
            return Trial.Failed(
                array.Name,
                $"{array.Subject} is one run of samples. How many of them make a pulse? Give that number N as in --reshape -1,N{(array.IsComplex ? "" : ", or -1,N,2 if I and Q come in turn")}.");
        }

        // A converter's whole numbers may keep their sign, but other numbers that do are magnitudes.
        if (guess.IsReal && options.Compression is null && (!RawSigns.AreSweeps(signs) || (!array.ElementType.Contains("int", StringComparison.Ordinal) && SampleOffset.AreMagnitudes(array))))
        {
            // A table's columns may still be I and Q in turn.
            return array.IsTable && options.Reshape is null && AxisNames.Suggest(array) is { } paired
                ? Compressed(Trial.Of(path, file, options with { Axes = paired }).Doubting("Neighbouring columns are taken for I and Q."), options with { Axes = paired }, signs: null)
                : Trial.Failed(
                    array.Name,
                    SampleOffset.AreMagnitudes(array)
                        ? $"{array.Subject} is real-valued and never changes sign, and magnitudes are not enough: the method needs complex I/Q. If these are beat signals with an offset, give --range-fft hann."
                        : $"{array.Subject} is real-valued, and shows no beats of an FMCW radar. Where is Q? Name an axis of I and Q as in --axes range,channel,iq, "
                            + "or two arrays as in --variable I,Q. If these are beat signals after all, give --range-fft hann.");
        }

        var roles = AxisNames.Parse(names);
        long Length(AxisRole role) => axes.Where((_, axis) => roles[axis] == role).Select(axis => axis.Count).DefaultIfEmpty().Max();
        options = options with
        {
            Axes = names,
            Dwell = options.Dwell ?? (Length(AxisRole.Pulse) > ReadLimits.Pulses ? UsualFrame : Length(AxisRole.Channel) > MostChannels ? UsualDwell : null),
            Compression = options.Compression ?? (guess.IsReal ? RangeCompression.Fft() : null),
        };
        return Compressed(Trial.Of(path, file, options), options, signs).Doubting(
            guess.IsReal && given.Compression is null ? "The samples are real, and are taken for the beat signals of an FMCW radar." : null,
            Length(AxisRole.Azimuth) > 0 ? "It is taken for a focused image with a row for each azimuth. If the rows run along range, swap the names in --axes; if they are pulses, name them pulse."
                : Length(AxisRole.Pulse) > 0 ? "The axes are a guess from the shape and the samples. Check them: frames are looks, chirps are pulses, and the samples of a chirp lie along range."
                : "The axes are a guess from the shape and the samples. Check them: the pulses or antennas of a dwell are channels, and dwells or beams are looks.",
            Length(AxisRole.Range) > LongRange && Length(AxisRole.Azimuth) == 0 ? $"Range has {Length(AxisRole.Range)} cells. If that is several pulses end to end, split it with --reshape." : null,
            options.Dwell != given.Dwell ? $"The run of pulses is cut into parts of {options.Dwell}. Give --dwell the radar's own number." : null);
    }

    /// <summary>The reading with a matched filter or a range FFT, where its samples look raw.</summary>
    private Trial Compressed(Trial plain, ReadOptions options, AxisSigns? signs)
    {
        options = plain.Reading.Options ?? options;
        if (plain.Look is not { } look)
        {
            return options.Compression is null && Trial.Of(path, file, options with { Compression = RangeCompression.Fft() }) is { Look: not null, IsReal: true } beats
                ? beats.Doubting("The samples are real, and are taken for the beat signals of an FMCW radar.")
                : plain;
        }

        if (plain.IsCompressed || plain.Reading.IsImage)
        {
            return plain;
        }

        var before = RawSigns.Of(look, isReal: false);
        var pulses = Arrays.Where(array => array is { IsComplex: true, Problem: null, LongAxes: 1 } && array.Name == Wording.Printable(array.Name) && array.Count <= look.Cells.Length - (look.Cells.Length / 8));
        foreach (var pulse in pulses.Take(MostOffered))
        {
            if (Filter(pulse) is { } filter && Trial.Of(path, file, options with { Compression = filter }) is { Look: { } cells } filtered && RawSigns.IsReplica(pulse.Name, before, RawSigns.Of(cells, isReal: false)))
            {
                return (filtered with { Reading = filtered.Reading with { Replica = pulse.Name } })
                    .Doubting($"{Wording.Quote(pulse.Name)} is taken for the transmitted pulse. If the samples are compressed already, leave out --matched-filter.");
            }
        }

        signs ??= before;
        return RawSigns.AreSweeps(signs) && Trial.Of(path, file, options with { Compression = RangeCompression.Fft() }) is { Look: not null } swept
            ? swept.Doubting("The samples look like raw FMCW sweeps. If they are compressed in range already, leave out --range-fft.")
            : plain.Doubting(signs.PowerContrast > signs.SpectralContrast ? null : "Little shows that the samples are compressed in range. If they are raw FMCW sweeps, add --range-fft hann.");
    }

    private static RangeCompression? Filter(StoredArray replica)
    {
        try
        {
            return RangeCompression.MatchedFilter(RadarFile.VectorOf(replica, new()));
        }
        catch (Exception error) when (error is ArgumentException or RadarFileException)
        {
            return null;
        }
    }
}
