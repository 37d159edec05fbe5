using System.Buffers.Binary;

namespace RadarClutter.Formats;

/// <summary>
/// Decodes szip: the adaptive Rice code of CCSDS 121.0-B, "Lossless Data Compression". A line of samples is cut into blocks, and
/// each block names the code that it is in.
/// </summary>
internal sealed class Szip(BitReader bits, int sampleBits, int blockLength, bool predicted)
{
    private const int BigEndianOption = 16;
    private const int PredictionOption = 32;

    /// <summary>A run of zero blocks ends with its segment of this many blocks.</summary>
    private const int SegmentBlocks = 64;

    private readonly int codeBits = sampleBits > 16 ? 5 : sampleBits > 8 ? 4 : 3;

    public static byte[] Decode(byte[] packed, long[] values, int most)
    {
        var (options, block, pixelBits, pixels) = (values[0], (int)values[1], (int)values[2], (int)values[3]);
        var length = BinaryPrimitives.ReadInt32LittleEndian(packed);
        if (length > most || block is < 2 or > 64 || pixels is < 1 or > 4096 || pixelBits is not (> 0 and <= 32 or 64))
        {
            throw new InvalidDataException();
        }

        // Words of 32 and 64 bits are coded as planes of bytes.
        var planar = pixelBits is 32 or 64;
        var decoder = new Szip(new(packed, 4), planar ? 8 : pixelBits, block, (options & PredictionOption) != 0);
        var size = planar || pixelBits <= 8 ? 1 : pixelBits <= 16 ? 2 : 4;
        var (bytes, line) = (new byte[length], new long[(pixels + block - 1) / block * block]);
        for (var start = 0; start < length / size; start += pixels)
        {
            var count = Math.Min(pixels, (length / size) - start);
            decoder.ReadLine(line, count);
            for (var i = 0; i < count; i++)
            {
                BitReader.Store((ulong)line[i], bytes.AsSpan((start + i) * size, size), (options & BigEndianOption) != 0);
            }
        }

        return planar ? FilterPipeline.Unshuffle(bytes, pixelBits / 8) : bytes;
    }

    private void ReadLine(Span<long> line, int count)
    {
        line.Clear();
        for (var start = 0; start < count;)
        {
            start += blockLength * ReadBlocks(line, start);
        }

        // Differences alternate in sign while both signs are possible, and then go on to the side that has room.
        var top = (1L << sampleBits) - 1;
        for (var i = 1; predicted && i < count; i++)
        {
            var (before, code) = (line[i - 1], line[i]);
            line[i] = code <= 2 * Math.Min(before, top - before) ? before + (code % 2 == 0 ? code / 2 : -(code + 1) / 2) : before <= top - before ? code : top - code;
        }
    }

    /// <summary>Reads a block, or a run of zero blocks, and gives their number.</summary>
    private int ReadBlocks(Span<long> line, int start)
    {
        var block = line.Slice(start, blockLength);
        var code = (int)bits.Read(codeBits);
        var (plain, paired) = (code == (1 << codeBits) - 1, code == 0 && bits.Read(1) == 1);
        if (predicted && start == 0)
        {
            block[0] = (long)bits.Read(sampleBits);
            block = block[1..];
        }

        if (paired)
        {
            ReadPairs(block);
        }
        else if (code == 0)
        {
            var run = (int)Math.Min(bits.ReadUnary() + 1, line.Length + 5);
            return run < 5 ? run : run > 5 ? run - 1 : SegmentBlocks - (start / blockLength % SegmentBlocks);
        }
        else
        {
            for (var i = 0; !plain && i < block.Length; i++)
            {
                block[i] = bits.ReadUnary() << (code - 1);
            }

            foreach (ref var value in block)
            {
                value += (long)bits.Read(plain ? sampleBits : code - 1);
            }
        }

        return 1;
    }

    /// <summary>Each pair (a, b) is one number: b plus the (a + b)-th triangular number. A reference sample stands in for the first a.</summary>
    private void ReadPairs(Span<long> block)
    {
        for (var i = 1 - (block.Length % 2); i < block.Length; i += 2)
        {
            var (second, sum) = (bits.ReadUnary(), 0L);
            while (second > sum)
            {
                second -= ++sum;
            }

            block[i] = second;
            if (i > 0)
            {
                block[i - 1] = sum - second;
            }
        }
    }
}
