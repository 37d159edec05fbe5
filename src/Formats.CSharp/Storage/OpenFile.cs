namespace RadarClutter.Formats;

/// <summary>A file whose format has been told from its content, and whose arrays are listed.</summary>
internal sealed class OpenFile(Bytes bytes, Container container) : IDisposable
{
    public Container Container => container;

    public static OpenFile Open(string path, ReadOptions options)
    {
        var bytes = FileBytes.Open(path);
        try
        {
            return new(bytes, Recognise(bytes, options));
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

    private static Container Recognise(Bytes bytes, ReadOptions options)
    {
        var head = bytes.Head(4096);
        return NpyHeader.Matches(head) ? new("NumPy .npy", [NpyHeader.Read(bytes).Describe("", bytes, () => bytes)])
            : Mat5Reader.Matches(head) ? Mat5Reader.Read(bytes)
            : throw new RadarFileException(options.DescribesRawData ? "Raw I/Q is not supported." : "The format is unknown.");
    }
}
