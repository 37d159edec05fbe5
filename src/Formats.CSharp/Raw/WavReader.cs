using System.Buffers;
using System.Buffers.Binary;

namespace RadarClutter.Formats;

/// <summary>
/// Lists a WAV or RF64 file. The left and right channels of a stereo one are I and Q. NAudio reads these too, but only as a stream
/// for one thread, and it does not tell where the samples start.
/// </summary>
internal static class WavReader
{
    private const int Pcm = 1, Float = 3, Extensible = 0xFFFE;

    /// <summary>A sound file has a handful of chunks before its samples.</summary>
    private const int MostChunks = 1000;

    public static bool Matches(ReadOnlySpan<byte> head) =>
        head.Length > 12 && head[8..].StartsWith("WAVE"u8) && (head.StartsWith("RIFF"u8) || head.StartsWith("RF64"u8) || head.StartsWith("BW64"u8));

    public static Container Read(Bytes file, ReadOptions options)
    {
        var (format, start, length) = Chunks(file);
        int Field(int at) => BinaryPrimitives.ReadUInt16LittleEndian(format.AsSpan(at));
        var (tag, channels, block, bits) = (Field(0) == Extensible && format.Length >= 26 ? Field(24) : Field(0), Field(2), Field(12), Field(14));
        var size = (bits + 7) / 8;
        if (channels == 0 || block != channels * size || (tag, size) is not ((Pcm, >= 1 and <= 4) or (Float, 4 or 8)))
        {
            throw new RadarFileException(
                $"The WAV file is compressed or its header is damaged: it has format {tag}, with {channels} channels of {bits} bits in {block} bytes. Save it as PCM or floats.");
        }

        (NumberType Part, bool Complex) type = (new(tag == Float ? NumberKind.Float : size == 1 ? NumberKind.OffsetBinary : NumberKind.Signed, size, BigEndian: false), channels == 2);
        if (options.DataType is not null && RawReader.ParseType(options.DataType) != type)
        {
            throw new ArgumentException($"This is a WAV file, whose header gives the type: {type.Part.Name(type.Complex)}. Leave --dtype out.");
        }

        var samples = length is { } known ? file.Part(start, known) : file.Part(start, (file.Length - start) / block * block);
        var array = RawReader.Describe(samples, 0, type, options.Shape is not null ? Sizes.Parse("--shape", options.Shape) : channels > 2 ? [-1, channels] : [-1]);
        return new("WAV", [array with
        {
            Open = size == 3 ? () => new ThreeByteNumbers(samples) : array.Open,
            DeclaredAxes = channels == 2 && options.Shape is null ? "range" : null,
            Warnings = length is null ? [.. array.Warnings, "The WAV header gives no length, as when a recorder is stopped early. The samples are read to the end of the file."] : array.Warnings,
        }]);
    }

    /// <summary>The format chunk, and where the samples lie. A recorder fills in their length last, so it may be missing.</summary>
    private static (byte[] Format, long Start, long? Length) Chunks(Bytes file)
    {
        var (format, longLength, at) = (Array.Empty<byte>(), (long?)null, 12L);
        for (var i = 0; i < MostChunks; i++)
        {
            var header = file.Read(at, 8).AsSpan();
            var length = BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
            if (header.StartsWith("data"u8) && format.Length >= 16)
            {
                return (format, at + 8, length == uint.MaxValue ? longLength : length == 0 ? null : length);
            }

            format = header.StartsWith("fmt "u8) ? file.Read(at + 8, Math.Min(length, 40)) : format;
            longLength = header.StartsWith("ds64"u8) && BinaryPrimitives.ReadInt64LittleEndian(file.Read(at + 16, 8)) is > 0 and var given ? given : longLength;
            at += 8L + length + (length & 1);
        }

        throw new RadarFileException("The WAV header is damaged: it leads to no samples. Copy or save the file again.");
    }

    private sealed class ThreeByteNumbers(Bytes bytes) : Numbers
    {
        public override void Read(long first, Span<double> into)
        {
            var buffer = ArrayPool<byte>.Shared.Rent(3 * into.Length);
            bytes.Read(3 * first, buffer.AsSpan(0, 3 * into.Length));
            for (var i = 0; i < into.Length; i++)
            {
                into[i] = buffer[3 * i] | (buffer[(3 * i) + 1] << 8) | ((sbyte)buffer[(3 * i) + 2] << 16);
            }

            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}
