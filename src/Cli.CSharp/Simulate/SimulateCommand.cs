using System.CommandLine;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary><c>clutter simulate</c>: writes data whose truth is known, and says what the truth is.</summary>
internal sealed class SimulateCommand : Subcommand
{
    private readonly Flag output, seed, looks, precision;
    private readonly SceneFlags scene;

    public SimulateCommand()
        : base("simulate", "Write simulated clutter: one of the paper's windows, a range profile with edges, a coastal scan, or pulses with texture and targets")
    {
        output = new(Command, "--out", "FILE.npy", "The file to write, as channel,range or, with several looks, look,channel,range");
        scene = new(Command);
        looks = new(Command, "--looks", "N", $"Independent draws, of which --edges coast makes {DopplerFlags.CoastLooks} unless told [default: 1, and {SceneFlags.CoastLooks} for the coast]");
        seed = new(Command, "--seed", "N", "The same seed gives the same file [default: 0]");
        precision = new(Command, "--precision", "double|single", "complex128 or complex64 [default: double]");
    }

    protected override int Run(ParseResult call, Terminal terminal)
    {
        var path = output.Text(call) ?? throw new ArgumentException("No file is given. Name one, as in 'clutter simulate --out window.npy'.");
        if (!path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase))
        {
            throw output.Wrong(call, "a name that ends in .npy, the only format that is written");
        }

        var asked = looks.Integer(call) is not < 1 and var count ? count : throw looks.Wrong(call, "1 or more");
        var (plan, single) = (scene.Plan(call, seed.Long(call) ?? 0, asked), precision.Choice(call) == 1);
        var first = plan.Draw(0);
        if (plan.Looks == 1)
        {
            NpyFile.Write(path, first, single);
        }
        else
        {
            using var progress = terminal.Progress(plan.Looks);
            NpyFile.Write(path, ParallelLooks.Run(plan.Looks, plan.Draw, null, progress, terminal.Cancellation), plan.Looks, single);
        }

        string[] axes = plan.Looks > 1 ? ["--axes", "look,channel,range"] : first.Channels > first.Cells.Length ? ["--axes", "channel,range"] : [];
        terminal.WriteLine($"Wrote {Words.Printable(path)}: {Words.Count(first.Channels, "channel")} x {Words.Count(first.Cells.Length, "cell")}, {Words.Count(plan.Looks, "look")}");
        terminal.WriteLine($"Truth: {plan.Truth}");
        terminal.WriteLine($"Try:   {Words.CommandLine([plan.NextCommand[0], path, .. axes, .. plan.NextCommand[1..]])}");
        return ExitCode.Success;
    }
}
