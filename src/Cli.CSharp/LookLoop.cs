using System.CommandLine;
using System.Numerics;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>What a command makes of one look, on a worker thread.</summary>
/// <param name="Value">What the command wants to keep or count.</param>
/// <param name="Output">Whole lines for standard output, as UTF-8.</param>
/// <param name="Warnings">For standard error.</param>
internal sealed record LookAnswer<T>(T Value, byte[] Output, IReadOnlyList<string> Warnings);

/// <summary>Runs a command over the looks of a file, and owns the options <c>--threads</c> and <c>--json</c>.</summary>
internal sealed class LookLoop(Command command)
{
    /// <summary>Each thread holds several copies of its look, so by default long looks get fewer threads than there are processors.</summary>
    private const int SamplesInWork = 1 << 20;

    private const string BlankingAdvice = "--blank-invalid treats such cells as blanked.";

    private readonly Flag threads = new(command, "--threads", "N", "Threads that share the looks; the output does not depend on it [default: all processors, fewer for very long looks]");
    private readonly Switch json = new(command, "--json", "Print JSON Lines: one object for each look, at full precision");

    public bool Json(ParseResult call) => json.IsOn(call);

    public int Threads(ParseResult call, RadarData data, CellRange read) =>
        threads.Integer(call) ?? Math.Min(Environment.ProcessorCount, Math.Max(2, SamplesInWork / (data.Channels * read.Length)));

    /// <summary>
    /// As the sequence is read, prints each look's output in order and gives its value, with progress and warnings on standard
    /// error. In a cube a bad look is reported in its place and left out of the sequence, and <see cref="Terminal.Outcome"/>
    /// remembers it. A wrong call, or a fault of the only look, ends the command.
    /// </summary>
    /// <param name="call">The command line.</param>
    /// <param name="terminal">Where the output goes.</param>
    /// <param name="data">The looks.</param>
    /// <param name="answer">From the look's number in the file, and its samples. It runs on several threads at once.</param>
    /// <param name="heading">Lines for a person, which are printed before the first look's unless the call is wrong.</param>
    /// <param name="cells">The cells to read of each look; by default all.</param>
    public IEnumerable<T> Run<T>(
        ParseResult call, Terminal terminal, RadarData data, Func<int, RangeProfile, LookAnswer<T>> answer, string heading = "", CellRange? cells = null) =>
        Run<T>(call, terminal, data, (look, profile, faults) => WithFaults(answer(look, profile), faults), heading, cells);

    /// <summary>The same for an answer that is given what is wrong with the look's samples, and puts that among its own warnings.</summary>
    public IEnumerable<T> Run<T>(
        ParseResult call, Terminal terminal, RadarData data, Func<int, RangeProfile, IReadOnlyList<string>, LookAnswer<T>> answer, string heading, CellRange? cells = null)
    {
        var (cube, read) = (data.LookCount > 1, cells ?? data.Cells);
        Attempt<T> Try(int index)
        {
            var look = data.LookNumber(index);
            RangeProfile? profile = null;
            string? invalid = null;
            try
            {
                // A method may never touch the invalid sample, so it gets its chance.
                profile = data.ReadLook(index, read, out var faults);
                invalid = InvalidSample(profile);
                return new(look, answer(look, profile, invalid is null ? faults : [.. faults, $"{invalid} {BlankingAdvice}"]), null);
            }
            catch (Exception error) when (BadDataException.IsCause(error))
            {
                // Reading itself refuses an invalid sample that compression would spread.
                invalid ??= profile is null && error is ArgumentException ? error.Message : null;
                var fault = invalid is null ? error.Message : $"{invalid} {BlankingAdvice}";
                return cube ? new(look, null, fault) : throw new BadDataException(invalid is null ? fault : $"look {look}: {fault}");
            }
        }

        return Report(call, terminal, data, Try, heading, Threads(call, data, read));
    }

    /// <summary>The same for frames as they are stored, before any compression.</summary>
    public IEnumerable<T> RunFrames<T>(ParseResult call, Terminal terminal, RadarData data, Func<int, ReadOnlySpan<Complex>, LookAnswer<T>> answer, string heading)
    {
        Attempt<T> Try(int index)
        {
            var look = data.LookNumber(index);
            try
            {
                return new(look, FrameFile.With(data, index, frame => answer(look, frame)), null);
            }
            catch (Exception error) when (BadDataException.IsCause(error))
            {
                var fault = error.Message + (error.Message.Contains("NaN", StringComparison.Ordinal) ? " --blank-invalid sets them to zero." : "");
                return data.LookCount > 1 ? new(look, null, fault) : throw new BadDataException(fault);
            }
        }

        return Report(call, terminal, data, Try, heading, Threads(call, data, data.Cells));
    }

    private IEnumerable<T> Report<T>(ParseResult call, Terminal terminal, RadarData data, Func<int, Attempt<T>> attemptAt, string heading, int workers)
    {
        foreach (var warning in data.Warnings)
        {
            terminal.Warn(warning);
        }

        using var progress = terminal.Progress(data.LookCount);
        using var notices = new Notices(terminal, data.LookCount > 1);
        var first = !Json(call);
        foreach (var attempt in ParallelLooks.Run(data.LookCount, attemptAt, workers, progress, terminal.Cancellation))
        {
            if (first)
            {
                terminal.Write(heading);
                first = false;
            }

            if (attempt.Answer is { } done)
            {
                terminal.Write(done.Output);
                notices.Warn(attempt.Look, done.Warnings);
                yield return done.Value;
            }
            else
            {
                ReportFault(call, terminal, attempt.Look, attempt.Fault!);
                notices.Fail(attempt.Look, attempt.Fault!);
            }
        }
    }

    private static LookAnswer<T> WithFaults<T>(LookAnswer<T> answer, IReadOnlyList<string> faults) =>
        faults.Count == 0 ? answer : answer with { Warnings = [.. faults, .. answer.Warnings] };

    private static string? InvalidSample(RangeProfile profile)
    {
        try
        {
            Echoes.Check(profile);
            return null;
        }
        catch (ArgumentException error)
        {
            return error.Message;
        }
    }

    private void ReportFault(ParseResult call, Terminal terminal, int look, string fault)
    {
        terminal.Outcome = ExitCode.BadData;
        if (Json(call))
        {
            terminal.Write(JsonLine.Begin().Add("look", look).Add("error", fault).Finish());
        }
        else
        {
            terminal.WriteLine($"look {look}: failed. {Words.Printable(fault)}");
        }
    }

    private sealed record Attempt<T>(int Look, LookAnswer<T>? Answer, string? Fault);
}
