using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace RadarClutter.Formats;

/// <summary>Tells text from binary data, and decodes it by what its bytes show.</summary>
internal static class TextDecoding
{
    private const int BlockLength = 1 << 14;

    public static bool IsText(byte[] head)
    {
        foreach (var character in Decode(head))
        {
            if (character is < ' ' and not ('\t' or '\n' or '\r' or '\f' or '\x1A'))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the start is so plainly written numbers that it cannot be raw samples.</summary>
    public static bool IsMostlyDigits(byte[] head) => head.Length >= 64 && IsText(head) && Decode(head) is var text && 2 * text.Count(char.IsAsciiDigit) > text.Length;

    public static string Decode(Bytes file) => Decode(file.Read(0, CheckedLength(file))).TrimEnd('\x1A');

    public static string Decode(ReadOnlySpan<byte> bytes) => (Marked(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1)).GetString(bytes).TrimStart('\uFEFF');

    /// <summary>Numbers are the same in every legacy code page, so Latin-1 stands for all of them.</summary>
    public static Encoding EncodingOf(Bytes file) => Marked(file.Read(0, Math.Min(CheckedLength(file), BlockLength))) ?? (IsUtf8(file) ? Encoding.UTF8 : Encoding.Latin1);

    private static long CheckedLength(Bytes file) =>
        file.Length <= ReadLimits.TextBytes
            ? file.Length
            : throw new RadarFileException($"The text has {file.Length} bytes, and the limit is {ReadLimits.TextBytes >> 20} MiB. Save the data as .npy.");

    private static Encoding? Marked(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [> 0 and < 127, 0, > 0 and < 127, 0, ..] when MostlyAscii(bytes, 1) => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0 and < 127, 0, > 0 and < 127, ..] when MostlyAscii(bytes, 0) => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ => null,
    };

    private static bool IsUtf8(Bytes file)
    {
        var (bytes, characters) = (new byte[BlockLength], new char[BlockLength]);
        for (long start = 0; start < file.Length;)
        {
            var block = bytes.AsSpan(0, (int)Math.Min(BlockLength, file.Length - start));
            file.Read(start, block);
            if (Utf8.ToUtf16(block, characters, out var read, out _, replaceInvalidSequences: false, start + block.Length == file.Length) == OperationStatus.InvalidData)
            {
                return false;
            }

            start += read;
        }

        return true;
    }

    /// <summary>Whether most high bytes are zero, which sets UTF-16 numbers apart from 16-bit samples.</summary>
    private static bool MostlyAscii(ReadOnlySpan<byte> bytes, int highByte)
    {
        var balance = 0;
        for (var i = highByte; i < bytes.Length; i += 2)
        {
            balance += bytes[i] == 0 ? 1 : -1;
        }

        return balance > 0;
    }
}
