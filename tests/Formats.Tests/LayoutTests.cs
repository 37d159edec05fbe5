using System.Numerics;
using PureHDF;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

public class LayoutTests : ScratchFolder
{
    [Fact]
    public void Any_order_naming_and_slice_gives_the_elements_that_plain_indexing_gives()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var shape = random.GetItems([1, 2, 3, 5], random.Next(1, 5));
            shape[random.Next(shape.Length)] = random.GetItems([4, 7, 700, seed % 30 == 0 ? 9000 : 40], 1)[0];
            var roles = random.GetItems(["channel", "look"], shape.Length);
            roles[random.Next(shape.Length)] = "range";
            var fortran = random.Next(2) == 0;
            var cuts = shape.Select((size, axis) => RandomCut(random, size, roles[axis] == "range")).ToArray();

            // The offsets that the axes of one name reach together, the last axis fastest.
            IEnumerable<int> Offsets(string role, Func<int, int> stride) =>
                Enumerable.Range(0, shape.Length).Where(axis => roles[axis] == role)
                    .Aggregate((IEnumerable<int>)[0], (sums, axis) => sums.SelectMany(sum => cuts[axis].Indices.Select(index => sum + (index * stride(axis)))));
            int Stored(int axis) => (fortran ? shape[..axis] : shape[(axis + 1)..]).Aggregate(1, (a, b) => a * b);
            int AmongLooks(int axis) => shape.Where((_, later) => later > axis && roles[later] == "look").Aggregate(1, (a, b) => a * b);
            var expected =
                from look in Offsets("look", Stored)
                from cell in Offsets("range", Stored)
                from channel in Offsets("channel", Stored)
                select new Complex(look + cell + channel, -(look + cell + channel));

            using var data = RadarFile.Open(Counting(fortran, shape), new() { Axes = string.Join(',', roles), Slice = string.Join(',', cuts.Select(cut => cut.Text)) });

            Assert.True(expected.SequenceEqual(data.Looks.SelectMany(Fixtures.Samples)), $"Seed {seed}");
            Assert.Equal(Offsets("look", AmongLooks), Enumerable.Range(0, data.LookCount).Select(data.LookNumber));
            Assert.Equal(Offsets("range", _ => 1).First(), data.ReadLook(0).Cells.Start);
        }
    }

    [Fact]
    public void Interleaved_looks_beyond_one_batch_are_read_right_in_any_order()
    {
        using var data = RadarFile.Open(Counting(fortran: false, 2, 1024, 2050), new() { Axes = "channel,range,look" });

        Assert.All([2049, 2048, 2047, 0], look => Assert.Equal((2047 * 2050) + look, data.ReadLook(look).Snapshot(1023)[1].Real));
    }

    [Fact]
    public void A_large_hdf5_dataset_is_read_right_across_its_slabs()
    {
        const int Looks = 4201;
        var numbers = new int[Looks * 4000];
        for (var k = 0; k < numbers.Length; k++)
        {
            numbers[k] = k;
        }

        var path = Path.Join(Folder, "large.h5");
        new H5File { ["z"] = new H5Dataset(numbers, fileDims: [Looks * 2, 2000], chunks: [3, 2000]) }.Write(path);
        using var data = RadarFile.Open(path, new() { Reshape = "-1,2,1000,2", Axes = "look,channel,range,iq" });

        Assert.All([523, 0, Looks - 1, 524], look => Assert.Equal(new Complex((4000 * look) + 3998, (4000 * look) + 3999), data.ReadLook(look).Snapshot(999)[1]));
    }

    [Theory]
    [InlineData("look,channel,range")]
    [InlineData("channel,range,look")]
    public void Threads_read_what_one_thread_reads(string axes)
    {
        using var data = RadarFile.Open(Counting(fortran: false, 40, 4, 40), new() { Axes = axes });

        var parallel = Enumerable.Range(0, 40).AsParallel().AsOrdered().Select(look => data.ReadLook(look).Samples()).ToList();

        Assert.Equal(data.Looks.Select(Fixtures.Samples), parallel);
    }

    [Theory]
    [InlineData(":,-5:", 35, 40)]
    [InlineData(":,:-38", 0, 2)]
    [InlineData("[:, 30:999]", 30, 40)]
    [InlineData("...,-99:3", 0, 3)]
    [InlineData("1:,7", 7, 8)]
    [InlineData("0", 0, 40)]
    public void Slices_follow_NumPy_and_keep_the_cell_numbers(string slice, int start, int end)
    {
        using var data = RadarFile.Open(PathOf("numpy-v1.npy"), new() { Axes = "Channel, RANGE", Slice = slice });

        Assert.Equal(new CellRange(start, end), data.Cells);
    }

    [Fact]
    public void More_channels_than_cells_is_refused_with_both_readings() =>
        Refused<ArgumentException>(PathOf("numpy-transposed.npy"), null, "range,channel for 4 channels x 40 cells", "channel,range for 40 channels x 4 cells");

    [Theory]
    [InlineData("chirp,range", null, null, "unknown name 'chirp'")]
    [InlineData("channel,look", null, null, "range exactly once")]
    [InlineData("look,channel,range", null, null, "3 names, and the shape is 4 x 40")]
    [InlineData("iq,range", null, null, "complex already")]
    [InlineData(null, "4", null, "takes nothing from axis 0")]
    [InlineData(null, ":,9:9", null, "takes nothing from axis 1")]
    [InlineData(null, ":,::2", null, "step of 2 along range")]
    [InlineData(null, ":,::0", null, "'::0'")]
    [InlineData(null, "a:b", null, "'a:b'")]
    [InlineData(null, ":,:,:", null, "3 parts")]
    [InlineData(null, null, "3,-1", "160 elements")]
    [InlineData(null, null, "8,20", "can only split axes")]
    [InlineData(null, null, "-1,-1", "several sizes of -1")]
    [InlineData(null, null, "2,2,40", "axes need names")]
    public void A_wrong_option_is_named(string? axes, string? slice, string? reshape, string cause) =>
        Refused<ArgumentException>(PathOf("numpy-v1.npy"), new() { Axes = axes, Slice = slice, Reshape = reshape }, cause);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Some_cells_of_a_look_are_those_cells_of_the_whole(bool fortran)
    {
        using var data = RadarFile.Open(Counting(fortran, 5, 3, 30), new() { Axes = "look,channel,range", Slice = "1:,:,4:" });

        foreach (var (look, cells) in new (int, CellRange)[] { (0, new(4, 9)), (3, new(4, 9)), (3, new(29, 30)), (1, new(4, 30)) })
        {
            Assert.Equal(cells, data.ReadLook(look, cells).Cells);
            Assert.Equal(data.ReadLook(look).Samples()[(3 * (cells.Start - 4))..(3 * (cells.End - 4))], data.ReadLook(look, cells).Samples());
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => data.ReadLook(0, new(3, 9)));
    }

    [Fact]
    public void An_iq_axis_must_have_length_two() =>
        Refused<ArgumentException>(PathOf("numpy-iq-last.npy"), new() { Axes = "range,iq,channel" }, "its length is 4, not 2");

    private static (string Text, int[] Indices) RandomCut(Random random, int size, bool isRange)
    {
        var (first, step) = (random.Next(size), isRange ? 1 : random.GetItems([1, 2, -1, -3], 1)[0]);
        return random.Next(4) switch
        {
            0 => ($"{first - size}", [first]),
            1 => ($"{first}::{step}", [.. Enumerable.Range(0, size).Select(k => first + (k * step)).Where(index => index >= 0 && index < size)]),
            _ => (":", [.. Enumerable.Range(0, size)]),
        };
    }
}
