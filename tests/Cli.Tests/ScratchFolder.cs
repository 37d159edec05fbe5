using System.Globalization;

namespace RadarClutter.Cli.Tests;

/// <summary>A base for the command's tests. Each gets a folder of its own, and the culture that the command runs in.</summary>
public abstract class ScratchFolder : IDisposable
{
    protected ScratchFolder() => CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

    protected string Folder { get; } = Directory.CreateTempSubdirectory("clutter-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Join(Folder, name);

    /// <summary>Runs <c>clutter simulate</c> with these options, and gives the file.</summary>
    protected string Simulate(string options, string name = "data.npy")
    {
        Clutter.Run(["simulate", "--out", PathOf(name), .. Clutter.Split(options)]).Succeeded();
        return PathOf(name);
    }
}
