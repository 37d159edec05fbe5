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
        var candidates = arrays.FindAll(array => array.Problem is null && array.IsComplex == complex);
        if (candidates.Count == 0 && arrays.Exists(array => array.Problem is null))
        {
            throw complex
                ? ArrayView.RealValued($"No array is complex (the file holds {List(arrays)})", "--axes range,channel,iq. Name two arrays as in --variable I,Q")
                : new ArgumentException($"--axes names iq, but every array is complex already: {List(arrays)}. Leave iq out.");
        }

        if (options.Reshape is not null)
        {
            var sizes = Sizes.Parse("--reshape", options.Reshape);
            candidates = Prefer(candidates, array => Sizes.Fit(sizes, ReadLimits.Product(array.Shape)) is not null);
        }
        else if (options.Axes is not null)
        {
            var rank = AxisNames.Parse(options.Axes).Length;
            candidates = Prefer(candidates, array => array.Shape.Length == rank);
        }

        return Only(Prefer(candidates, array => LongAxes(array) > (complex ? 1 : 2)), arrays);
    }

    private static StoredArray OnlyVector(List<StoredArray> arrays)
    {
        var vectors = Prefer(arrays.FindAll(array => array.Problem is null), array => LongAxes(array) == 1);
        return Only(Prefer(vectors, array => array.IsComplex), arrays);
    }

    private static int LongAxes(StoredArray array) => array.Shape.Length - array.Shape.AsSpan().Count(1);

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
        if (Find(arrays, name) is { } array)
        {
            return array;
        }

        if (name.Split(',', StringSplitOptions.TrimEntries) is [var i, var q] && Find(arrays, i) is { } real && Find(arrays, q) is { } imaginary)
        {
            return Join(name, Usable(real), Usable(imaginary));
        }

        if (arrays is [{ Name: "" }])
        {
            throw new ArgumentException("The file holds one array, which has no name. Leave --variable out.");
        }

        var below = Prefer(arrays, other => other.Name.StartsWith(name.TrimStart('/'), StringComparison.OrdinalIgnoreCase));
        throw new ArgumentException($"There is no array {Wording.Quote(name)}. Give --variable one of {List([.. below.OrderBy(other => !other.IsComplex)])}.");
    }

    private static StoredArray? Find(List<StoredArray> arrays, string name) =>
        arrays.FindLast(array => array.Name == name)
        ?? arrays.FindLast(array => array.Name.Replace('/', '.') == name.TrimStart('/').Replace('/', '.'));

    private static StoredArray Join(string name, StoredArray real, StoredArray imaginary) =>
        !real.IsComplex && !imaginary.IsComplex && real.IsColumnMajor == imaginary.IsColumnMajor && real.Shape.AsSpan().SequenceEqual(imaginary.Shape)
            ? real with
            {
                Name = name,
                IsComplex = true,
                Open = () => new PlanarNumbers(real.Open(), imaginary.Open(), ReadLimits.Product(real.Shape)),
            }
            : throw new ArgumentException($"I and Q must be real arrays of one shape and storage order, and these are {List([real, imaginary])}.");

    private static StoredArray Usable(StoredArray array) =>
        array.Problem is null ? array : throw new RadarFileException($"{array.Subject} cannot be read: {array.Problem}.");

    private static string List(List<StoredArray> arrays)
    {
        var listed = arrays.Take(MostListed).Select(array =>
            $"{Wording.Quote(array.Name)} ({Wording.Shape(array.Shape)}, {array.ElementType}{(array.Problem is null ? "" : "; " + array.Problem)})");
        return arrays.Count == 0 ? "nothing" : string.Join(", ", listed) + (arrays.Count > MostListed ? $" and {arrays.Count - MostListed} more" : "");
    }
}
