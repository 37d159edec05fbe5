using System.IO.Compression;

namespace RadarClutter.Formats;

/// <summary>
/// Lists the first image of a TIFF file. LibTiff.NET can read complex samples too, but it decodes whole strips where a tile of a
/// swath needs a few of their bytes, on one thread, and its handler of errors is one for the whole process.
/// </summary>
internal static class TiffReader
{
    private const int Plain = 1, Lzw = 5, Deflate = 8, OldDeflate = 32946;
    private const string Convert = "Convert it with gdal_translate -co COMPRESS=NONE.";

    public static bool Matches(ReadOnlySpan<byte> head) => head is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public static Container Read(Bytes file)
    {
        var tags = new TiffDirectory(file);
        var (rows, columns, bands) = (tags.Value(TiffTag.Length), tags.Value(TiffTag.Width), tags.Value(TiffTag.SamplesPerPixel, 1));
        var (element, apart) = (TypeOf(tags), bands > 1 && tags.Value(TiffTag.PlanarConfiguration, 1) == 2);
        long[] sizes = [apart ? bands : 1, rows, columns, apart ? 1 : bands];
        var bytes = ReadLimits.CountElements([.. sizes, element.Size]) > 0 ? Pixels(file, tags, sizes, element.Size) : throw TiffDirectory.Damaged("its image has no pixels");
        var (shape, axes) = bands == 1 ? (sizes[1..3], "azimuth,range") : apart ? (sizes[..3], "channel,azimuth,range") : (sizes[1..], "azimuth,range,channel");
        return new("TIFF", [element.Describe("", shape, columnMajor: false, () => bytes)[0] with
        {
            DeclaredAxes = element.IsComplex ? axes : null,
            Warnings = tags.Next?.Value(TiffTag.SubfileType, 0) is 0 or 2 ? ["The file holds several images, and only the first is read. Save each in a file of its own, or as bands."] : [],
        }]);
    }

    private static Element TypeOf(TiffDirectory tags)
    {
        var (format, bits) = (tags.Value(TiffTag.SampleFormat, 1), tags.Value(TiffTag.BitsPerSample, 1));
        var partBits = format is 5 or 6 ? bits / 2 : bits;
        var part = new NumberType(format switch { 1 => NumberKind.Unsigned, 2 or 5 => NumberKind.Signed, _ => NumberKind.Float }, (int)Math.Min(partBits / 8, 16), tags.BigEndian);
        return format is 1 or 2 or 3 or 5 or 6 && partBits % 8 == 0 && part.IsSupported
            ? Element.Of(part, format > 4)
            : throw new RadarFileException($"The TIFF image has samples of {bits} bits in format {format}, which are not I and Q. Use the radar's single-look complex product.");
    }

    /// <summary>The pixels in the order of <paramref name="sizes"/>: planes, rows, columns, and the bands of a pixel.</summary>
    private static Bytes Pixels(Bytes file, TiffDirectory tags, long[] sizes, long elementSize)
    {
        var (tiled, packing) = (tags.Has(TiffTag.TileOffsets), tags.Value(TiffTag.Compression, Plain));
        if (packing is not (Plain or Lzw or Deflate or OldDeflate) || (packing != Plain && tags.Value(TiffTag.Predictor, 1) != 1))
        {
            throw new RadarFileException($"The TIFF image has compression {packing} or a predictor, and only LZW and Deflate without one are read. {Convert}");
        }

        long[] block = [1, tiled ? tags.Value(TiffTag.TileLength) : Math.Min(tags.Value(TiffTag.RowsPerStrip, sizes[1]), sizes[1]), tiled ? tags.Value(TiffTag.TileWidth) : sizes[2], sizes[3]];
        var blockBytes = ReadLimits.CountElements([.. block, elementSize]) is > 0 and var product ? product : throw TiffDirectory.Damaged("its strips or tiles have no pixels");
        var (down, across) = (((sizes[1] - 1) / block[1]) + 1, ((sizes[2] - 1) / block[2]) + 1);
        var (starts, lengths) = (tags.Values(tiled ? TiffTag.TileOffsets : TiffTag.StripOffsets), tags.Values(tiled ? TiffTag.TileByteCounts : TiffTag.StripByteCounts));
        if (starts.Length != sizes[0] * down * across || lengths.Length != starts.Length)
        {
            throw TiffDirectory.Damaged($"it lists {starts.Length} strips or tiles, and its sizes call for {sizes[0] * down * across}");
        }

        // The last strip of a plane is short, but every tile is whole.
        long Filled(long index) => tiled ? blockBytes : blockBytes / block[1] * Math.Min(block[1], sizes[1] - (index % down * block[1]));
        for (var i = 0; i < starts.Length; i++)
        {
            file.Require(starts[i], packing != Plain || lengths[i] == 0 || lengths[i] >= Filled(i) ? lengths[i] : throw TiffDirectory.Damaged($"strip or tile {i} is shorter than its pixels"));
        }

        ReadLimits.CheckInflation(file.Length, ReadLimits.CountElements([starts.Length, blockBytes]));
        if (!tiled && packing == Plain && !lengths.Contains(0))
        {
            return new SegmentedBytes([.. starts.Select((start, i) => new Segment(file, start, Filled(i)))]);
        }

        var size = ReadLimits.CheckWhole(blockBytes);
        return new ChunkedBytes(sizes, block, elementSize, null, new(size, i => lengths[i] == 0 ? null : Unpacked(file.Read(starts[i], lengths[i]), packing, (int)Filled(i))));
    }

    private static byte[] Unpacked(byte[] stored, long packing, int length)
    {
        if (packing is Plain or Lzw)
        {
            return packing == Plain ? stored : TiffLzw.Unpack(stored, length);
        }

        using var inflated = new InflatedBytes(new ZLibStream(new MemoryStream(stored), CompressionMode.Decompress), length);
        var bytes = inflated.Read(0, length);
        inflated.ReadToEnd();
        return bytes;
    }
}
