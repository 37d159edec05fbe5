using System.Runtime.InteropServices;

namespace RadarClutter.Formats;

/// <summary>A list that is never copied as it grows, and takes no memory for long runs of zero bytes.</summary>
internal sealed class Paged<T>
    where T : unmanaged
{
    private const int PageBits = 12;
    private const int InPage = (1 << PageBits) - 1;

    private readonly List<T[]?> pages = [];

    public int Count { get; private set; }

    public T this[int index] => pages[index >> PageBits] is { } page ? page[index & InPage] : default;

    public void Add(T value)
    {
        if ((Count & InPage) == 0)
        {
            pages.Add(null);
        }

        if (MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)).ContainsAnyExcept((byte)0))
        {
            (pages[^1] ??= new T[InPage + 1])[Count & InPage] = value;
        }

        Count++;
    }
}
