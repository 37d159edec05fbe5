using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace RadarClutter.Formats;

/// <summary>Writes NumPy's .npy format, version 1.0 in C order, through <see cref="WholeFile"/>.</summary>
public static class NpyFile
{
    /// <summary>Writes one look as complex128, or complex64, with the axes <c>channel,range</c>. The cells count from 0 in the file.</summary>
    /// <exception cref="RadarFileException">The file cannot be written.</exception>
    public static void Write(string path, RangeProfile profile, bool singlePrecision = false)
    {
        ArgumentNullException.ThrowIfNull(profile);
        WholeFile.Write(path, stream =>
        {
            WriteHeader(stream, singlePrecision ? "c8" : "c16", [profile.Channels, profile.Cells.Length]);
            WriteSamples(stream, profile, singlePrecision);
        });
    }

    /// <summary>Writes looks as complex128, or complex64, with the axes <c>look,channel,range</c>, holding one at a time in memory.</summary>
    /// <exception cref="ArgumentException">A look is null, the looks differ in size, or there are not <paramref name="lookCount"/> of them.</exception>
    /// <exception cref="RadarFileException">The file cannot be written.</exception>
    public static void Write(string path, IEnumerable<RangeProfile> looks, int lookCount, bool singlePrecision = false)
    {
        ArgumentNullException.ThrowIfNull(looks);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(lookCount);
        WholeFile.Write(path, stream =>
        {
            var (written, channels, cells) = (0, 0, 0);
            foreach (var look in looks)
            {
                if (look is null)
                {
                    throw new ArgumentException($"Look {written} is null.", nameof(looks));
                }

                if (written == 0)
                {
                    (channels, cells) = (look.Channels, look.Cells.Length);
                    WriteHeader(stream, singlePrecision ? "c8" : "c16", [lookCount, channels, cells]);
                }

                if (written == lookCount || look.Channels != channels || look.Cells.Length != cells)
                {
                    throw new ArgumentException($"Look {written} does not belong in a cube of {lookCount} looks of {channels} channels x {cells} cells.", nameof(looks));
                }

                WriteSamples(stream, look, singlePrecision);
                written++;
            }

            if (written < lookCount)
            {
                throw new ArgumentException($"There are {written} looks, and {lookCount} were announced.", nameof(looks));
            }
        });
    }

    /// <summary>With one or two sizes the header always takes 128 bytes, so it can be written again in its place.</summary>
    internal static void WriteHeader(Stream stream, string type, long[] shape)
    {
        const int Alignment = 64;
        const int Preamble = 10;
        var sizes = string.Join(", ", shape) + (shape.Length == 1 ? "," : "");
        var text = $"{{'descr': '{(BitConverter.IsLittleEndian ? '<' : '>')}{type}', 'fortran_order': False, 'shape': ({sizes}), }}";
        var length = ((Preamble + text.Length + Alignment) / Alignment * Alignment) - Preamble;
        stream.Write([.. NpyHeader.Magic, 1, 0, (byte)length, (byte)(length >> 8), .. Encoding.ASCII.GetBytes(text.PadRight(length - 1) + "\n")]);
    }

    private static void WriteSamples(Stream stream, RangeProfile profile, bool singlePrecision)
    {
        var (first, cells) = (profile.Cells.Start, profile.Cells.Length);
        var samples = ArrayPool<Complex>.Shared.Rent(profile.Channels * cells);
        for (var cell = 0; cell < cells; cell++)
        {
            var snapshot = profile.Snapshot(first + cell);
            for (var channel = 0; channel < snapshot.Length; channel++)
            {
                samples[(channel * cells) + cell] = snapshot[channel];
            }
        }

        var parts = MemoryMarshal.Cast<Complex, double>(samples.AsSpan(0, profile.Channels * cells));
        stream.Write(singlePrecision ? MemoryMarshal.AsBytes(Narrowed(parts)) : MemoryMarshal.AsBytes(parts));
        ArrayPool<Complex>.Shared.Return(samples);
    }

    private static ReadOnlySpan<float> Narrowed(ReadOnlySpan<double> parts)
    {
        var narrow = new float[parts.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            narrow[i] = (float)parts[i];
            if (float.IsInfinity(narrow[i]) && double.IsFinite(parts[i]))
            {
                throw new ArgumentException($"The value {parts[i]} is beyond single precision. Write the file in double precision.");
            }
        }

        return narrow;
    }
}
