using System.Buffers;

namespace RadarClutter.Formats;

/// <summary>One field of each of some records, joined end to end.</summary>
internal sealed class FieldBytes(Bytes records, long count, long recordSize, long fieldOffset, long fieldSize) : Bytes(count * fieldSize)
{
    /// <summary>Short records are fetched this many bytes at a time, since a read for each would be slow.</summary>
    private const int BlockBytes = 1 << 16;

    protected override void Fill(long offset, Span<byte> into)
    {
        while (!into.IsEmpty)
        {
            var (record, inside) = Math.DivRem(offset, fieldSize);
            var fields = inside == 0 ? (int)Math.Min(into.Length / fieldSize, BlockBytes / recordSize) : 0;
            var length = (int)(fields > 1 ? fields * fieldSize : Math.Min(into.Length, fieldSize - inside));
            var start = (record * recordSize) + fieldOffset + inside;
            if (fields > 1)
            {
                Gather(start, fields, into);
            }
            else
            {
                records.Read(start, into[..length]);
            }

            offset += length;
            into = into[length..];
        }
    }

    private void Gather(long start, int fields, Span<byte> into)
    {
        var (block, step, size) = (ArrayPool<byte>.Shared.Rent(BlockBytes), (int)recordSize, (int)fieldSize);
        records.Read(start, block.AsSpan(0, ((fields - 1) * step) + size));
        for (var i = 0; i < fields; i++)
        {
            block.AsSpan(i * step, size).CopyTo(into[(i * size)..]);
        }

        ArrayPool<byte>.Shared.Return(block);
    }
}
