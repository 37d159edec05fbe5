using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace RadarClutter.Release.Tests;

public class LinkTests
{
    [Fact]
    public void Every_relative_link_leads_to_a_file_and_a_heading_that_exist()
    {
        var links = Manual.Pages.SelectMany(Links).ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(
            Path.Exists(link.File) && (link.Heading is null || Manual.Parse(link.File).Descendants<HeadingBlock>().Any(heading => heading.GetAttributes().Id == link.Heading)),
            $"{link.Page} links to {link.File} {link.Heading}, which is missing."));
    }

    [Fact]
    public void The_README_links_to_every_page() =>
        Assert.Empty(Manual.Pages.Except(["README.md"]).Select(Repository.PathOf).Except(Links("README.md").Select(link => link.File)));

    [Fact]
    public void The_packages_README_has_no_link_that_needs_the_repository() => Assert.Empty(Links(Manual.PackagePage));

    private static IEnumerable<(string Page, string File, string? Heading)> Links(string page) =>
        from link in Manual.Parse(page).Descendants<LinkInline>()
        where !link.Url!.Contains(':', StringComparison.Ordinal)
        let parts = link.Url!.Split('#')
        select (page, Repository.PathOf(parts[0] == "" ? page : Path.Join(Path.GetDirectoryName(page), parts[0])), parts.ElementAtOrDefault(1));
}
