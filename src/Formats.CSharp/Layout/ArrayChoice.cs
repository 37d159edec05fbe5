namespace RadarClutter.Formats;

/// <summary>Picks the array that the options ask for, or the only one that fits them.</summary>
internal static class ArrayChoice
{
    private const int MostListed = 20;

    public static StoredArray ForRadarData(List<StoredArray> arrays, ReadOptions options) =>
        Usable(options.Variable is not null ? Named(arrays, options.Variable) : arrays.Count == 1 ? arrays[0] : OnlyRadarData(arrays, options));

    public static StoredArray ForVector(List<StoredArray> arrays, ReadOptions options) =>
        Usable(options.Variable is not null ? Named(arrays, options.Variable) : arrays.Count == 1 ? arrays[0] : OnlyVector(arrays));

    private static StoredArray OnlyRadarData(List<StoredArray> arrays, ReadOptions options)
    {
        var complex = !AxisNames.NamesIq(options.Axes);
        var (usable, joined) = (Distinct(arrays), Distinct(Combinations.Of(arrays)));
        var candidates = usable.FindAll(array => array.IsComplex == complex);

        // Arrays that only make data together give way to one that is as large by itself, and a stack to any matrix.
        var largest = candidates.Where(array => array.LongAxes > 1).Select(array => array.Count).DefaultIfEmpty().Max();
        candidates.AddRange(joined.Where(array => array.IsComplex == complex && array.Count > largest && (largest == 0 || !array.IsStack)));
        if (complex && options.TakesRealSamples && !candidates.Exists(array => array.LongAxes > 1))
        {
            candidates.AddRange(usable.Concat(joined).Where(array => !array.IsComplex));
        }

        if (candidates.Count == 0 && usable.Count > 0)
        {
            throw complex
                ? ArrayView.RealValued($"No array is complex (the file holds {List(arrays)})", "--axes range,channel,iq. Name two arrays as in --variable I,Q")
                : new ArgumentException($"--axes names iq, but every array is complex already: {List(arrays)}. Leave iq out.");
        }

        if (options.Reshape is not null)
        {
            var sizes = Sizes.Parse("--reshape", options.Reshape);
            candidates = Prefer(candidates, array => Sizes.Fit(sizes, array.Count) is not null);
        }
        else if (options.Axes is not null)
        {
            var rank = AxisNames.Parse(options.Axes).Length;
            candidates = Prefer(candidates, array => array.Shape.Length == rank);
        }

        candidates = Prefer(candidates, array => array.LongAxes > (complex ? 1 : 2));
        if (options is { Axes: null, Reshape: null } && candidates.Count > 1)
        {
            candidates = Prefer(candidates, array => array.DeclaredAxes is not null);
        }

        var chosen = candidates.Count > 1 && Frames(arrays, candidates) is { } series ? series : Only(candidates, arrays);
        var larger = usable.Concat(joined).Where(array => array.LongAxes > 1 && array.Count > (chosen.LongAxes > 1 ? 4 : 2) * chosen.Count).MaxBy(array => array.Count);
        return larger is null ? chosen : chosen with
        {
            Warnings = [.. chosen.Warnings, $"{List([chosen])} is read, though {List([larger])} is larger. Name the one that you mean with --variable."],
        };
    }

    private static List<StoredArray> Distinct(List<StoredArray> arrays) => arrays.FindAll(array => array is { Problem: null, IsAlias: false });

    /// <summary>The one series of frames that all the candidates make.</summary>
    private static StoredArray? Frames(List<StoredArray> arrays, List<StoredArray> candidates) =>
        Distinct([.. FrameSeries.Of(arrays)]).FindAll(series => FrameSeries.IsOfFrames(series) && series.Shape[0] >= candidates.Count
            && candidates.TrueForAll(frame => FrameSeries.Pattern(frame.Name) == FrameSeries.Pattern(series.Name))) is [var only] ? only : null;

    /// <summary>A series by its pattern, or by the name of the group whose largest series it is.</summary>
    private static StoredArray? Series(List<StoredArray> arrays, string name)
    {
        var (all, group) = (FrameSeries.Of(arrays).ToList(), name.Trim('/') is { Length: > 0 } path ? path + "/" : "");
        var inside = all.FindAll(series => series.Name.StartsWith(group, StringComparison.Ordinal) && !series.IsAlias);
        var largest = inside.Select(series => series.Count).DefaultIfEmpty().Max();
        return all.Find(series => series.Name == name.TrimStart('/')) ?? (name.Length > 0 && inside.FindAll(series => series.Count == largest) is [var only] ? only : null);
    }

    private static StoredArray OnlyVector(List<StoredArray> arrays)
    {
        var vectors = Prefer(Distinct(arrays), array => array.LongAxes == 1);
        return Only(Prefer(vectors, array => array.IsComplex), arrays);
    }

    private static List<StoredArray> Prefer(List<StoredArray> arrays, Predicate<StoredArray> wanted) =>
        arrays.Exists(wanted) ? arrays.FindAll(wanted) : arrays;

    private static StoredArray Only(List<StoredArray> candidates, List<StoredArray> all) => candidates.Count switch
    {
        1 => candidates[0],
        0 => throw new RadarFileException($"There is no array of samples. The file holds {List(all)}."),
        _ => throw new ArgumentException($"Several arrays could be meant: {List(candidates)}. Choose one with --variable."),
    };

    private static StoredArray Named(List<StoredArray> arrays, string name)
    {
        if (Compose(arrays, name) is { } array)
        {
            return array;
        }

        if (arrays is [{ Name: "" }])
        {
            throw new ArgumentException("The file holds one array, which has no name. Leave --variable out.");
        }

        var below = Prefer(arrays, other => other.Name.StartsWith(name.TrimStart('/'), StringComparison.OrdinalIgnoreCase));
        throw new ArgumentException($"There is no array {Wording.Quote(name)}. Give --variable one of {List([.. below.OrderBy(other => !other.IsComplex)])}.");
    }

    /// <summary>A name may itself hold a plus or a comma, so it is only cut where it is not found whole.</summary>
    private static StoredArray? Compose(List<StoredArray> arrays, string name)
    {
        if (Find(arrays, name) is { } array)
        {
            return array;
        }

        var (stacked, parts) = (name.Contains('+'), new List<StoredArray>());
        var names = name.Split(stacked ? '+' : ',', StringSplitOptions.TrimEntries);
        foreach (var part in names)
        {
            if (names.Length == 1 || Compose(arrays, part) is not { } found)
            {
                return null;
            }

            parts.Add(Usable(found));
        }

        return stacked ? ArrayStack.Of(name, parts) is { Problem: null } stack ? stack : throw new ArgumentException($"Only arrays of one shape can be stacked, and these are {List(parts)}.")
            : parts is [{ IsComplex: false } real, { IsComplex: false } imaginary] && real.IsLaidOutLike(imaginary) ? StoredArray.OfParts(name, real, imaginary)
            : throw new ArgumentException(
                $"I and Q must be two real arrays of one shape and storage order, and these are {List(parts)}. To stack arrays as channels, join their names with +.");
    }

    /// <summary>By its whole name; or the elements that have this name without their index; or by the end of the only name that ends so.</summary>
    private static StoredArray? Find(List<StoredArray> arrays, string name)
    {
        static string Dotted(string path) => path.TrimStart('/').Replace('/', '.');
        return arrays.FindLast(array => array.Name == name)
            ?? arrays.FindLast(array => Dotted(array.Name) == Dotted(name))
            ?? (arrays.FindAll(array => Combinations.WithoutIndex(array.Name) == name) is [_, ..] elements ? ArrayStack.Of(name, elements) : null)
            ?? (Prefer(arrays.FindAll(array => Dotted(array.Name).EndsWith($".{name.Replace('/', '.')}", StringComparison.Ordinal)), array => !array.IsAlias) is [var only] ? only : null)
            ?? Series(arrays, name);
    }

    private static StoredArray Usable(StoredArray array) =>
        array.Problem is null ? array : throw new RadarFileException($"{array.Subject} cannot be read: {array.Problem}.");

    private static string List(List<StoredArray> arrays)
    {
        var listed = arrays.Take(MostListed).Select(array => Wording.Array(array.Name, array.Shape, array.ElementType, array.Problem));
        return arrays.Count == 0 ? "nothing" : string.Join(", ", listed) + (arrays.Count > MostListed ? $" and {arrays.Count - MostListed} more" : "");
    }
}
