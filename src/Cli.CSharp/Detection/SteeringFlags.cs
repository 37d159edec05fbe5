using System.CommandLine;
using System.Numerics;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>The ways to say what a target looks like. A call takes one, or Doppler and angle together for space-time data.</summary>
internal sealed class SteeringFlags(Command command)
{
    private readonly Flag bins = new(command, "--doppler-bins", "M", "Look for targets in M Doppler bins, if the channels are pulses");
    private readonly Flag frequency = new(command, "--frequency", "F", "Or at a phase step in cycles per channel, such as a Doppler shift over the pulse rate; or several between commas");
    private readonly Flag angle = new(command, "--angle", "DEGREES", "Or in a direction from broadside of a half-wavelength array; or several between commas");
    private readonly Flag elements = new(command, "--elements", "N", "Doppler and angle together: the channels are pulses of N elements each, the element fastest");
    private readonly Flag file = new(command, "--steering", "FILE", "Or along a steering vector from a file, or along each column of a channels x bins matrix");
    private readonly Flag variable = new(command, "--steering-variable", "NAME", "The array in that file, if it holds several");

    public string? Path(ParseResult call) => file.Text(call);

    public bool IsGiven(ParseResult call) => new[] { bins, frequency, angle, file }.Any(flag => flag.Text(call) is not null);

    public (SteeringBank Bank, string Description) Read(ParseResult call, RadarData data)
    {
        var channels = data.Channels;
        var (count, cycles, degrees) = (bins.Integer(call), frequency.Numbers(call), angle.Numbers(call));
        var dopplers = (count is null ? 0 : 1) + (cycles is null ? 0 : 1);
        variable.RefuseUnless(call, file.Text(call) is not null, "--steering");
        elements.RefuseUnless(call, dopplers > 0 && degrees is not null, "--angle together with --doppler-bins or --frequency");
        if (data.Pulses > 0 && file.Text(call) is null)
        {
            CheckFrame(data, dopplers > 0, degrees is not null, elements.Integer(call));
        }

        SteeringBank Doppler(int pulses) => count is { } many ? SteeringBank.FromDopplerBins(pulses, many) : SteeringBank.FromFrequencies(pulses, cycles!);
        string DopplerWords() => cycles is [var only] ? $"frequency {only}" : cycles is null ? Words.Count(count!.Value, "Doppler bin") : $"{cycles.Length} frequencies";
        string AngleWords() => degrees is [var only] ? $"{only} degrees" : $"{degrees!.Length} angles";

        var (bank, where) = (dopplers, degrees, file.Text(call), elements.Integer(call)) switch
        {
            (1, null, null, _) => (Doppler(channels), DopplerWords()),
            (0, not null, null, _) => (SteeringBank.FromAngles(channels, degrees), AngleWords()),
            (1, not null, null, int each and > 0) when channels % each == 0 =>
                (SteeringBank.SpaceTime(Doppler(channels / each), SteeringBank.FromAngles(each, degrees)), $"{DopplerWords()} and {AngleWords()}"),
            (1, not null, null, not null) => throw elements.Wrong(call, $"a number that divides the {channels} channels"),
            (0, null, { Length: > 0 } path, _) => (FromFile(path, new() { Variable = variable.Text(call) }, channels), null),
            _ => throw new ArgumentException(
                "Say what the target looks like with --doppler-bins, or with exactly one of --angle, --frequency and --steering. For Doppler and angle together, add --elements. Frames and images need none of them: name their axis of pulses pulse, or of rows azimuth, in --axes."),
        };
        return (bank, (where, bank.Count) switch
        {
            (null, 1) => $"the target in {Words.Printable(file.Text(call)!)}",
            (null, _) => $"the {bank.Count} targets in {Words.Printable(file.Text(call)!)}",
            (_, 1) => $"a target at {where}",
            _ => $"targets at {where}",
        });
    }

    /// <summary>A frame's channels are pulses x antennas, so a phase step along them is right only if one of the two is 1.</summary>
    private static void CheckFrame(RadarData data, bool doppler, bool angle, int? elements)
    {
        var fits = doppler && angle ? elements == data.Antennas : doppler ? data.Antennas == 1 : data.Pulses == 1;
        if (!fits || (doppler && data.Antennas > 1 && data.Radar?.Antennas.DistinctBy(antenna => antenna.Delay).Count() > 1))
        {
            var other = data.Radar?.Antennas.Any(antenna => antenna.Delay != 0) is true ? "" : $", or give Doppler and --angle together, with --elements {data.Antennas}";
            throw new ArgumentException(
                $"The steering options do not describe frames of {Words.Count(data.Pulses, "pulse")} x {Words.Count(data.Antennas, "antenna")}. Leave them out to search every Doppler{other}.");
        }
    }

    private static SteeringBank FromFile(string path, ReadOptions options, int channels)
    {
        try
        {
            return SteeringBank.FromVectors([RadarFile.ReadVector(path, options)]);
        }
        catch (Exception error) when (error is RadarFileException or ArgumentException && Columns(path, options) is { Length: > 1 } columns)
        {
            return columns[0].Length == channels ? SteeringBank.FromVectors(columns) : throw new ArgumentException(
                $"The steering matrix is {columns[0].Length} x {columns.Length}, and the data has {channels} channels. Give a row for each channel, and a column for each bin.");
        }
    }

    /// <summary>Null if the file holds no matrix, so that its fault as a vector is the one reported.</summary>
    private static Complex[][]? Columns(string path, ReadOptions options)
    {
        try
        {
            using var data = RadarFile.Open(path, options with { Axes = "channel,range" });
            var matrix = data.ReadLook(0);
            return [.. Enumerable.Range(matrix.Cells.Start, matrix.Cells.Length).Select(bin => matrix.Snapshot(bin).ToArray())];
        }
        catch (Exception error) when (error is RadarFileException or ArgumentException)
        {
            return null;
        }
    }
}
