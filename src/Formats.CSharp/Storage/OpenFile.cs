namespace RadarClutter.Formats;

/// <summary>A file whose format has been told from its content, and whose arrays are listed.</summary>
internal sealed class OpenFile(string path, Bytes? bytes, Container container) : IDisposable
{
    /// <summary>The file itself, also where the folder that holds it was named.</summary>
    public string Path => path;

    public Container Container => container;

    public static OpenFile Open(string path, ReadOptions options)
    {
        if (Directory.Exists(path))
        {
            var (frames, leftOut) = FolderReader.Files(path);
            return frames is [var only] ? Open(only, options) : new(frames[0], null, DcaReader.ReadParts(frames, options) ?? FolderReader.Read(frames, leftOut, options));
        }

        if (!File.Exists(path) && File.Exists(path + SigMfReader.MetadataExtension))
        {
            path += SigMfReader.MetadataExtension;
        }

        var bytes = FileBytes.Open(path);
        try
        {
            return new(path, bytes, Recognise(path, bytes, options));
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
        bytes?.Dispose();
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

        if (WavReader.Matches(head))
        {
            return WavReader.Read(bytes, options);
        }

        if (TiffReader.Matches(head))
        {
            return options.DescribesRawData ? throw DescribesItself("a TIFF image") : TiffReader.Read(bytes);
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
        if (SettingsFile.Matches(head))
        {
            throw new RadarFileException("These are a radar's settings, and hold no samples. Name the recording, and give this file with --radar.");
        }

        if (EnviReader.IsHeader(head))
        {
            return options.DescribesRawData ? throw DescribesItself("an ENVI header") : EnviReader.ReadByHeader(path, bytes);
        }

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
                : RawReader.Read(bytes, options, DcaReader.WarningsAsRaw(path, options));
        }

        var isText = TextDecoding.IsText(head);
        return Mat4Reader.Matches(head) ? Mat4Reader.Read(bytes)
            : !isText && EnviReader.ReadByData(path, bytes) is { } image ? image
            : OtherFormats.Advice(head) is { } advice ? throw new RadarFileException(advice)
            : isText ? TextFile.Read(bytes)
            : DcaReader.SettingsFor(path, options) is { } radar ? DcaReader.Read(bytes, radar)
            : throw new RadarFileException(
                "The content is none of .npy, .npz, MATLAB, HDF5, NetCDF, SigMF, TIFF, ENVI, WAV and text without control characters, or its start is damaged. "
                + $"If it is a TI capture, name its .cfg or mmWave Studio's JSON with --radar. {RawReader.Hint}");
    }

    private static ArgumentException DescribesItself(string format) =>
        new($"--shape and --dtype describe raw I/Q, and this file is {format}. Leave them out; --reshape splits an axis.");
}
