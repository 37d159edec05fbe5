using PureHDF.Filters;

namespace RadarClutter.Formats;

/// <summary>Inflates chunks that h5py wrote with <c>compression="lzf"</c>.</summary>
internal sealed class LzfFilter : IH5Filter
{
    public ushort FilterId => 32000;

    public string Name => "lzf";

    /// <summary>A control byte below 32 announces literal bytes. Any other gives the length and distance of a repeat.</summary>
    public Memory<byte> Filter(FilterInfo info)
    {
        if (!info.Flags.HasFlag(H5FilterFlags.Decompress))
        {
            throw new NotSupportedException("LZF data can only be read.");
        }

        var input = info.Buffer.Span;
        var output = new byte[info.ChunkSize];
        var written = 0;
        for (var read = 0; read < input.Length;)
        {
            int control = input[read++];
            if (control < 32)
            {
                input.Slice(read, control + 1).CopyTo(output.AsSpan(written));
                (read, written) = (read + control + 1, written + control + 1);
                continue;
            }

            var length = 2 + (control >> 5) + (control >> 5 == 7 ? input[read++] : 0);
            var distance = 1 + ((control & 31) << 8) + input[read++];
            for (var end = written + length; written < end; written++)
            {
                output[written] = output[written - distance];
            }
        }

        return output.AsMemory(0, written);
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];
}
