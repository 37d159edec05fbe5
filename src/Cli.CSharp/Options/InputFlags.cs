using System.CommandLine;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>The file argument and the options of every command that reads radar data.</summary>
internal sealed class InputFlags
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "Radar samples: NumPy, MATLAB, HDF5, NetCDF, SigMF, TIFF, ENVI, WAV, a TI capture, raw I/Q, text, or a folder of frames",
        Arity = ArgumentArity.ZeroOrOne,
        CustomParser = Flag.Unconverted,
    };

    private readonly Flag variable, axes, radar, slice, reshape, shape, dataType, offset, dwell, rangeFft, matchedFilter;
    private readonly Switch blankInvalid;

    /// <summary>What <see cref="IsImage"/> had to open, for <see cref="Open"/> to hand over.</summary>
    private RadarData? opened;

    public InputFlags(Command command)
    {
        command.Arguments.Add(file);
        variable = new(command, "--variable", "NAME", "The array in a container: data.fp in a struct, a/b/c in HDF5, I,Q for two real arrays; HH+VV, or the name of a cell array, stacks channels");
        axes = new(command, "--axes", "NAMES", "A name for each axis: range, channel, look or iq; pulse and antenna for frames; azimuth for an image [2-D default: channel,range]");
        radar = new(command, "--radar", "FILE", "Units and antennas, from our JSON or a maker's settings: a TI .cfg, mmWave Studio's JSON, Infineon's config.json");
        slice = new(command, "--slice", "PARTS", "A part in NumPy's notation, as in 200:209,1:; cells and looks keep the file's numbering");
        reshape = new(command, "--reshape", "SIZES", "Splits axes before --slice and --axes apply, as in 16,404,14");
        shape = new(command, "--shape", "SIZES", "Raw I/Q: the sizes, slowest axis first; one may be -1");
        dataType = new(command, "--dtype", "TYPE", "Raw I/Q: the sample type by its SigMF name, such as ci16_le or cf32_le");
        offset = new(command, "--offset", "BYTES", "Raw I/Q: the length of a header to skip");
        dwell = new(command, "--dwell", "N", "Cut a long run of pulses along the channel axis into looks of N");

        // The choices stand in the order of their enumeration.
        rangeFft = new(command, "--range-fft", "hann|hamming|none", "Raw FMCW sweeps or phase history, complex or real: compress them by an FFT with this taper");
        matchedFilter = new(command, "--matched-filter", "FILE", "Raw pulses: compress them with the replica in FILE, or in FILE:NAME if it holds several vectors");
        blankInvalid = new(command, "--blank-invalid", "Treat cells with a NaN, infinite or corrupt sample as blanked");
    }

    public string Path(ParseResult call) => call.GetResult(file)?.Tokens switch
    {
        [{ Value: ['-', '-', ..] }] => throw Usage.Mistake(call),
        [{ Value: "-" }] when !OperatingSystem.IsWindows() => "/dev/stdin",
        [{ Value: { Length: > 0 } path }] => path,
        _ => throw new ArgumentException($"No file is given. Name one, as in 'clutter {call.CommandResult.Command.Name} scan.npy'; 'clutter simulate' makes one."),
    };

    public ReadOptions Options(ParseResult call) => new()
    {
        Variable = variable.Text(call),
        Axes = axes.Text(call),
        Slice = slice.Text(call),
        Reshape = reshape.Text(call),
        Shape = shape.Text(call),
        DataType = dataType.Text(call),
        Offset = offset.Long(call) ?? 0,
        Dwell = dwell.Integer(call),
        BlankInvalid = blankInvalid.IsOn(call),
        Compression = Compression(call),
        Radar = RadarPath(call) is { } path ? RadarFile.ReadDescription(path) : null,
    };

    /// <summary>The file of <c>--radar</c>, which no output may replace.</summary>
    public string? RadarPath(ParseResult call) => radar.Text(call) is "" ? throw radar.Wrong(call, "the file that describes the radar") : radar.Text(call);

    public RadarData Open(ParseResult call)
    {
        (var data, opened) = (opened, null);
        return data ?? RadarFile.Open(Path(call), Options(call));
    }

    /// <summary>Whether the axes, or else the file itself, make an image. A pipe is not asked, and a file's faults are left for <see cref="Open"/>.</summary>
    public bool IsImage(ParseResult call)
    {
        if (axes.Text(call) is { } names)
        {
            return names.Split(',', StringSplitOptions.TrimEntries).Contains("azimuth", StringComparer.OrdinalIgnoreCase);
        }

        try
        {
            var isPipe = Path(call).StartsWith("/dev/", StringComparison.Ordinal) || new FileInfo(Path(call)) is { Exists: true, Length: 0 };
            return !isPipe && (opened = Open(call)).IsImage;
        }
        catch (Exception error) when (error is ArgumentException or RadarFileException)
        {
            return false;
        }
    }

    /// <summary>What was read, for the first line of a summary: <c>scan.mat, Z: 16 channels x 76 cells, 1 look</c>.</summary>
    public string Describe(ParseResult call, RadarData data) =>
        Words.Printable($"{Path(call)}{(data.Variable.Length > 0 ? ", " + data.Variable : "")}: {data.Description}");

    /// <summary>The words of the call that chose a compression and a radar, which the options do not keep.</summary>
    public string[] UnkeptWords(ParseResult call) =>
        [.. new[] { rangeFft, matchedFilter, radar }.SelectMany(flag => flag.Text(call) is { } value ? [flag.Name, value] : Array.Empty<string>())];

    private RangeCompression? Compression(ParseResult call)
    {
        if (matchedFilter.Text(call) is not { } replica)
        {
            return rangeFft.Choice(call) is { } taper ? RangeCompression.Fft((Taper)taper) : null;
        }

        if (rangeFft.Text(call) is not null)
        {
            throw new ArgumentException("--range-fft is for sweeps and --matched-filter for pulses. Give one of them.");
        }

        var colon = File.Exists(replica) ? -1 : replica.LastIndexOf(':');
        var (path, name) = colon > 0 && File.Exists(replica[..colon]) ? (replica[..colon], replica[(colon + 1)..]) : (replica, null);
        try
        {
            return RangeCompression.MatchedFilter(RadarFile.ReadVector(path, new() { Variable = name }));
        }
        catch (ArgumentException error) when (error is not ArgumentOutOfRangeException)
        {
            throw path.Length == 0
                ? matchedFilter.Wrong(call, "the file that holds the transmitted pulse")
                : new ArgumentException(error.Message.Replace("--variable", $"{matchedFilter.Name} FILE:NAME", StringComparison.Ordinal), error);
        }
    }
}
