using System.Formats.Tar;

namespace RadarClutter.Formats;

/// <summary>Lists a SigMF archive: a tar file of recordings, whose samples are read where they lie.</summary>
internal static class SigMfArchive
{
    public static bool Matches(ReadOnlySpan<byte> head) => head.Length > 262 && head[257..].StartsWith("ustar"u8);

    public static Container Read(Bytes file, ReadOptions options)
    {
        var members = Members(file);
        var names = members.Keys.Where(name => name.EndsWith(SigMfReader.MetadataExtension, StringComparison.Ordinal) && !Path.GetFileName(name).StartsWith("._", StringComparison.Ordinal)).ToList();
        StoredArray Recording(string metadata)
        {
            var stem = metadata[..^SigMfReader.MetadataExtension.Length];
            Bytes Open(string? dataset) =>
                members.GetValueOrDefault(dataset is null ? stem + SigMfReader.DataExtension : stem[..(stem.LastIndexOf('/') + 1)] + dataset)
                ?? throw new RadarFileException($"The archive holds no samples for {Wording.Quote(metadata)}. Pack it again with its data file.");
            return SigMfReader.Describe(members[metadata], options, Open) with { Name = names.Count > 1 ? stem : "" };
        }

        return names.Count > 0
            ? new("SigMF archive", names.ConvertAll(Recording))
            : throw new RadarFileException("This tar archive holds no SigMF recording. Unpack it with tar -xf.");
    }

    private static Dictionary<string, Bytes> Members(Bytes file)
    {
        var members = new Dictionary<string, Bytes>();
        using var stream = file.AsStream(0, file.Length);
        using var archive = new TarReader(stream);
        try
        {
            while (archive.GetNextEntry() is { } entry)
            {
                ReadLimits.CheckArrays(members.Count);
                members[entry.Name] = file.Part(Math.Max(0, entry.DataOffset), entry.Length);
            }
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or FormatException or OverflowException or ArgumentException or InvalidOperationException or NotSupportedException)
        {
            throw new RadarFileException("The tar archive is truncated or damaged, or holds sparse files. Copy it again, or unpack it with tar -xf.", error);
        }

        return members;
    }
}
