using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>A way to classify one array. It is only offered once it has been seen to work on a look of the array.</summary>
/// <param name="Variable">The array's name.</param>
/// <param name="Command">What to type, or null if it failed.</param>
/// <param name="Finding">What the command reads, or why it failed.</param>
internal sealed record Suggestion(string Variable, string? Command, string Finding)
{
    /// <summary>What reading it in this way leaves out or assumes.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The look that it was tried on.</summary>
    public RangeProfile? Look { get; init; }
}

/// <summary>A file, a way to read it, and the words that give its compression on the command line.</summary>
internal sealed record Reading(string Path, ReadOptions Options, string[] CompressionWords)
{
    /// <summary>Fewer cells than this leave too few beside the default cells under test.</summary>
    private const int RoomyCells = 16;

    public Reading Compressed(RangeCompression compression, params string[] words) => new(Path, Options with { Compression = compression }, words);

    /// <summary>An array that the caller <paramref name="named"/> must at least open, or the call is wrong.</summary>
    public Suggestion Try(bool named = false)
    {
        var mayFail = !named;
        try
        {
            using var data = RadarFile.Open(Path, Options);
            mayFail = true;
            var middle = data.Cells.Start + (data.Cells.Length / 2);
            CellRange? cut = data.Cells.Length < RoomyCells ? new(middle, middle + 1) : null;
            var (look, caveat) = Classify(data, cut ?? ClassifyCommand.DefaultCut(data.Cells));
            Echoes.Check(look);
            return new(data.Variable, CommandLine(cut), data.Description + caveat) { Warnings = data.Warnings, Look = look };
        }
        catch (Exception error) when (mayFail && error is ArgumentException or RadarFileException)
        {
            // Only a fault of the samples can come from masked cells.
            return !Options.BlankInvalid && error.GetType() == typeof(ArgumentException) && (this with { Options = Options with { BlankInvalid = true } }).Try() is { Command: not null } blanked
                ? blanked with { Finding = $"{blanked.Finding}, with its invalid samples blanked" }
                : new(Options.Variable ?? "", null, error.Message);
        }
    }

    /// <summary>A scan may well start with a blank look, so the last one gets a chance too.</summary>
    private static (RangeProfile Look, string Caveat) Classify(RadarData data, CellRange cut)
    {
        RangeProfile Classified(int index)
        {
            var look = data.ReadLook(index);
            new WindowClassifier().Classify(look, cut);
            return look;
        }

        try
        {
            return (Classified(0), "");
        }
        catch (Exception error) when (data.LookCount > 1 && BadDataException.IsCause(error))
        {
            return (Classified(data.LookCount - 1), ", of which the first is bad");
        }
    }

    private string CommandLine(CellRange? cut)
    {
        (string Name, object? Value)[] flags =
        [
            ("--variable", Options.Variable), ("--dtype", Options.DataType), ("--shape", Options.Shape), ("--offset", Options.Offset == 0 ? null : Options.Offset),
            ("--reshape", Options.Reshape), ("--slice", Options.Slice), ("--axes", Options.Axes), ("--dwell", Options.Dwell), ("--cut", cut),
        ];
        var words = flags.Where(flag => flag.Value is not null).SelectMany(flag => new[] { flag.Name, $"{flag.Value}" });
        return Words.CommandLine(["classify", Path, .. words, .. CompressionWords, .. Options.BlankInvalid ? ["--blank-invalid"] : Array.Empty<string>()]);
    }
}
