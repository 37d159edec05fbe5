using System.Globalization;
using System.Text.RegularExpressions;

namespace RadarClutter.Release.Tests;

/// <summary>Runs the scripts under samples/ as a reader would.</summary>
public class ScriptTests
{
    [Fact]
    public async Task A_readers_own_hypothesis_needs_only_the_core_and_wins_where_it_is_true()
    {
        using var here = new Workplace();

        // The library that was just built stands in for the package.
        var script = File.ReadAllText(Repository.PathOf("samples/persymmetric.fsx"));
        File.WriteAllText(here.PathOf("script.fsx"), script.Replace("#r \"nuget: RadarClutter.Core\"", "", StringComparison.Ordinal));
        var table = await here.Dotnet(["fsi", "--warnaserror", $"-r:{Built.PathOf("RadarClutter.Core.dll")}", $"-r:{Built.PathOf("MathNet.Numerics.dll")}", "script.fsx"]);

        var rows = Regex.Matches(table, @"degrees +(\S+) +(\S+)");
        double Share(int row, int column) => double.Parse(rows[row].Groups[column].Value, CultureInfo.InvariantCulture);
        Assert.Equal(4, rows.Count);
        Assert.True(Share(0, 1) >= 0.9 && Share(3, 2) >= 0.9, table);
    }
}
