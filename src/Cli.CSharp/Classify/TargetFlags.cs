using System.CommandLine;
using System.Numerics;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>The options of the test for a target in the cells under test, which takes one steering vector.</summary>
internal sealed class TargetFlags(Command command)
{
    private readonly Flag angle = new(command, "--angle", "DEGREES", "Also test the cells for a target in this direction from broadside of a half-wavelength array");
    private readonly Flag frequency = new(command, "--frequency", "F", "Or at this phase step in cycles per channel, such as a Doppler shift over the pulse rate");
    private readonly Flag file = new(command, "--steering", "FILE", "Or along a steering vector from a file");
    private readonly Flag variable = new(command, "--steering-variable", "NAME", "The array in that file, if it holds several");
    private readonly Flag rate = new(command, "--target-false-alarm-rate", "P", "The chance of finding a target where there is none [default: 0.001]");

    public string? Path(ParseResult call) => file.Text(call);

    /// <summary>Refuses what can be refused before the data is opened.</summary>
    public void Check(ParseResult call, Method method)
    {
        var given = 0;
        foreach (var flag in new[] { angle, frequency, file })
        {
            flag.RefuseUnless(call, method != Method.Model1, "--method auto or model2");
            given += flag.Text(call) is null ? 0 : 1;
        }

        variable.RefuseUnless(call, Path(call) is not null, "--steering");
        rate.RefuseUnless(call, given > 0, "--angle, --frequency or --steering");
        if (given > 1)
        {
            throw new ArgumentException("A window is tested for one target. Give only one of --angle, --frequency and --steering.");
        }
    }

    public ClassifierOptions AddTo(ClassifierOptions options, ParseResult call, int channels) =>
        options with { Steering = Vector(call, channels), TargetFalseAlarmRate = rate.Number(call) };

    private Complex[]? Vector(ParseResult call, int channels) =>
        angle.Number(call) is { } degrees ? Steering.FromAngle(channels, degrees)
        : frequency.Number(call) is { } cycles ? Steering.FromFrequency(channels, cycles)
        : Path(call) is { } path ? RadarFile.ReadVector(path, new() { Variable = variable.Text(call) })
        : null;
}
