using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>A way to classify one array. It is only offered once it has been seen to work on a look of the array.</summary>
/// <param name="Variable">The array's name.</param>
/// <param name="Command">What to type, or null if it failed.</param>
/// <param name="Finding">What the command reads, or why it failed.</param>
internal sealed record Suggestion(string Variable, string? Command, string Finding)
{
    private const int MostOffered = 3;
    private const int MostTried = 8;

    /// <summary>Fewer cells than this leave too few beside the default cells under test.</summary>
    private const int RoomyCells = 16;

    /// <summary>Tries the array that the options name, or else the likeliest: complex before real, and large before small.</summary>
    public static List<Suggestion> For(string path, ReadOptions given, FileContents contents, CancellationToken cancellation)
    {
        if (given.Variable is not null)
        {
            var listed = contents.Arrays.LastOrDefault(array => array.Name == given.Variable.TrimStart('/'));
            return [Try(path, WithAxes(given, listed), named: true)];
        }

        var likeliest = contents.Arrays
            .Where(array => array.Problem is null && array.Name == Words.Printable(array.Name))
            .Where(array => array.SuggestedAxes is not null || given.Axes is not null || given.Reshape is not null)
            .OrderByDescending(array => array.IsComplex)
            .ThenByDescending(array => array.Shape.Aggregate(1.0, (size, next) => size * next));
        var tried = new List<Suggestion>();
        foreach (var array in likeliest.Take(MostTried))
        {
            var offered = tried.Count(suggestion => suggestion.Command is not null);
            if (offered == MostOffered || (offered > 0 && !array.IsComplex && contents.Arrays.Any(other => other.IsComplex)))
            {
                break;
            }

            cancellation.ThrowIfCancellationRequested();
            tried.Add(Try(path, WithAxes(given, array) with { Variable = array.Name.Length > 0 ? array.Name : null }));
        }

        return tried;
    }

    private static ReadOptions WithAxes(ReadOptions given, ArrayInfo? array) =>
        given with { Axes = given.Axes ?? (given.Reshape is null ? array?.SuggestedAxes : null) };

    /// <summary>A scan may well start with a blank look, so the last one gets a chance too.</summary>
    private static string Classify(RadarData data, CellRange cut)
    {
        var classifier = new WindowClassifier();
        try
        {
            classifier.Classify(data.ReadLook(0), cut);
            return "";
        }
        catch (Exception error) when (data.LookCount > 1 && BadDataException.IsCause(error))
        {
            classifier.Classify(data.ReadLook(data.LookCount - 1), cut);
            return ", of which the first is bad";
        }
    }

    /// <summary>An array that the caller <paramref name="named"/> must at least open, or the call is wrong.</summary>
    private static Suggestion Try(string path, ReadOptions options, bool named = false)
    {
        var mayFail = !named;
        try
        {
            using var data = RadarFile.Open(path, options);
            mayFail = true;
            var middle = data.Cells.Start + (data.Cells.Length / 2);
            CellRange? cut = data.Cells.Length < RoomyCells ? new(middle, middle + 1) : null;
            var caveat = Classify(data, cut ?? ClassifyCommand.DefaultCut(data.Cells));
            (string Name, string? Value)[] flags =
            [
                ("--variable", options.Variable), ("--dtype", options.DataType), ("--shape", options.Shape), ("--offset", options.Offset == 0 ? null : $"{options.Offset}"),
                ("--reshape", options.Reshape), ("--slice", options.Slice), ("--axes", options.Axes), ("--cut", cut?.ToString()),
            ];
            var words = flags.Where(flag => flag.Value is not null).SelectMany(flag => new[] { flag.Name, flag.Value! });
            return new(data.Variable, Words.CommandLine(["classify", path, .. words]), data.Description + caveat);
        }
        catch (Exception error) when (mayFail && error is ArgumentException or RadarFileException)
        {
            return new(options.Variable ?? "", null, error.Message);
        }
    }
}
