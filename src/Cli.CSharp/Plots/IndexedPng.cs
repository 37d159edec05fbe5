using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using OxyPlot;

namespace RadarClutter.Cli;

/// <summary>A compressed PNG with a palette. OxyPlot's own encoder stores four uncompressed bytes a pixel, which makes an SVG of megabytes.</summary>
internal static class IndexedPng
{
    /// <param name="lines">From the top; each byte is an index into the palette.</param>
    /// <param name="palette">At most 256 colours.</param>
    public static byte[] Encode(byte[][] lines, OxyColor[] palette)
    {
        const byte BitDepth = 8, Indexed = 3, NoFilter = 0;
        using var pixels = new MemoryStream();
        using (var deflated = new ZLibStream(pixels, CompressionLevel.SmallestSize, leaveOpen: true))
        {
            foreach (var line in lines)
            {
                deflated.WriteByte(NoFilter);
                deflated.Write(line);
            }
        }

        return
        [
            0x89, .. "PNG\r\n\u001A\n"u8,
            .. Chunk([.. "IHDR"u8, .. BigEndian((uint)lines[0].Length), .. BigEndian((uint)lines.Length), BitDepth, Indexed, 0, 0, 0]),
            .. Chunk([.. "PLTE"u8, .. palette.SelectMany(colour => new[] { colour.R, colour.G, colour.B })]),
            .. Chunk([.. "IDAT"u8, .. pixels.ToArray()]),
            .. Chunk([.. "IEND"u8]),
        ];
    }

    private static byte[] Chunk(byte[] typeAndData) =>
        [.. BigEndian((uint)typeAndData.Length - 4), .. typeAndData, .. BigEndian(Crc32.HashToUInt32(typeAndData))];

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
