using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>Valid files, damaged at random with fixed seeds. CLUTTER_DAMAGE_TRIALS raises the number of trials a file.</summary>
public class DamageTests : ScratchFolder
{
    private const long MostBytesAllocated = 16 << 20;

    private static readonly int Trials = int.TryParse(Environment.GetEnvironmentVariable("CLUTTER_DAMAGE_TRIALS"), out var trials) ? trials : 100;

    public static TheoryData<string> OurFormats => [.. Forms.Select(form => form.File).Distinct().Where(file => File.Exists(PathOf(file)))];

    public static TheoryData<string> WithLengths =>
        ["numpy-v1.npy", "numpy-compressed.npz", "matlab-v4-big.mat", "scipy-v5.mat", "matlab-v7-int16.mat", "matlab-v7.3.mat", "h5py-cluttered.h5", "netcdf4.nc",
            "habit-classic.nc", "habit-numpy-spaces.txt.gz"];

    [Theory(Timeout = 600_000)]
    [MemberData(nameof(OurFormats))]
    public Task A_damaged_file_gives_a_value_or_our_own_error_in_little_memory(string file) => Task.Run(() =>
    {
        Array.ForEach(["pair.sigmf-meta", "pair.sigmf-data", "headers.dat", "habit-external.0", "habit-external.1"], beside => Save(File.ReadAllBytes(PathOf(beside)), beside));
        var options = Forms.First(form => form.File == file).Options;
        Survives(File.ReadAllBytes(PathOf(file)), file, path => Read(path, options));
    });

    [Theory(Timeout = 600_000)]
    [InlineData("recordings/rows.tif")]
    [InlineData("recordings/bigtiff-tiles.tif")]
    [InlineData("recordings/lzw.tif")]
    [InlineData("recordings/deflate-planes.tif")]
    [InlineData("recordings/int24.wav")]
    [InlineData("recordings/float.wav")]
    [InlineData("recordings/a121.h5")]
    [InlineData("recordings/bil.hdr", "recordings/bil.img")]
    [InlineData("misread/gap.sigmf-meta", "misread/gap.sigmf-data", "-1,8,128")]
    [InlineData("misread/nested/day2/index.h5", "misread/nested/day2/data.h5")]
    public Task So_does_a_damaged_image_or_recording(string file, string? beside = null, string? shape = null) => Task.Run(() =>
    {
        Save(beside is null ? [] : File.ReadAllBytes(PathOf(beside)), Path.GetFileName(beside ?? file));
        Survives(File.ReadAllBytes(PathOf(file)), Path.GetFileName(file), path => Read(path, new() { Shape = shape, Axes = shape is null ? null : "look,channel,range" }));
    });

    [Theory(Timeout = 600_000)]
    [InlineData("sdk.cfg", "dca-2lane.bin")]
    [InlineData("studio.json", "dca-2lane.bin")]
    [InlineData("infineon.json", "RadarIfxAvian_00/radar.npy")]
    [InlineData("radar.json", "RadarIfxAvian_00/radar.npy", "look,antenna,pulse,range")]
    public Task So_do_damaged_settings(string file, string recording, string? axes = null) => Task.Run(() =>
    {
        var content = File.ReadAllBytes(PathOf($"misread/{recording}"));
        var data = Save(content.AsSpan(0, recording.EndsWith(".bin", StringComparison.Ordinal) ? 1536 : content.Length));
        Survives(File.ReadAllBytes(PathOf($"settings/{file}")), file, path => Read(data, new() { Radar = RadarFile.ReadDescription(path), Axes = axes, Compression = RangeCompression.Fft() }));
    });

    [Fact(Timeout = 600_000)]
    public Task So_do_damaged_packets() => Task.Run(() =>
    {
        var options = new ReadOptions { Radar = RadarFile.ReadDescription(PathOf("settings/sdk.cfg")) };
        byte[] Packet(int i) => [.. BitConverter.GetBytes(i + 1), .. BitConverter.GetBytes(1456), .. BitConverter.GetBytes(1456L * i)[..6], .. new byte[1456]];
        Survives([.. Packet(0), .. Packet(1), .. Packet(3)], "adc_Raw_0.bin", path => Read(path, options));
    });

    [Theory]
    [MemberData(nameof(WithLengths))]
    public void A_file_that_lacks_its_end_is_called_truncated(string file)
    {
        var valid = File.ReadAllBytes(PathOf(file));

        Assert.All([valid.Length - 9, valid.Length * 2 / 3], length => Refused<RadarFileException>(Save(valid.AsSpan(0, length)), null, "truncated"));
    }

    [Theory]
    [InlineData("numpy-stored.npz", 600)]
    [InlineData("numpy-compressed.npz", 400)]
    [InlineData("matlab-v7-int16.mat", 500)]
    public void A_changed_bit_under_a_checksum_is_noticed(string file, int position)
    {
        var content = File.ReadAllBytes(PathOf(file));
        content[position] ^= 4;

        Refused<RadarFileException>(Save(content), null, "damaged");
    }

    [Fact]
    public void A_cube_that_is_cut_while_open_keeps_its_earlier_looks()
    {
        var path = Counting(fortran: false, 3, 2, 5);
        using var data = RadarFile.Open(path, new() { Axes = "look,channel,range" });
        using (var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
        {
            file.SetLength(file.Length - 1);
        }

        Assert.Contains("truncated", Assert.Throws<RadarFileException>(() => data.ReadLook(2)).Message, StringComparison.Ordinal);
        Assert.Equal(10, data.ReadLook(1).Snapshot(0)[0].Real);
    }

    /// <summary>Damage can change a name or a shape, so that the options no longer fit. That error names an option.</summary>
    private static bool IsOurs(Exception error) =>
        error is RadarFileException || (error.GetType() == typeof(ArgumentException) && error.Message.Contains("--", StringComparison.Ordinal));

    private void Survives(byte[] valid, string name, Action<string> read)
    {
        read(Save(valid, name));
        for (var seed = 0; seed < Trials; seed++)
        {
            var path = Save(Damage(valid, new(seed)), name);
            var before = GC.GetAllocatedBytesForCurrentThread();

            var error = Record.Exception(() => read(path));

            Assert.True(error is null || IsOurs(error), $"Seed {seed}: {error}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MostBytesAllocated, $"Seed {seed} took too much memory.");
        }
    }

    private static byte[] Damage(byte[] valid, Random random)
    {
        var content = valid.ToList();
        for (var faults = random.Next(1, 4); faults > 0 && content.Count > 8; faults--)
        {
            // Half of the faults fall near the start, where the headers are.
            var at = random.Next(random.Next(2) == 0 ? Math.Min(content.Count - 4, 260) : content.Count - 4);
            switch (random.Next(6))
            {
                case 0: content.RemoveRange(at, content.Count - at); break;
                case 1: content[at] ^= (byte)(1 << random.Next(8)); break;
                case 2: content[at] = random.GetItems("\0\n\"'(),;-+#0199eij {}[]"u8, 1)[0]; break;
                case 3: content.RemoveRange(at, random.Next(1, 5)); break;
                case 4: content.InsertRange(at, valid.Skip(random.Next(valid.Length)).Take(random.Next(1, 40))); break;
                default:
                    content.RemoveRange(at & ~3, 4);
                    content.InsertRange(at & ~3, BitConverter.GetBytes(random.GetItems([0, -1, int.MaxValue, int.MinValue, 1 << 28, 0x7F, 0x7F00], 1)[0]));
                    break;
            }
        }

        return [.. content];
    }
}
