using System.Numerics;
using System.Runtime.InteropServices;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>The guesses at axes and at raw echoes.</summary>
public class SuggestionTests : ScratchFolder
{
    [Theory]
    [InlineData("look=5,pulse=32,antenna=4,range=64")]
    [InlineData("look=70,antenna=3,pulse=64,range=64")]
    [InlineData("pulse=128,antenna=16,range=48")]
    [InlineData("antenna=8,pulse=64,range=100")]
    [InlineData("look=100,pulse=32,range=64")]
    [InlineData("pulse=255,range=64")]
    public void A_room_gets_its_axes_raw_or_compressed(string layout)
    {
        var axes = layout.Split(',').Select(axis => axis.Split('=')).ToDictionary(axis => axis[0], axis => int.Parse(axis[1], System.Globalization.CultureInfo.InvariantCulture));

        Assert.All([true, false], raw =>
        {
            var options = RadarFile.Suggest(Room(axes, raw))[0].Options!;
            Assert.Equal((string.Join(',', axes.Keys), raw), (options.Axes, options.Compression is not null));
        });
    }

    [Theory]
    [InlineData("infineon-2rx.npy", "32 pulses x 2 antennas x 65 cells, 10 frames, after a range FFT of real samples")]
    [InlineData("acconeer-like.h5", "1 pulse x 1 antenna x 74 cells, 113 frames")]
    [InlineData("frames.h5", "8 channels x 128 cells, 3 looks")]
    [InlineData("folder", "8 channels x 128 cells, 3 looks")]
    [InlineData("envi.slc.hdr", "an image of 8 rows x 128 cells")]
    [InlineData("plain-fill.h5", "with its invalid samples blanked")]
    [InlineData("iq.wav", "How many of them make a pulse?")]
    public void A_file_gets_one_reading_or_one_question(string file, string description) =>
        Assert.Contains(description, Assert.Single(RadarFile.Suggest(PathOf($"misread/{file}"))).Description, StringComparison.Ordinal);

    [Fact]
    public void The_answer_to_the_question_leads_to_a_reading() =>
        Assert.Equal("16 channels x 128 cells, 1 look", RadarFile.Suggest(PathOf("misread/iq.wav"), new() { Reshape = "-1,128" })[0].Description);

    [SkippableTheory]
    [InlineData("english-bay.npy", "look,channel,range", false)]
    [InlineData("mmwave-range.npy", "pulse,antenna,range", false)]
    [InlineData("mmwave-raw.npy", "pulse,antenna,range,iq", true)]
    [InlineData("mstar-t72.npy", "azimuth,range", false)]
    [InlineData("uavsar-winnipeg.h5", "azimuth,range", false)]
    [InlineData("phase-one.mat", "channel,range", false)]
    [InlineData("mountain-top-stap3001.mat", "range,channel", false)]
    public void A_recording_gets_its_axes(string file, string axes, bool raw)
    {
        var options = RadarFile.Suggest(RecordingTests.Recording($"measured/{file}"))[0].Options!;

        Assert.Equal((axes, raw), (options.Axes, options.Compression is not null));
    }

    /// <summary>Six still points in noise, as beats or as the cells that they fill. The radar's phase wanders between frames.</summary>
    private string Room(Dictionary<string, int> axes, bool raw)
    {
        var (random, samples, names, sizes) = (new Random(1), axes["range"], axes.Keys.ToArray(), axes.Values.ToArray());
        var points = Enumerable.Range(0, 6).Select(_ => (Cell: 3 + (random.NextDouble() * samples / 2), Bearing: random.NextDouble(), Size: 1 + (9 * random.NextDouble()))).ToArray();
        var drift = Enumerable.Range(0, axes.GetValueOrDefault("look", 1)).Select(_ => 0.1 * random.NextDouble()).ToArray();
        var values = new Complex[sizes.Aggregate(1, (a, b) => a * b)];
        int Stride(string name) => names.Contains(name) ? sizes[(names.IndexOf(name) + 1)..].Aggregate(1, (a, b) => a * b) : values.Length;
        var (lookStride, antennaStride, antennas) = (Stride("look"), Stride("antenna"), axes.GetValueOrDefault("antenna", 1));
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            foreach (var (cell, bearing, size) in points)
            {
                var turns = drift[i / lookStride] + (bearing * (1 + (i / antennaStride % antennas))) + (raw ? cell * (i % samples) / samples : 0);
                values[i] += Complex.FromPolarCoordinates(raw ? size : 5 * size * Math.Exp(-Math.Pow((i % samples) - cell, 2)), 2 * Math.PI * turns);
            }
        }

        return Save(Npy($"{{'descr': '<c16', 'fortran_order': False, 'shape': ({string.Join(',', sizes)},)}}", MemoryMarshal.AsBytes(values.AsSpan())));
    }
}
