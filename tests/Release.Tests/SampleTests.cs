using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace RadarClutter.Release.Tests;

/// <summary>Takes each sample from its page, runs it as a program of its own, and compares what it prints with what the page shows.</summary>
public sealed class SampleTests : IDisposable
{
    /// <summary>What <c>dotnet new console</c> opens by itself.</summary>
    private static readonly string[] ImplicitUsings = ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks"];

    /// <summary>What docs/api.md says that a sample without using directives needs.</summary>
    private static readonly string[] AssumedUsings = ["System.Numerics", "RadarClutter", "RadarClutter.Formats"];

    private readonly Workplace here = new();

    public static TheoryData<string, int> Blocks(string language) => Manual.Places(language);

    [Theory]
    [MemberData(nameof(Blocks), "csharp")]
    public async Task A_CSharp_sample_compiles_without_warnings_and_runs(string page, int line)
    {
        var sample = Manual.SampleAt(page, line);
        var program = CSharpSyntaxTree.ParseText($"#line {line + 1} \"{page}\"\n{sample.Code}");
        string[] usings = [.. ImplicitUsings, .. program.GetCompilationUnitRoot().Usings.Count == 0 ? AssumedUsings : []];
        var compilation = CSharpCompilation.Create(
            "sample",
            [program, CSharpSyntaxTree.ParseText(string.Concat(usings.Select(name => $"global using {name};")))],
            Built.References,
            new(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable));

        // 1701 and 1702 are about libraries built for an earlier framework, and the SDK hides them too.
        var faults = compilation.Emit(here.PathOf("sample.dll")).Diagnostics
            .Where(found => found is { Severity: >= DiagnosticSeverity.Warning, Id: not ("CS1701" or "CS1702") })
            .ToList();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
        foreach (var library in Built.Libraries.Append(Built.PathOf("FSharp.Core.dll")))
        {
            File.Copy(library, here.PathOf(Path.GetFileName(library)));
        }

        AssertShown(sample.Output, await here.Dotnet(["exec", "--runtimeconfig", Built.PathOf("clutter.runtimeconfig.json"), "sample.dll"]));
    }

    [Theory]
    [MemberData(nameof(Blocks), "fsharp")]
    public async Task An_FSharp_sample_compiles_without_warnings_and_runs(string page, int line)
    {
        var sample = Manual.SampleAt(page, line);

        // The libraries that were just built stand in for the packages, which .ci/consumers tries.
        File.WriteAllText(here.PathOf("sample.fsx"), Regex.Replace(sample.Code, "^#r \"nuget: RadarClutter.*", "", RegexOptions.Multiline));

        AssertShown(sample.Output, await here.Dotnet(["fsi", "--warnaserror", .. Built.Libraries.Select(library => $"-r:{library}"), "sample.fsx"]));
    }

    [Theory]
    [MemberData(nameof(Blocks), "console")]
    public async Task A_session_shows_what_the_command_prints(string page, int line)
    {
        var calls = Regex.Split(Manual.SampleAt(page, line).Code, @"^\$ clutter (.*)\n", RegexOptions.Multiline).Skip(1).Chunk(2).ToList();

        Assert.NotEmpty(calls);
        foreach (var call in calls)
        {
            AssertShown(call[1], await here.Clutter(call[0]));
        }
    }

    public void Dispose() => here.Dispose();

    /// <summary>A line of three dots stands for any lines.</summary>
    private static void AssertShown(string? shown, string printed)
    {
        if (shown is not null)
        {
            var pattern = string.Concat(shown.TrimEnd().Split('\n').Select(line => line.Trim() == "..." ? @"(.*\n)*" : $@"{Regex.Escape(line)}\n"));
            Assert.True(Regex.IsMatch($"{printed.TrimEnd()}\n", $@"\A{pattern}\z"), $"The page shows:\n{shown}\nbut this is printed:\n{printed}");
        }
    }
}
