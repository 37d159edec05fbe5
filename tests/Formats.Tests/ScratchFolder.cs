using System.Runtime.InteropServices;
using System.Text;

namespace RadarClutter.Formats.Tests;

/// <summary>A base for tests that write files. Each test gets a folder of its own.</summary>
public abstract class ScratchFolder : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("formats-").FullName;

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static byte[] Npy(string header, ReadOnlySpan<byte> data = default) =>
        [0x93, .. "NUMPY"u8, 2, 0, .. BitConverter.GetBytes(header.Length), .. Encoding.ASCII.GetBytes(header), .. data];

    protected string Save(ReadOnlySpan<byte> content, string name = "data")
    {
        var path = Path.Join(Folder, name);
        File.WriteAllBytes(path, content);
        return path;
    }

    protected string Save(string text, string name = "data") => Save(Encoding.UTF8.GetBytes(text), name);

    /// <summary>An .npy file whose k-th stored element is k - ki.</summary>
    protected string Counting(bool fortran, params int[] shape)
    {
        var numbers = new float[2 * shape.Aggregate(1, (a, b) => a * b)];
        for (var k = 0; k < numbers.Length / 2; k++)
        {
            (numbers[2 * k], numbers[(2 * k) + 1]) = (k, -k);
        }

        return Save(Npy($"{{'descr': '<c8', 'fortran_order': {fortran}, 'shape': ({string.Join(',', shape)},)}}", MemoryMarshal.AsBytes(numbers.AsSpan())));
    }
}
