using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace RadarClutter.Formats;

/// <summary>Writes maps to a stream as they come, and keeps none of them.</summary>
internal interface IMapSink
{
    void Add(LookMap look);

    /// <summary>Called after the last look, of which at least one had a map.</summary>
    void Finish();
}

/// <summary>The map file: one JSON document, with a line for each look.</summary>
internal sealed class JsonSink(Stream stream) : IMapSink
{
    private readonly ArrayBufferWriter<byte> buffer = new();
    private bool started;

    public void Add(LookMap look)
    {
        stream.Write(started ? ",\n"u8 : Encoding.ASCII.GetBytes($"{{\"format\":\"{MapNames.Format}\",\"formatVersion\":{MapNames.Version},\"looks\":[\n"));
        started = true;
        buffer.ResetWrittenCount();
        MapJsonWriter.Write(buffer, look);
        stream.Write(buffer.WrittenSpan);
    }

    public void Finish() => stream.Write("\n]}\n"u8);
}

/// <summary>A row for each region, with the edge at its start, and its area if looks were joined. No field holds a user's text, or needs quotes.</summary>
internal sealed class RegionSink(Stream stream) : IMapSink
{
    private bool? hasAreas;

    public void Add(LookMap look)
    {
        for (var i = 0; i < look.Map?.Regions.Count; i++)
        {
            var (region, edge) = (look.Map.Regions[i], i > 0 ? look.Map.Edges[i - 1] : null);
            if (hasAreas is null)
            {
                hasAreas = region.Area is not null;
                Row($"look,region,start,end,powerDb,rank,noisePower,clutterEigenvalues,edgeSizeDb,edgeKind,edgeStrength", "area");
            }

            var eigenvalues = string.Join(' ', region.ClutterEigenvalues.Select(value => FormattableString.Invariant($"{value}")));
            var kind = edge is null ? "" : MapNames.Kinds[(int)edge.Kind];
            Row($"{look.Look},{i},{region.Cells.Start},{region.Cells.End},{region.PowerDb},{region.Rank},{region.NoisePower},{eigenvalues},{edge?.SizeDb},{kind},{edge?.Strength}", region.Area);
        }
    }

    public void Finish()
    {
    }

    private void Row(FormattableString fields, object? area) =>
        stream.Write(Encoding.ASCII.GetBytes(FormattableString.Invariant(fields) + (hasAreas == true ? $",{area}\n" : "\n")));
}

/// <summary>An .npy array of int32 with a row for each look. Its header is written again once the looks are counted.</summary>
internal sealed class LabelSink : IMapSink
{
    private const int Discrete = -1;
    private const int Blanked = -2;
    private const int Failed = -3;
    private const int InObject = -4;

    private readonly Stream stream;
    private int[] row = [];
    private int looks;
    private int written;

    public LabelSink(Stream stream)
    {
        this.stream = stream.CanSeek ? stream : throw new IOException("Labels cannot be written to a pipe. Name a file.");
        NpyFile.WriteHeader(stream, "i4", [0]);
    }

    public void Add(LookMap look)
    {
        if (look.Map is { } map)
        {
            row = row.Length == 0 ? new int[map.Cells.Length] : row;
            if (row.Length != map.Cells.Length)
            {
                throw new ArgumentException($"Look {look.Look} has {map.Cells.Length} cells, and those before it have {row.Length}. Labels need looks of one length.");
            }

            FillFailedLooks();
            Label(map);
            WriteRow();
        }

        looks++;
    }

    public void Finish()
    {
        FillFailedLooks();
        stream.Position = 0;
        NpyFile.WriteHeader(stream, "i4", looks == 1 ? [row.Length] : [looks, row.Length]);
    }

    private void Label(ClutterMap map)
    {
        var first = map.Cells.Start;
        for (var i = 0; i < map.Regions.Count; i++)
        {
            row.AsSpan(map.Regions[i].Cells.Start - first, map.Regions[i].Cells.Length).Fill(map.Regions[i].Area ?? i);
        }

        foreach (var found in map.Objects)
        {
            row.AsSpan(found.Cells.Start - first, found.Cells.Length).Fill(InObject);
        }

        foreach (var (cells, label) in new[] { (map.Discretes, Discrete), (map.BlankedCells, Blanked) })
        {
            foreach (var cell in cells)
            {
                row[cell - first] = label;
            }
        }
    }

    // The length of a failed look's row is only known once some look has a map.
    private void FillFailedLooks()
    {
        while (written < looks)
        {
            Array.Fill(row, Failed);
            WriteRow();
        }
    }

    private void WriteRow()
    {
        stream.Write(MemoryMarshal.AsBytes(row.AsSpan()));
        written++;
    }
}
