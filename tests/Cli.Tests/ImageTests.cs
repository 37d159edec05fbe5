using System.Numerics;
using System.Text;
using System.Xml.Linq;
using MathNet.Numerics.Distributions;
using RadarClutter.Formats;
using static RadarClutter.Cli.Tests.Clutter;

namespace RadarClutter.Cli.Tests;

/// <summary><c>detect</c> and <c>map</c> on a simulated harbour: land from cell 200, a ship and a buoy at sea, and a mast on land.</summary>
public sealed class ImageTests : ScratchFolder
{
    private const int Rows = 160, Cells = 300;

    private readonly string harbour;

    public ImageTests()
    {
        var (random, pixels) = (new Random(2), new Complex[Rows, Cells]);
        for (var i = 0; i < pixels.Length; i++)
        {
            var (row, cell) = Math.DivRem(i, Cells);
            pixels[row, cell] = (row, cell) switch
            {
                ( >= 62 and < 66, >= 50 and < 70) => row == 63 && cell == 60 ? 40 : 30,
                (120, 130) => 10,
                (40, 260) => 100,
                _ => new Complex(Normal.Sample(random, 0, 0.7), Normal.Sample(random, 0, 0.7)) * (cell < 200 ? 1 : 4),
            };
        }

        NpyFile.Write(harbour = PathOf("harbour.npy"), new RangeProfile(pixels));
    }

    [Theory]
    [InlineData("", "260 60 130")]
    [InlineData("--detector cfar --threads 2", "260 60 130")]
    [InlineData("--area darkest", "60 130")]
    [InlineData("--area 1", "260")]
    [InlineData("--size 1:20", "260 130")]
    [InlineData("--area darkest --size 20", "60")]
    [InlineData("--slice 30:100,20:180", "60")]
    public void The_filters_leave_what_they_name(string options, string cells) => Assert.Equal(cells, Peaks(Call("detect", $"--json {options}")));

    [Fact]
    public void A_ship_has_its_box_in_the_files_numbering_and_in_metres()
    {
        var (radar, table) = (PathOf("radar.json"), PathOf("ships.csv"));
        File.WriteAllText(radar, """{"cellSizeMetres": 2.5, "rowSpacingMetres": 14, "firstCellMetres": 1000}""");

        var ship = Call("detect", "--json --slice 30:,20: --size 20", "--radar", radar, "--targets", table).Succeeded().Lines.Single().GetProperty("targets")[0];

        string[] fields = ["look", "firstLook", "lastLook", "peakCell", "size", "area", "rangeMetres", "azimuthExtentMetres", "rangeExtentMetres"];
        Assert.Equal([63.0, 62, 65, 60, 80, 0, 1150, 56, 50], fields.Select(name => ship.GetProperty(name).GetDouble()));
        Assert.Matches(@"^63,62,65,50,70,60,0,,,32\.\d+,80,48\.6\d+,0,1150,56,50$", File.ReadAllLines(table)[1]);
    }

    [Fact]
    public void A_mask_takes_its_pixels_out_of_the_list_and_the_map()
    {
        var (mask, labels) = (PathOf("land.npy"), PathOf("labels.npy"));
        var header = $"{{'descr': '|b1', 'fortran_order': False, 'shape': ({Rows}, {Cells}), }}".PadRight(117) + "\n";
        File.WriteAllBytes(mask, [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header), .. Enumerable.Range(0, Rows * Cells).Select(i => (byte)(i % Cells / 200))]);

        Assert.Equal("60 130", Peaks(Call("detect", "--json", "--mask", mask)));
        Assert.Equal(1, Call("map", "--json", "--mask", mask, "--labels", labels).Succeeded().Lines.Single().GetProperty("areas").GetArrayLength());
        var saved = File.ReadAllBytes(labels);
        Assert.Equal((0, -2), (BitConverter.ToInt32(saved, 128 + (4 * 199)), BitConverter.ToInt32(saved, 128 + (4 * 200))));
        Call("detect", "--slice 10:", "--mask", mask).Refused(1, "mask", "150 rows x 300 cells");
    }

    [Fact]
    public void The_output_does_not_depend_on_the_threads() =>
        Assert.Equal(Call("detect", "--json --false-alarm-rate 1e-3 --threads 1").Succeeded(), Call("detect", "--json --false-alarm-rate 1e-3 --threads 3"));

    [Theory]
    [InlineData("detect", "target")]
    [InlineData("map", "area 1")]
    public void The_picture_holds_the_image_and_its_legend(string command, string word)
    {
        var path = PathOf("picture.svg");

        Assert.Contains("darkest", Call(command, "", "--plot", path).Succeeded().Output, StringComparison.Ordinal);

        var parts = XDocument.Load(path).Descendants().ToList();
        Assert.Contains(parts, part => part.Name.LocalName == "image");
        Assert.Contains(parts, part => part.Name.LocalName == "text" && part.Value == word);
    }

    [Theory]
    [InlineData("detect", "--doppler-bins 8", "--doppler-bins would be ignored")]
    [InlineData("detect", "--detector amf", "auto, cfar")]
    [InlineData("detect", "--area 7", "has 2 areas")]
    [InlineData("detect", "--area sea", "darkest")]
    [InlineData("detect", "--size 9:3", "20:500")]
    [InlineData("detect", "--largest-object 1,2,3", "rows and cells")]
    [InlineData("map", "--join adjacent", "--join would be ignored")]
    public void A_wrong_call_is_refused_with_its_remedy(string command, string options, string phrase) => Call(command, options).Refused(2, phrase);

    [Fact]
    public void The_options_of_images_are_refused_for_other_data() =>
        Run("detect", harbour, "--doppler-bins", "4", "--area", "darkest").Refused(2, "--area would be ignored", "azimuth");

    private static string Peaks(Outcome outcome) =>
        string.Join(' ', outcome.Succeeded().Lines.Single().GetProperty("targets").EnumerateArray().Select(target => target.GetProperty("peakCell").GetInt32()));

    private Outcome Call(string command, string options, params string[] more) => Run([command, harbour, "--axes", "azimuth,range", .. Split(options), .. more]);
}
