using System.IO.Compression;
using System.IO.Hashing;

namespace RadarClutter.Formats;

/// <summary>Lists an .npz file: a zip archive of .npy files, stored or deflated.</summary>
internal static class NpzReader
{
    private const string Extension = ".npy";

    public static Container Read(Bytes file)
    {
        var archive = new ZipArchive(file.AsStream(0, file.Length), ZipArchiveMode.Read);
        ReadLimits.CheckArrays(archive.Entries.Count);
        var arrays = new List<StoredArray>();
        foreach (var entry in archive.Entries)
        {
            if (entry.FullName.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal))
            {
                using var content = Inflate(entry, file);
                Bytes? loaded = null;
                arrays.AddRange(NpyHeader.Read(content).Describe(entry.FullName[..^Extension.Length], content, () => loaded ??= Load(entry, file)));
            }
        }

        return arrays.Count > 0
            ? new("NumPy .npz", arrays, archive)
            : throw new RadarFileException("This zip archive holds no .npy arrays. Unpack it; if it is a spreadsheet, save the sheet as CSV.");
    }

    private static InflatedBytes Inflate(ZipArchiveEntry entry, Bytes file)
    {
        file.Require(0, entry.CompressedLength);
        return entry.IsEncrypted ? throw new RadarFileException("The archive is encrypted. Unpack it first.") : new(entry.Open(), entry.Length);
    }

    private static MemoryBytes Load(ZipArchiveEntry entry, Bytes file)
    {
        ReadLimits.CheckInflation(entry.CompressedLength, entry.Length);
        using var content = Inflate(entry, file);
        var whole = content.Read(0, content.Length);
        return Crc32.HashToUInt32(whole) == entry.Crc32
            ? new(whole)
            : throw new RadarFileException($"The archive is damaged: {Wording.Quote(entry.FullName)} fails its checksum. Copy or save it again.");
    }
}
