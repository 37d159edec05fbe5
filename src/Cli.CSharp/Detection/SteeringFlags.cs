using System.CommandLine;
using System.Numerics;
using RadarClutter.Formats;

namespace RadarClutter.Cli;

/// <summary>The three ways to say what a target looks like, of which a call takes one.</summary>
internal sealed class SteeringFlags(Command command)
{
    private readonly Flag angle = new(command, "--angle", "DEGREES", "The target's direction from broadside, if the channels are a half-wavelength array");
    private readonly Flag frequency = new(command, "--frequency", "F", "Or its phase step in cycles per channel, such as its Doppler shift over the pulse rate");
    private readonly Flag file = new(command, "--steering", "FILE", "Or a file that holds its steering vector, one number for each channel");
    private readonly Flag variable = new(command, "--steering-variable", "NAME", "The array in that file, if it holds several");

    public (Complex[] Vector, string Description) Read(ParseResult call, int channels)
    {
        variable.RefuseUnless(call, file.Text(call) is not null, "--steering");
        return (angle.Number(call), frequency.Number(call), file.Text(call)) switch
        {
            ({ } degrees, null, null) => (Steering.FromAngle(channels, degrees), $"a target at {degrees} degrees"),
            (null, { } cycles, null) => (Steering.FromFrequency(channels, cycles), $"a target at frequency {cycles}"),
            (null, null, { Length: > 0 } path) => (RadarFile.ReadVector(path, new() { Variable = variable.Text(call) }), $"the target in {Words.Printable(path)}"),
            _ => throw new ArgumentException("Say what the target looks like with exactly one of --angle, --frequency and --steering."),
        };
    }
}
