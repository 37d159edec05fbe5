namespace RadarClutter.Formats;

/// <summary>
/// Keeps the unpacked chunks that were used last. It grows whenever a chunk that it dropped is wanted again, so that a file
/// whose chunks run across many looks is not unpacked over and over. For one thread.
/// </summary>
internal sealed class ChunkCache(int chunkBytes, Func<long, byte[]?> unpack)
{
    private const int FirstBytes = 32 << 20;

    private readonly Dictionary<long, LinkedListNode<Kept>?> seen = [];
    private readonly LinkedList<Kept> kept = [];
    private long room = Math.Max(2, FirstBytes / chunkBytes);

    /// <summary>The chunk's bytes, or null if it was never written.</summary>
    public byte[]? Find(long key)
    {
        if (seen.TryGetValue(key, out var node) && node is not null)
        {
            kept.Remove(node);
        }
        else if (unpack(key) is { } bytes)
        {
            room += seen.ContainsKey(key) && (room + 1) * chunkBytes <= ReadLimits.WholeBytes ? 1 : 0;
            seen[key] = node = new(new(key, bytes));
            if (kept.Count >= room)
            {
                seen[kept.First!.Value.Key] = null;
                kept.RemoveFirst();
            }
        }
        else
        {
            return null;
        }

        kept.AddLast(node);
        return node.Value.Bytes;
    }

    private sealed record Kept(long Key, byte[] Bytes);
}
