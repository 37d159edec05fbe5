using System.IO.Compression;

namespace RadarClutter.Formats;

/// <summary>Unpacks a gzip file, of one member or several, into memory.</summary>
internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "the end of the file"u8;

    public static bool Matches(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, 8, < 0x20, ..];

    /// <summary>
    /// The inflater ends without a word where a file is cut short. So one more member is put behind the file, and only if that comes
    /// out were all before it whole.
    /// </summary>
    public static Bytes Unpack(Bytes file)
    {
        var packed = new MemoryStream(ReadLimits.CheckWhole(file.Length) + 64);
        file.AsStream(0, file.Length).CopyTo(packed);
        using (var mark = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            mark.Write(EndMark);
        }

        packed.Position = 0;
        using var inflater = new GZipStream(packed, CompressionMode.Decompress);
        try
        {
            var whole = PagedBytes.Read(inflater, length => ReadLimits.CheckInflation(file.Length, ReadLimits.CheckWhole(length)));
            var length = whole.Length - EndMark.Length;
            return length >= 0 && EndMark.SequenceEqual(whole.Read(length, EndMark.Length)) ? whole.Part(0, length) : throw new InvalidDataException();
        }
        catch (InvalidDataException error)
        {
            throw new RadarFileException("The gzip data is truncated or damaged, or other bytes follow it. Copy it again, or unpack what there is with gzip -dc.", error);
        }
    }
}
