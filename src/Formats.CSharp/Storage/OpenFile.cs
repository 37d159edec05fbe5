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

    private static Container Recognise(string path, Bytes bytes, ReadOptions options, bool unpacked = false)
    {
        var head = bytes.Length > 0 ? bytes.Head(4096) : throw new RadarFileException("The file is empty.");
        if (Gzip.Matches(head) && !unpacked)
        {
            var inner = Recognise(path, Gzip.Unpack(bytes), options, unpacked: true);
            return inner with { Format = $"{inner.Format} in gzip" };
        }

        if (SigMfArchive.Matches(head))
        {
            return SigMfArchive.Read(bytes, options);
        }

        if (options.Offset != 0 && !SigMfReader.Matches(head, options))
        {
            return RawReader.Read(bytes, options);
        }

        var container = NpyHeader.Matches(head) ? NpyReader.Read(bytes)
            : head.AsSpan().StartsWith("PK\x03\x04"u8) ? NpzReader.Read(bytes)
            : Mat5Reader.Matches(head) ? Mat5Reader.Read(bytes)
            : ClassicNetCdfReader.Matches(head) ? ClassicNetCdfReader.Read(bytes)
            : Hdf5File.Matches(bytes) ? Hdf5Reader.Read(path, bytes, head)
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
        if (SigMfReader.Matches(head, options) || (path.EndsWith(SigMfReader.MetadataExtension, StringComparison.OrdinalIgnoreCase) && TextDecoding.IsText(head)))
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
            return TextDecoding.IsMostlyDigits(head) ? throw DescribesItself("text")
                : OtherFormats.Packing(head) is { } packing ? throw new RadarFileException(packing)
                : RawReader.Read(bytes, options);
        }

        return Mat4Reader.Matches(head) ? Mat4Reader.Read(bytes)
            : OtherFormats.Advice(head) is { } advice ? throw new RadarFileException(advice)
            : TextDecoding.IsText(head) ? TextFile.Read(bytes)
            : throw new RadarFileException(
                "The content is none of .npy, .npz, MATLAB, HDF5, NetCDF, SigMF and text without control characters, or its start is damaged. " + RawReader.Hint);
    }

    private static ArgumentException DescribesItself(string format) =>
        new($"--shape and --dtype describe raw I/Q, and this file is {format}. Leave them out; --reshape splits an axis.");
}
