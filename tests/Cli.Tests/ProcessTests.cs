using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

/// <summary>The command as a process in a POSIX shell, with real pipes and signals.</summary>
public class ProcessTests : ScratchFolder
{
    /// <summary>Far more than any test takes. The endless runs would take hours.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [SkippableFact]
    public async Task A_closed_pipe_ends_the_command_quietly()
    {
        using var process = Start($"clutter {EndlessRun()}");
        await process.StandardOutput.ReadLineAsync().WaitAsync(Patience);

        process.StandardOutput.Close();

        Assert.Equal((0, ""), await Ending(process));
    }

    [SkippableTheory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    public async Task A_signal_ends_the_output_on_a_whole_line(string signal, int code)
    {
        Skip.If(signal == "INT" && await IgnoresInterrupts(), "The tests were started in the background, so their children ignore Ctrl-C.");
        using var process = Start($"clutter {EndlessRun()}");
        await process.StandardOutput.ReadLineAsync().WaitAsync(Patience);
        var rest = process.StandardOutput.ReadToEndAsync();

        using var kill = Start($"kill -{signal} {process.Id}");

        Assert.Equal((code, ""), await Ending(process));
        Assert.All(new Outcome(0, await rest, "").Lines, line => Assert.Equal(JsonValueKind.Object, line.ValueKind));
    }

    [SkippableFact]
    public async Task An_interrupted_simulation_leaves_the_old_file_and_no_other()
    {
        File.WriteAllText(PathOf("old.npy"), "old");
        using var process = Start("clutter simulate --out old.npy --looks 100000000 --channels 1 --training-per-side 1 --cut-cells 1");
        SpinWait.SpinUntil(() => Directory.GetFiles(Folder).Length > 1, Patience);

        using var kill = Start($"kill -TERM {process.Id}");

        Assert.Equal((143, ""), await Ending(process));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    [SkippableFact]
    public async Task A_command_that_is_ended_while_it_waits_leaves_no_partial_file()
    {
        File.Copy(Sample("window.npy"), PathOf("w.npy"));
        using var process = Start("mkfifo unread; clutter map w.npy --out map.json --regions unread");
        SpinWait.SpinUntil(() => Directory.GetFiles(Folder, "*.partial").Length > 0, Patience);

        using var kill = Start($"kill -TERM {process.Id}");

        Assert.Equal((143, ""), await Ending(process));
        Assert.Equal([PathOf("unread"), PathOf("w.npy")], Directory.GetFiles(Folder).Order());
    }

    [SkippableFact]
    public async Task A_named_pipe_and_a_link_to_a_device_are_written_into_and_not_replaced()
    {
        File.Copy(Sample("window.npy"), PathOf("w.npy"));
        using var process = Start("mkfifo pipe; ln -s /dev/fd/1 link; (clutter map w.npy --regions pipe --out link) & cat pipe > copy; wait; test -p pipe");

        Assert.Equal((0, ""), await Ending(process));
        Assert.StartsWith("look,region,", File.ReadAllText(PathOf("copy")), StringComparison.Ordinal);
        Assert.Contains("radarclutter-map", await process.StandardOutput.ReadToEndAsync(), StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task Input_may_be_a_pipe_and_output_a_file_that_others_write_too()
    {
        File.Copy(Sample("window.npy"), PathOf("w.npy"));

        using var process = Start("{ echo before; cat w.npy | clutter classify - --method model2 --json; echo after; } > out");

        Assert.Equal((0, ""), await Ending(process));
        Assert.Equal($"before\n{Run("classify", PathOf("w.npy"), "--method", "model2", "--json").Output}after\n", File.ReadAllText(PathOf("out")));
    }

    /// <summary>The exit code, and standard error without warnings about the data.</summary>
    [SkippableTheory]
    [InlineData("", "--plot /dev/full", "/dev/full: It cannot be written")]
    [InlineData("", "> /dev/full", "The output cannot be written")]
    [InlineData("ulimit -f 8;", "--plot big.svg > /dev/null", "big.svg: .*limit on a file's size")]
    [InlineData("ulimit -f 8;", "--json --all-cells > big.txt", "The output cannot be written: .*limit on a file's size")]
    public async Task A_failed_write_names_the_output_that_failed_and_leaves_no_other(string limit, string output, string cause)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "It needs /dev/full.");
        File.Copy(Clutter.Sample("coast.npy"), PathOf("coast.npy"));

        // The runtime's own double mapping of code is a file too, and would meet the limit.
        using var process = Start($"export DOTNET_EnableWriteXorExecute=0; {limit} clutter detect coast.npy --axes look,channel,range --slice :2 --frequency 0.3 --targets t.csv {output}");
        var (code, errors) = await Ending(process);

        Assert.Matches($"^clutter: error: {cause}.*\n$", errors);
        Assert.Equal(1, code);
        Assert.Empty(Directory.GetFiles(Folder, "*.partial").Concat(Directory.GetFiles(Folder, "big.svg")));
    }

    private static async Task<(int Code, string Errors)> Ending(Process process)
    {
        try
        {
            await process.WaitForExitAsync().WaitAsync(Patience);
            return (process.ExitCode, Regex.Replace(await process.StandardError.ReadToEndAsync(), "clutter: warning: .*\n", ""));
        }
        finally
        {
            process.Kill();
        }
    }

    private async Task<bool> IgnoresInterrupts()
    {
        using var shell = Start("kill -INT $$");
        return (await Ending(shell)).Code == 0;
    }

    /// <summary>Classifies 50 million looks of a sparse file that takes no room. They are offset binary, so none is zero.</summary>
    private string EndlessRun()
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs sparse files and a POSIX shell.");
        using (var file = File.Create(PathOf("scan.bin")))
        {
            file.SetLength(50_000_000L * 80);
        }

        return "classify scan.bin --dtype cu8 --shape -1,40 --axes look,range --json";
    }

    private Process Start(string script)
    {
        Skip.If(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        var start = new ProcessStartInfo("/bin/sh", ["-c", $"clutter() {{ exec \"${{DOTNET_HOST_PATH:-dotnet}}\" \"$0\" \"$@\"; }}; {script}", typeof(Program).Assembly.Location])
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        return Process.Start(start)!;
    }
}
