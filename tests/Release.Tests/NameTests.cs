using System.Reflection;
using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace RadarClutter.Release.Tests;

/// <summary>
/// Holds the manual's tables of names to the libraries. A column headed "type", "module" or "exception" names types, one headed
/// "members" or "functions" names members of the types in its row, and one headed "member of `X`" names members of X.
/// </summary>
public class NameTests
{
    private static readonly Type[] Types =
        [.. new[] { typeof(Core.Options), typeof(RangeProfile), typeof(Formats.RadarFile), typeof(Exception) }.SelectMany(type => type.Assembly.GetExportedTypes())];

    [Fact]
    public void Every_name_in_a_table_of_names_exists()
    {
        var names = Manual.Pages.SelectMany(page => Names(Manual.Parse(page)).Select(name => (Page: page, name.Name, name.Exists))).ToList();

        Assert.Superset(new HashSet<string> { "Slide", "ofInt16", "Margin", "RadarFileException" }, names.Select(name => name.Name).ToHashSet());
        Assert.All(names, name => Assert.True(name.Exists, $"{name.Page} names {name.Name}, which does not exist."));
    }

    [Theory]
    [InlineData("module | functions", "`Coast` | `scene`, `simulate`", "simulate")]
    [InlineData("module | functions", "`Classifier` | `slide`, `starts`", "starts")]
    [InlineData("type | members", "`Simulator`, `Mapper` | `Draw`", "Mapper")]
    [InlineData("member of `Target` | meaning", "`Cells`, `Edges` | `free text`", "Edges")]
    public void A_name_that_is_missing_internal_or_of_another_type_is_found(string header, string row, string wrong) =>
        Assert.Equal([wrong], Names(Manual.ParseText($"| {header} |\n| --- | --- |\n| {row} |\n")).Where(name => !name.Exists).Select(name => name.Name));

    private static IEnumerable<(string Name, bool Exists)> Names(MarkdownDocument page) =>
        from table in page.Descendants<Table>()
        let header = (TableRow)table[0]
        from row in table.Skip(1).Cast<TableRow>()
        from name in Names([.. header.Zip(row, (heading, cell) => (Heading(heading), Code(heading), Code(cell)))])
        select name;

    private static IEnumerable<(string Name, bool Exists)> Names((string Heading, string[] InHeading, string[] Code)[] row)
    {
        var owners = row.Where(cell => cell.Heading is "type" or "module" or "exception").SelectMany(cell => cell.Code, (cell, name) => (Name: name, Types: Find(name, cell.Heading))).ToList();
        var members = row.Where(cell => cell.Heading is "members" or "functions" or "member of").SelectMany(cell => cell.Code, (cell, name) =>
            (name, owners.SelectMany(owner => owner.Types).Concat(cell.InHeading.SelectMany(type => Find(type, "type"))).Any(type => Has(type, name))));
        return owners.Select(owner => (owner.Name, owner.Types.Length > 0)).Concat(members);
    }

    /// <summary>In F#, a name may stand for both a type and its module.</summary>
    private static Type[] Find(string name, string heading)
    {
        string[] fullNames = heading == "module"
            ? [$"RadarClutter.Core.{name}", $"RadarClutter.Core.{name}Module"]
            : [$"RadarClutter.{name}", $"RadarClutter.Formats.{name}", $"System.{name}", $"System.IO.{name}"];
        return [.. Types.Where(type => fullNames.Contains(type.FullName))];
    }

    private static bool Has(Type type, string member) => type.GetMember(member, BindingFlags.Public | BindingFlags.Static | BindingFlags.Instance).Length > 0;

    private static string Heading(Block cell) => string.Concat(((TableCell)cell).Descendants<LiteralInline>()).Trim();

    private static string[] Code(Block cell) => [.. ((TableCell)cell).Descendants<CodeInline>().Select(code => code.Content)];
}
