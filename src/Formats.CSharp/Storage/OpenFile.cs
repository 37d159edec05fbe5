namespace RadarClutter.Formats;

/// <summary>A file whose format has been told from its content, and whose arrays are listed.</summary>
internal sealed class OpenFile(Bytes bytes, Container container) : IDisposable
{
    public Container Container => container;

    public static OpenFile Open(string path, ReadOptions options)
    {
        if (!File.Exists(path) && File.Exists(path + SigMfReader.MetadataExtension))
        {
            path += SigMfReader.MetadataExtension;
        }

        var bytes = FileBytes.Open(path);
        try
        {
            return new(bytes, Recognise(path, bytes, options));
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    public void Dispose()
    {
        container.Resource?.Dispose();
        bytes.Dispose();
    }

    private static Container Recognise(string path, Bytes bytes, ReadOptions options)
    {
        var head = bytes.Length > 0 ? bytes.Head(4096) : throw new RadarFileException("The file is empty.");
        if (options.Offset != 0 && !SigMfReader.Matches(head))
        {
            return RawReader.Read(bytes, options);
        }

        var container = NpyHeader.Matches(head) ? new("NumPy .npy", [NpyHeader.Read(bytes).Describe("", bytes, () => bytes)])
            : head.AsSpan().StartsWith("PK\x03\x04"u8) ? NpzReader.Read(bytes)
            : Mat5Reader.Matches(head) ? Mat5Reader.Read(bytes)
            : Hdf5Signature.Matches(bytes) ? Hdf5Reader.Read(path, bytes, head)
            : null;
        if (container is not null && options.DescribesRawData)
        {
            container.Resource?.Dispose();
            throw DescribesItself(container.Format);
        }

        return container ?? WithoutSignature(path, bytes, head, options);
    }

    private static Container WithoutSignature(string path, Bytes bytes, byte[] head, ReadOptions options)
    {
        if (SigMfReader.Matches(head))
        {
            return SigMfReader.Read(path, bytes, options);
        }

        if (options.DataType is null && SigMfReader.MetadataBeside(path) is { } metadataPath)
        {
            using var metadata = FileBytes.Open(metadataPath);
            return SigMfReader.Read(metadataPath, metadata, options);
        }

        if (options.DescribesRawData)
        {
            return TextDecoding.IsMostlyDigits(head) ? throw DescribesItself("text") : RawReader.Read(bytes, options);
        }

        return Mat4Reader.Matches(head) ? Mat4Reader.Read(bytes)
            : Unsupported(head) is { } advice ? throw new RadarFileException(advice)
            : TextDecoding.IsText(head) ? TextFile.Read(TextDecoding.Decode(bytes))
            : throw new RadarFileException(
                "The content is none of .npy, .npz, MATLAB, HDF5, NetCDF-4, SigMF and text, or its start is damaged. "
                + "If it is raw I/Q, give --dtype and --shape, as in --dtype ci16_le --shape -1,8,256.");
    }

    private static string? Unsupported(ReadOnlySpan<byte> head) => head switch
    {
        [0x1F, 0x8B, 8, ..] => "The file is compressed with gzip. Unpack it first.",
        [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] => "This is classic NetCDF, and only NetCDF-4 is read. Convert it with nccopy -k nc4.",
        [0x80, >= 2 and <= 5, 0x95 or (byte)'c', ..] => "This is a Python pickle, and those are never loaded. Save the array with numpy.save.",
        _ when head.StartsWith("Octave-1-"u8) => "This is Octave's own binary format. Save it with save -v7.",
        _ when head.StartsWith("MATLAB "u8) && head.IndexOf(" MAT-file"u8) == 10 => "The MAT-file is truncated, or its header is damaged. Copy or save it again.",
        _ when head.StartsWith("version https://git-lfs"u8) => "This is a Git LFS pointer, not the data. Fetch it with git lfs pull.",
        _ when head.Length > 262 && head[257..].StartsWith("ustar"u8) => "This is a tar or SigMF archive. Unpack it with tar -xf.",
        _ => null,
    };

    private static ArgumentException DescribesItself(string format) =>
        new($"--shape and --dtype describe raw I/Q, and this file is {format}. Leave them out; --reshape splits an axis.");
}
