using System.Buffers.Binary;

namespace RadarClutter.Formats;

/// <summary>A capture that keeps the card's packets. Each has 4 bytes of number, 4 of length, 6 that count the data before it, and its data.</summary>
internal static class DcaPackets
{
    private const int Header = 14, Data = 1456;

    public static bool Matches(Bytes file) =>
        file.Length >= (2 * Header) + Data && At(file, 0) is (Data, var first) && At(file, Header + Data) is ( > 0 and <= Data, var second) && first % Data == 0 && second % Data == 0 && first != second;

    /// <summary>The data in its order, with zeros for the packets that were lost. A packet that the file's end cuts is left out.</summary>
    public static Bytes Joined(Bytes file)
    {
        var packets = new List<(long Place, Segment Data)>();
        for (long at = 0; at + Header <= file.Length; at += Header + packets[^1].Data.Length)
        {
            var (length, place) = At(file, at);
            if (length is <= 0 or > Data || place > 2 * file.Length)
            {
                throw new RadarFileException($"The packet at byte {at} is damaged, or most packets before it are missing. Join a capture's parts in their order, or capture again.");
            }

            if (at + Header + length > file.Length)
            {
                break;
            }

            packets.Add((place, new(file, at + Header, length)));
        }

        var (segments, end, zeros) = (new List<Segment>(), 0L, new Zeros());
        foreach (var (place, data) in packets.OrderBy(packet => packet.Place))
        {
            if (place >= end)
            {
                segments.AddRange(place > end ? [new(zeros, 0, place - end), data] : [data]);
                end = place + data.Length;
            }
        }

        return new SegmentedBytes(segments);
    }

    private static (int Length, long Place) At(Bytes file, long at)
    {
        Span<byte> header = stackalloc byte[16];
        file.Read(at, header[..Header]);
        return (BinaryPrimitives.ReadInt32LittleEndian(header[4..]), BinaryPrimitives.ReadInt64LittleEndian(header[8..]));
    }

    private sealed class Zeros() : Bytes(long.MaxValue)
    {
        protected override void Fill(long offset, Span<byte> into) => into.Clear();
    }
}
