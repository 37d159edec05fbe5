using System.Globalization;
using System.Numerics;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>The window in tables that also hold ranges, times and angles.</summary>
public class CoordinateTests : ScratchFolder
{
    private static readonly int[] Cells = [.. Enumerable.Range(0, 40)], Channels = [0, 1, 2, 3];

    /// <summary>Each word of the layout is a column, or Z for the complex samples, or P for their parts.</summary>
    [Theory]
    [InlineData("range Z", null, "Column 1 is")]
    [InlineData("Z range", null, "Column 5 is")]
    [InlineData("time range+0i Z azimuth", null, "Columns 1, 2, 7 are")]
    [InlineData("Z falling fixed+0i", null, "Columns 5, 6 are")]
    [InlineData("clock Z north+0i", null, "Column 6 is")]
    [InlineData("range+0i azimuth+0i Z", "Range (m),AzimuthDeg,a,b,c,d", "Columns 1 ('Range (m)'), 2 ('AzimuthDeg') are")]
    [InlineData("range P", null, "Column 1 is")]
    [InlineData("P time", null, "Column 9 is")]
    [InlineData("falling range P", null, "Columns 1, 2 are")]
    [InlineData("range P fixed", null, "Columns 1, 10 are")]
    [InlineData("azimuth time P", "azimuth,t,a,b,c,d,e,f,g,h", "Columns 1 ('azimuth'), 2 ('t') are")]
    [InlineData("P azimuth clock", "I0,Q0,I1,Q1,I2,Q2,I3,Q3,az,time", "Column 9 ('az') is")]
    public void Columns_of_coordinates_are_left_out_and_named(string layout, string? header, string warning)
    {
        var rows = Cells.Select(cell => string.Join(',', layout.Split(' ').SelectMany(word => word switch
        {
            "Z" => Channels.Select(channel => Written(cell, channel)),
            "P" => Channels.Select(channel => Parts(cell, channel)),
            _ => [Coordinate(word, cell)],
        })));

        Gives([header, .. rows], layout.Contains('P') ? "range,channel,iq" : "range,channel", warning);
    }

    [Theory]
    [InlineData("range+0i", "", false)]
    [InlineData("", "time", false)]
    [InlineData("falling range", "north+0i", false)]
    [InlineData("range azimuth", "fixed", true)]
    public void Rows_of_coordinates_are_left_out(string above, string below, bool labelled)
    {
        IEnumerable<string> Rows(string words) =>
            words.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => (labelled ? $"{word}," : "") + string.Join(',', Cells.Select(cell => Coordinate(word, cell))));
        var samples = Channels.Select(channel => (labelled ? $"ch{channel}," : "") + string.Join(',', Cells.Select(cell => Written(cell, channel))));

        Gives([.. Rows(above), .. samples, .. Rows(below)], null, "left out");
    }

    [Fact]
    public void A_row_of_ranges_above_pairs_is_left_out() =>
        Gives(
            [string.Join(',', Cells.Select(cell => $"{Coordinate("range", cell)},{Coordinate("range", cell)}")), .. Channels.Select(channel => string.Join(',', Cells.Select(cell => Parts(cell, channel))))],
            "channel,range,iq",
            "Line 1 is left out");

    [Theory]
    [InlineData("pulse,range_m,I,Q", "pulse", null)]
    [InlineData("antenna,gate,re,im", "range", null)]
    [InlineData("channel,Range,I,Q", "shuffled", null)]
    [InlineData("a,b,I,Q", "range", "range,channel")]
    [InlineData(null, "pulse", "channel,range,iq")]
    public void A_row_for_each_sample_makes_a_grid(string? header, string slowest, string? axes)
    {
        var places = Cells.SelectMany(cell => Channels.Select(channel => (cell, channel))).OrderBy(at => slowest == "pulse" ? at.channel : 0).ToArray();
        new Random(1).Shuffle(places.AsSpan(0, slowest == "shuffled" ? places.Length : 0));

        Gives([header, .. places.Select(at => $"{at.channel},{Coordinate("range", at.cell)},{Parts(at.cell, at.channel)}")], axes, "make a grid");
    }

    [Fact]
    public void A_grid_that_lacks_a_row_is_refused() =>
        Refused<RadarFileException>(Save("pulse,range,I,Q\n0,1,5,-6\n0,2,-1,3\n0,3,2,2\n1,1,7,-2\n1,3,-4,1\n2,1,0,5\n2,2,3,-3\n2,3,1,1\n"), null, "no whole grid");

    [Theory]
    [InlineData("SampleRate,1000000\nCenterFrequency,9.4e9\nI,Q", "")]
    [InlineData("4,40,16\n10 MHz,1\nMode,fast\n\nI,Q", "")]
    [InlineData("# Interleaved I and Q samples\n# I, Q, both in counts\nI,Q", "")]
    [InlineData("# I,Q\nPRF,1000", "Line 2 is left out")]
    public void Settings_above_a_narrow_table_are_passed_over(string preamble, string warning) =>
        Gives([preamble, .. Cells.SelectMany(cell => Channels.Select(channel => Parts(cell, channel)))], "range,channel", warning, reshape: "40,4");

    [Theory]
    [InlineData("mag", "phase", 1, "magnitude and phase in radians")]
    [InlineData("Amplitude ", "Phase ", 180 / Math.PI, "magnitude and phase in degrees")]
    [InlineData("mag_db_", "phase_deg_", 180 / Math.PI, "decibels and phase in degrees")]
    public void Named_magnitudes_and_phases_give_the_samples(string size, string angle, double unit, string warning)
    {
        string Polar(Complex z) => Invariant($"{(size.Contains("db", StringComparison.Ordinal) ? 20 * Math.Log10(z.Magnitude) : z.Magnitude)},{z.Phase * unit}");
        var rows = Window.Chunk(4).Select(cell => string.Join(',', cell.Select(Polar))).ToList();
        using var named = RadarFile.Open(Save(string.Join('\n', [string.Join(',', Channels.Select(k => $"{size}{k},{angle}{k}")), .. rows])), new() { Axes = "range,channel" });
        using var bare = RadarFile.Open(Save(string.Join('\n', rows), "bare"), new() { Axes = "range,channel,iq" });

        Assert.All(Window.Zip(named.ReadLook(0).Samples()), pair => Assert.InRange((pair.First - pair.Second).Magnitude, 0, 1e-9));
        Assert.Contains(warning, Assert.Single(named.Warnings), StringComparison.Ordinal);
        Assert.Contains("may be magnitudes and phases", Assert.Single(bare.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Magnitudes_get_no_suggestion_and_a_warning_when_paired()
    {
        var path = Save(string.Join('\n', Window.Chunk(4).Select(cell => string.Join(',', cell.Select(z => Invariant($"{z.Magnitude:0.00}"))))));
        using var paired = RadarFile.Open(path, new() { Axes = "range,channel,iq" });

        Assert.Null(RadarFile.List(path).Arrays[0].SuggestedAxes);
        Assert.Contains("magnitudes", Assert.Single(paired.Warnings), StringComparison.Ordinal);
    }

    /// <summary>Strong, slow clutter is in order along the pulses; a channel may be dead, or be the reference of phase.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Samples_are_never_taken_for_coordinates(bool complex)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            var (pulses, cells) = (random.GetItems([3, 8, 16], 1)[0], random.GetItems([8, 30, 64], 1)[0]);
            var phases = Enumerable.Range(0, cells).Select(_ => 7 * random.NextDouble()).ToList();
            Complex Sample(int pulse, int cell) =>
                pulse == pulses - 1 && seed % 3 == 0 ? 0
                : Complex.FromPolarCoordinates(1000, (seed % 2 == 0 ? phases[cell] : 0) + (0.05 * pulse)) * Math.Cos(phases[cell] * 9) + new Complex(random.NextDouble(), pulse == 0 ? 0 : random.NextDouble());
            var rows = Enumerable.Range(0, pulses).Select(pulse => string.Join(',', Enumerable.Range(0, cells).Select(cell => Sample(pulse, cell))
                .Select(z => complex ? Invariant($"({z.Real:0.00},{z.Imaginary:0.00})") : Invariant($"{z.Real:0.00},{z.Imaginary:0.00}"))));

            Assert.Equal([pulses, complex ? cells : 2 * cells], RadarFile.List(Save(string.Join('\n', rows))).Arrays[0].Shape);
        }
    }

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static string Written(int cell, int channel) => Invariant($"{Window[(4 * cell) + channel].Real}{Window[(4 * cell) + channel].Imaginary:+0;-0}i");

    private static string Parts(int cell, int channel) => Invariant($"{Window[(4 * cell) + channel].Real},{Window[(4 * cell) + channel].Imaginary}");

    private static string Coordinate(string word, int cell) => word.Split('+')[0] switch
    {
        "range" => Invariant($"{150 + (7.5 * cell)}"),
        "falling" => Invariant($"{20 - cell}"),
        "time" => Invariant($"{cell + (0.3 * Math.Sin(cell)):0.0000}"),
        "azimuth" => Invariant($"{45 + Math.Sin(5 * cell):0.00}"),
        "north" => Invariant($"{(350 + (0.5 * cell)) % 360}"),
        "clock" => $"2024-03-01 12:00:{cell:00}",
        _ => "12.5",
    } + (word.Contains('+') ? "+0i" : "");

    private void Gives(string?[] lines, string? axes, string warning, string? reshape = null)
    {
        using var data = RadarFile.Open(Save(string.Join('\n', lines)), new() { Axes = axes, Reshape = reshape });

        Assert.Equal(4, data.Channels);
        Assert.Equal(Window, data.ReadLook(0).Samples());
        Assert.Contains(warning, string.Join(' ', data.Warnings), StringComparison.Ordinal);
    }
}
