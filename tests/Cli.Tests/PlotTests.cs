using System.IO.Compression;
using System.Xml.Linq;
using RadarClutter.Formats;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

public class PlotTests : StepScene
{
    [Fact]
    public void A_profiles_plot_marks_its_regions_edges_and_discretes()
    {
        var texts = Texts(Plot("map", Profile()));

        Assert.Superset(new HashSet<string> { "profile.npy", "range cell", "power, dB", "edge", "discrete" }, texts.ToHashSet());
        Assert.Equal(2, texts.Count(text => text.EndsWith("dB, rank 3", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_windows_plot_shows_the_score_of_every_hypothesis()
    {
        var texts = Texts(Plot("classify", Profile(), "--method", "model2", "--criterion", "bic", "--cut", "66:74"));

        Assert.Superset(new HashSet<string> { "one-edge: chosen", "CUT", "train on", "other clutter" }, texts.ToHashSet());
        Assert.Equal(4, texts.Count(text => text.Contains(": +", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_windows_plot_is_of_one_look() => Run(["classify", Cube(), .. CubeAxes, "--plot", PathOf("w.svg")]).Refused(2, "5 looks", "--slice");

    [Fact]
    public void A_cubes_image_has_the_first_look_at_the_bottom_and_the_edge_and_the_discrete_in_their_cells()
    {
        var image = Plot(["map", Cube(4), .. CubeAxes]).Descendants().Single(element => element.Name.LocalName == "image");
        var png = Convert.FromBase64String(image.Attributes().Single(attribute => attribute.Name.LocalName == "href").Value.Split(',')[1]);

        var (width, pixels) = (System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)), new MemoryStream());
        byte[] After(ReadOnlySpan<byte> chunk) => png[(png.AsSpan().IndexOf(chunk) + 4)..];
        new ZLibStream(new MemoryStream(After("IDAT"u8)), CompressionMode.Decompress).CopyTo(pixels);
        var lines = pixels.ToArray().Chunk(width + 1).ToArray();
        string Colour(byte[] line, double cell) => Convert.ToHexString(After("PLTE"u8), 3 * line[1 + (int)(cell * width / 120)], 3);

        Assert.Equal(("FFFFFF", "FF3B30", "808080"), (Colour(lines[^1], 60), Colour(lines[^1], 30.5), Colour(lines[0], 60)));
        Assert.NotEqual("FFFFFF", Colour(lines[^1], 61));
    }

    [Fact]
    public void A_long_profile_makes_a_small_file()
    {
        NpyFile.Write(PathOf("long.npy"), Simulator.Draw(new Scene([new(50_000, 20)]) { Channels = 2 }, 1));

        Assert.InRange(Plot("map", PathOf("long.npy")).ToString().Length, 10_000, 150_000);
    }

    [Fact]
    public void A_files_name_stays_text()
    {
        const string Name = "a&b 'x_{1}^{2}' 雷达🛰.npy";

        Assert.Contains(Name, Texts(Plot("map", Profile(Name))).Select(text => text.Replace("\u200B", "", StringComparison.Ordinal)));
    }

    private static string[] Texts(XDocument svg) => [.. svg.Descendants().Where(element => element.Name.LocalName == "text").Select(element => element.Value)];

    private XDocument Plot(params string[] args)
    {
        Run([.. args, "--plot", PathOf("plot.svg")]);
        return XDocument.Parse(File.ReadAllText(PathOf("plot.svg")));
    }
}
