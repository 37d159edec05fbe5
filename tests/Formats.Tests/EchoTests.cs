using System.Numerics;
using System.Runtime.InteropServices;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

/// <summary>Dwells, blanking and range compression, as steps of reading.</summary>
public class EchoTests : ScratchFolder
{
    [Theory]
    [InlineData(false, null, "2,3,2,9", "look,channel,channel,range", "channel,channel,range", new[] { 6, 2, 9 })]
    [InlineData(true, null, "2,9,4,3", "channel,range,look,channel", "channel,range,channel", new[] { 2, 9, 12 })]
    [InlineData(false, "::-1", "4,3,9", "look,channel,range", "channel,range", new[] { 12, 9 })]
    public void Dwells_are_a_split_of_the_long_channel_axis(bool fortran, string? slice, string reshape, string split, string axes, int[] shape)
    {
        var path = Counting(fortran, shape);

        Assert.Equal(
            Read(path, new() { Reshape = reshape, Axes = split, Slice = slice is null ? null : "::-1,::-1" }),
            Read(path, new() { Axes = axes, Dwell = 3, Slice = slice }));
    }

    [Fact]
    public void A_remainder_of_pulses_is_dropped_with_a_warning()
    {
        using var data = RadarFile.Open(Counting(fortran: false, 50, 9), new() { Dwell = 16 });

        Assert.Equal("16 channels x 9 cells, 3 looks", data.Description);
        Assert.Equal(47 * 9, data.ReadLook(2).Snapshot(0)[15].Real);
        Assert.Contains("remainder of 2", Assert.Single(data.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, "from 1 to 6")]
    [InlineData(7, "from 1 to 6")]
    [InlineData(3, "--reshape")]
    public void A_dwell_that_does_not_fit_or_is_ambiguous_is_refused(int pulses, string remedy) =>
        Refused<ArgumentException>(Counting(fortran: false, 6, 5, 9), new() { Axes = "channel,channel,range", Dwell = pulses }, remedy);

    [Fact]
    public void Part_of_a_compressed_look_is_cut_after_compression()
    {
        Complex[] replica = [1, Complex.ImaginaryOne, -2];
        using var data = RadarFile.Open(PathOf("numpy-v1.npy"), new() { Slice = ":,5:", Compression = RangeCompression.MatchedFilter(replica) });

        Assert.Equal(new CellRange(5, 38), data.Cells);
        Assert.Equal(Window[(4 * 37) + 1] - (Complex.ImaginaryOne * Window[(4 * 38) + 1]) - (2 * Window[(4 * 39) + 1]), data.ReadLook(0, new(36, 38)).Snapshot(37)[1]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2048)]
    public void A_real_beat_signal_gives_half_the_cells_and_loses_its_offset(int offset)
    {
        var beats = Enumerable.Range(0, 4 * 64).Select(k => (short)Math.Round(offset + (500 * Math.Cos(2 * Math.PI * 9 * k / 64)))).ToArray();
        var path = Save(Npy("{'descr': '<i2', 'fortran_order': False, 'shape': (4, 64)}", MemoryMarshal.AsBytes(beats.AsSpan())));

        var cells = Read(path, new() { Compression = RangeCompression.Fft(Taper.Rectangular) });

        Assert.Equal(4 * 33, cells.Length);
        Assert.All(cells.Index(), cell => Assert.InRange((cell.Item - (cell.Index / 4 == 9 ? 500 * 32 : 0)).Magnitude, 0, 32));
    }

    [Fact]
    public void Masked_cells_are_blanked_on_request() =>
        Assert.Equal([new(1, 2), 0, 0, 0], Read(PathOf("netcdf4.nc"), new() { Variable = "gaps", Axes = "range,iq", BlankInvalid = true }));
}
