namespace RadarClutter.Formats;

/// <summary>Parts of a file joined end to end, such as the samples between the headers of a SigMF dataset's captures.</summary>
/// <param name="file">The whole file.</param>
/// <param name="starts">Where each part starts in the joined bytes, rising from 0.</param>
/// <param name="skipped">For each part, how much later it starts in the file.</param>
/// <param name="length">The length of the joined bytes.</param>
internal sealed class SegmentedBytes(Bytes file, List<long> starts, List<long> skipped, long length) : Bytes(length)
{
    protected override void Fill(long offset, Span<byte> into)
    {
        var found = starts.BinarySearch(offset);
        for (var part = found >= 0 ? found : ~found - 1; !into.IsEmpty; part++)
        {
            var count = (int)Math.Min(into.Length, (part + 1 < starts.Count ? starts[part + 1] : Length) - offset);
            file.Read(offset + skipped[part], into[..count]);
            offset += count;
            into = into[count..];
        }
    }
}
