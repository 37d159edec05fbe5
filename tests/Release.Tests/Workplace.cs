using System.Diagnostics;

namespace RadarClutter.Release.Tests;

/// <summary>A folder like the one that a reader of the manual works in: it holds the samples, and programs run in it.</summary>
internal sealed class Workplace : IDisposable
{
    /// <summary>Far more than any program takes.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("clutter-");

    public Workplace()
    {
        var samples = folder.CreateSubdirectory("samples");
        foreach (var file in new DirectoryInfo(Repository.PathOf("samples")).GetFiles())
        {
            file.CopyTo(Path.Join(samples.FullName, file.Name));
        }
    }

    public string PathOf(string name) => Path.Join(folder.FullName, name);

    /// <summary>Runs the command, with arguments between spaces, and gives its standard output.</summary>
    public Task<string> Clutter(string arguments, int exitCode = 0) =>
        Dotnet([Built.PathOf("clutter.dll"), .. arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)], exitCode);

    /// <summary>Runs <c>dotnet</c>, asserts its exit code, and gives its standard output.</summary>
    public async Task<string> Dotnet(IEnumerable<string> arguments, int exitCode = 0)
    {
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
            Environment = { ["DOTNET_SYSTEM_GLOBALIZATION_INVARIANT"] = "1", ["DOTNET_NOLOGO"] = "1", ["DOTNET_TieredPGO"] = "0", ["DOTNET_gcServer"] = "0" },
        })!;
        try
        {
            var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync().WaitAsync(Patience);
            Assert.True(process.ExitCode == exitCode, $"Exit code {process.ExitCode}:\n{await output}{await errors}");
            return (await output).ReplaceLineEndings("\n");
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    public void Dispose() => folder.Delete(recursive: true);
}
