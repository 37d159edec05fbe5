namespace RadarClutter.Formats;

/// <summary>A run of some bytes.</summary>
internal sealed record Segment(Bytes Source, long Start, long Length);

/// <summary>Parts of files joined end to end, such as the samples between the headers of a SigMF dataset's captures. It does not own the files.</summary>
internal sealed class SegmentedBytes : Bytes
{
    private readonly List<Segment> segments;
    private readonly List<long> starts = [0];

    public SegmentedBytes(List<Segment> segments)
        : base(LengthOf(segments))
    {
        this.segments = segments.FindAll(segment => segment.Length > 0);
        this.segments.ForEach(segment => starts.Add(starts[^1] + segment.Length));
    }

    protected override void Fill(long offset, Span<byte> into)
    {
        var found = starts.BinarySearch(offset);
        for (var part = found >= 0 ? found : ~found - 1; !into.IsEmpty; part++)
        {
            var count = (int)Math.Min(into.Length, starts[part + 1] - offset);
            segments[part].Source.Read(segments[part].Start + offset - starts[part], into[..count]);
            offset += count;
            into = into[count..];
        }
    }

    private static long LengthOf(List<Segment> segments)
    {
        long length = 0;
        foreach (var segment in segments)
        {
            segment.Source.Require(segment.Start, segment.Length);
            length += segment.Length;
        }

        return length;
    }
}
