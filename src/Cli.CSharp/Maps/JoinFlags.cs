using System.CommandLine;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>The options that join the looks of a file.</summary>
internal sealed class JoinFlags(Command command)
{
    private const int Adjacent = 0, Repeats = 1;

    private readonly Flag join = new(
        command, "--join", "adjacent|repeats", "Let the looks share their evidence: neighbours in azimuth, which join into areas, or later dwells on the same cells [default: apart]");

    private readonly Switch wrap = new(command, "--wrap", "--join adjacent: the first look follows the last, as for a rotating radar");
    private readonly Flag memory = new(command, "--memory", "M", "--join repeats: forget with a time constant of M looks [default: forget nothing]");

    public bool IsAdjacent(ParseResult call) => join.Choice(call) == Adjacent;

    public bool Wraps(ParseResult call) => wrap.IsOn(call);

    /// <summary>Refuses options that would be ignored. <paramref name="mapper"/> is null where no map is made, and <paramref name="savedScan"/> says that a saved one is joined.</summary>
    public void Check(ParseResult call, ClutterMapper? mapper, bool savedScan = false)
    {
        join.RefuseUnless(call, mapper is { Options.Method: Method.Auto }, "a map that the Auto classifier makes on the spot, and --detector cfar, --training window and --map make none");
        memory.RefuseUnless(call, join.Choice(call) == Repeats, "--join repeats");
        if (wrap.IsOn(call) && !IsAdjacent(call) && !savedScan)
        {
            throw new ArgumentException("--wrap would be ignored: it is for --join adjacent. Leave it out, or choose that.");
        }
    }

    /// <summary>Adjacent looks are mapped here and now, and others when they are asked for.</summary>
    public LookMaps Open(ParseResult call, Terminal terminal, RadarData data, ClutterMapper mapper, int threads) => join.Choice(call) switch
    {
        null => new(data, mapper, null, null, terminal.Cancellation),
        _ when data.LookCount < 2 => throw new ArgumentException("--join would be ignored: the data is one look. Name a look axis with --axes, cut looks with --dwell, or leave it out."),
        Adjacent => new(data, mapper, LookMaps.JoinAdjacent(data, mapper, wrap.IsOn(call), threads, terminal.Cancellation), null, terminal.Cancellation),
        _ => new(data, mapper, null, new(mapper, memory.Number(call)), terminal.Cancellation),
    };
}
