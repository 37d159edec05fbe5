using System.Numerics;
using RadarClutter.Formats;

namespace RadarClutter.Cli.Tests;

/// <summary>A base for tests on one scene: clutter that rises by 25 dB at cell 60, and a target from −35° in cell 30.</summary>
public abstract class StepScene : ScratchFolder
{
    protected static readonly string[] CubeAxes = ["--axes", "look,channel,range"];

    private static readonly Scene Scene = new([new(60, 20), new(60, 45)]) { Scatterers = [new(30, -35, 45)] };

    protected string Profile(string name = "profile.npy")
    {
        NpyFile.Write(PathOf(name), Simulator.Draw(Scene, 1));
        return PathOf(name);
    }

    /// <summary>Five looks, of which the <paramref name="bad"/> ones are all NaN.</summary>
    protected string Cube(params int[] bad)
    {
        var broken = new RangeProfile([.. Enumerable.Repeat(Complex.NaN, 9 * 120)], 9);
        NpyFile.Write(PathOf("cube.npy"), Enumerable.Range(0, 5).Select(look => bad.Contains(look) ? broken : Simulator.Draw(Scene, 1, look)), 5);
        return PathOf("cube.npy");
    }
}
