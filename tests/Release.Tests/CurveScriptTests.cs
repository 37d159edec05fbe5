using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace RadarClutter.Release.Tests;

public class CurveScriptTests
{
    [Fact]
    public async Task The_sample_draws_curves_in_which_no_detector_beats_the_true_covariance()
    {
        using var here = new Workplace();

        // The libraries that were just built stand in for the packages.
        File.WriteAllText(here.PathOf("script.fsx"), Regex.Replace(File.ReadAllText(Repository.PathOf("samples/curves.fsx")), "#r \"nuget.*", ""));
        string[] libraries = ["RadarClutter.Core.dll", "MathNet.Numerics.dll", "OxyPlot.dll"];
        var table = await here.Dotnet(["fsi", "--warnaserror", .. libraries.Select(name => $"-r:{Built.PathOf(name)}"), "script.fsx"]);

        var found = Regex.Matches(table, @" 2 dB +(\S+)").Select(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)).ToArray();
        Assert.True(found is [var best, var joint, var amf] && best > joint && joint > amf, table);
        Assert.Contains("joint test", XDocument.Load(here.PathOf("curves.svg")).Root!.Value, StringComparison.Ordinal);
    }
}
