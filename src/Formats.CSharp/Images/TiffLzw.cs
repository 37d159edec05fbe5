namespace RadarClutter.Formats;

/// <summary>TIFF's LZW, after section 13 of "TIFF Revision 6.0". Each code stands for a run of the output so far.</summary>
internal static class TiffLzw
{
    private const int Clear = 256, End = 257, First = 258, Codes = 1 << 12;

    public static byte[] Unpack(ReadOnlySpan<byte> stored, int length)
    {
        // A code's run starts where an earlier code's did, and takes in the first byte of the next one's.
        var (bytes, starts) = (new byte[length], new int[Codes + 1]);
        var (written, next, read, bits, held) = (0, First, 0, 0, 0);
        while (written < length)
        {
            var width = next < 512 ? 9 : next < 1024 ? 10 : next < 2048 ? 11 : 12;
            for (; held < width; held += 8)
            {
                bits = (bits << 8) | (read < stored.Length ? stored[read++] : throw Damaged());
            }

            held -= width;
            var code = (bits >> held) & ((1 << width) - 1);
            if (code == Clear)
            {
                next = First;
                continue;
            }

            starts[next] = code != End && code < next ? written : throw Damaged();
            next = Math.Min(next + 1, Codes);
            if (code < Clear)
            {
                bytes[written++] = (byte)code;
                continue;
            }

            for (var (from, last) = (starts[code], starts[code + 1]); from <= last && written < length;)
            {
                bytes[written++] = bytes[from++];
            }
        }

        return bytes;
    }

    private static RadarFileException Damaged() => new("The compressed data is damaged. Copy or save the file again.");
}
