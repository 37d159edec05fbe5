using System.CommandLine;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>The file argument and the options of every command that reads radar data.</summary>
internal sealed class InputFlags
{
    private readonly Argument<string> file = new("FILE")
    {
        Description = "Complex I/Q after range compression: NumPy, MATLAB, HDF5, NetCDF-4, SigMF, raw or text",
        Arity = ArgumentArity.ZeroOrOne,
        CustomParser = Flag.Unconverted,
    };

    private readonly Flag variable, axes, slice, reshape, shape, dataType, offset;

    public InputFlags(Command command)
    {
        command.Arguments.Add(file);
        variable = new(command, "--variable", "NAME", "The array in a container: data.fp in a struct, a/b/c in HDF5, I,Q for two real arrays");
        axes = new(command, "--axes", "NAMES", "range, channel, look or iq for each axis, as in look,channel,range [2-D default: channel,range]");
        slice = new(command, "--slice", "PARTS", "A part in NumPy's notation, as in 200:209,1:; cells and looks keep the file's numbering");
        reshape = new(command, "--reshape", "SIZES", "Splits axes before --slice and --axes apply, as in 16,404,14");
        shape = new(command, "--shape", "SIZES", "Raw I/Q: the sizes, slowest axis first; one may be -1");
        dataType = new(command, "--dtype", "TYPE", "Raw I/Q: the sample type by its SigMF name, such as ci16_le or cf32_le");
        offset = new(command, "--offset", "BYTES", "Raw I/Q: the length of a header to skip");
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
    };

    public RadarData Open(ParseResult call) => RadarFile.Open(Path(call), Options(call));

    /// <summary>What was read, for the first line of a summary: <c>scan.mat, Z: 16 channels x 76 cells, 1 look</c>.</summary>
    public string Describe(ParseResult call, RadarData data) =>
        Words.Printable($"{Path(call)}{(data.Variable.Length > 0 ? ", " + data.Variable : "")}: {data.Description}");
}
