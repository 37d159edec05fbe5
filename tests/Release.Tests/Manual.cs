using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;

namespace RadarClutter.Release.Tests;

/// <summary>A fenced block of a page.</summary>
/// <param name="Code">Its lines, each with its line feed.</param>
/// <param name="Output">The <c>text</c> block right after it, if there is one.</param>
internal sealed record Sample(string Code, string? Output);

/// <summary>The README and the pages under docs/, read as GitHub reads them.</summary>
internal static class Manual
{
    /// <summary>The README that the packages carry.</summary>
    public const string PackagePage = "src/README.md";

    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    public static IEnumerable<string> Pages =>
        Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Append("README.md");

    public static MarkdownDocument Parse(string page) => ParseText(File.ReadAllText(Repository.PathOf(page)));

    public static MarkdownDocument ParseText(string text) => Markdown.Parse(text, Pipeline);

    /// <summary>The page and the line of each block in a language.</summary>
    public static TheoryData<string, int> Places(string language)
    {
        var places = new TheoryData<string, int>();
        foreach (var page in Pages.Append(PackagePage))
        {
            foreach (var block in Parse(page).Descendants<FencedCodeBlock>().Where(block => block.Info == language))
            {
                places.Add(page, block.Line + 1);
            }
        }

        return places;
    }

    public static Sample SampleAt(string page, int line)
    {
        var block = Parse(page).Descendants<FencedCodeBlock>().Single(block => block.Line + 1 == line);
        var next = block.Parent!.ElementAtOrDefault(block.Parent!.IndexOf(block) + 1);
        return new($"{block.Lines}\n", next is FencedCodeBlock { Info: "text" } output ? $"{output.Lines}\n" : null);
    }
}
