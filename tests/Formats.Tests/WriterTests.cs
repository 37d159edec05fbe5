using System.Text;
using static RadarClutter.Formats.Tests.Fixtures;

namespace RadarClutter.Formats.Tests;

public class WriterTests : ScratchFolder
{
    private static readonly RangeProfile Look = new(Window, 4, firstCell: 7);

    [Fact]
    public void A_written_profile_reads_back()
    {
        var path = Save("old");
        NpyFile.Write(path, Look);

        Assert.Equal(Window, Read(path));
    }

    [Fact]
    public void A_written_cube_reads_back()
    {
        var (path, reversed) = (Save("old"), Enumerable.Reverse(Window).ToArray());
        NpyFile.Write(path, [Look, new(reversed, 4)], 2);

        Assert.Equal([.. Window, .. reversed], Read(path, new() { Axes = "look,channel,range" }));
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(3, 4)]
    [InlineData(2, 8)]
    public void A_failed_write_leaves_the_old_file_and_nothing_else(int announced, int channels)
    {
        var path = Save("old");

        Assert.Throws<ArgumentException>(() => NpyFile.Write(path, [Look, new(Window, channels)], announced));

        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFileSystemEntries(Folder));
    }

    [Fact]
    public void An_unwritable_place_is_a_fault_of_the_file()
    {
        Assert.Throws<RadarFileException>(() => WholeFile.WriteText(Path.Join(Folder, "gone", "map.json"), "{}"));
        Assert.Throws<RadarFileException>(() => WholeFile.WriteText(Folder, "{}"));
    }

    [SkippableFact]
    public void A_symbolic_link_is_written_through()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making links needs a privilege.");
        var target = Save("old");
        var link = File.CreateSymbolicLink(Path.Join(Folder, "link"), target).FullName;

        WholeFile.WriteText(link, "new");

        Assert.Equal("new", File.ReadAllText(target));
    }
}
