using System.Collections;
using System.Numerics;
using System.Runtime.InteropServices;

namespace RadarClutter.Formats;

/// <summary>Images, their masks and their areas in files.</summary>
public static class ImageFile
{
    /// <summary>The data as an image, whose rows and cells count from 0 even after a slice. It can be read until the data is disposed.</summary>
    /// <exception cref="ArgumentException">No axis is named <c>azimuth</c>, or the image is under 8 x 8 or too large.</exception>
    public static RadarImage AsImage(this RadarData data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return data.IsImage
            ? new(data.LookCount, data.Cells.Length, data.Channels, (first, count, into) => data.ReadRows(first, count, data.Cells, into.Span))
            : throw new ArgumentException("The data is no image. Name the axis of its rows azimuth, as in azimuth,range.");
    }

    /// <summary>Reads a mask for <see cref="RadarImage.Without"/>: a file with one array of rows x cells, in which every value but 0 masks its pixel.</summary>
    /// <exception cref="RadarFileException">The file is missing or damaged, or its array has another shape than the image.</exception>
    /// <exception cref="ArgumentException">The file holds several arrays.</exception>
    public static Func<int, int, bool> ReadMask(string path, RadarImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        var (rows, cells) = (image.Rows, image.Cells);
        var bits = RadarFile.Use(path, null, keepOpen: false, (file, options) =>
        {
            var array = file.Container.Arrays.Count == 1
                ? ArrayChoice.ForVector(file.Container.Arrays, options)
                : throw new RadarFileException($"A mask is one array, and the file holds {file.Container.Arrays.Count}. Save the mask in a file of its own.");
            return array.Shape is [var height, var width] && height == rows && width == cells
                ? Bits(new(array, [new(rows, array.Strides[0]) { Role = AxisRole.Look }, new(cells, array.Strides[1]) { Role = AxisRole.Range }]), rows, cells)
                : throw new RadarFileException(
                    $"The mask is {Wording.Shape(array.Shape)}, and the image that is read has {rows} rows x {cells} cells. Give a mask of that shape, with azimuth first.");
        });
        return (row, cell) => bits[(row * cells) + cell];
    }

    /// <summary>Writes each pixel's area as an .npy array of int32, rows x cells, with −2 where there is no data.</summary>
    public static void WriteLabels(Stream stream, ImageMap map)
    {
        const int Blanked = -2;
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(map);
        NpyFile.WriteHeader(stream, "i4", [map.Rows, map.Cells]);
        var line = new int[map.Cells];
        for (var row = 0; row < map.Rows; row++)
        {
            for (var cell = 0; cell < line.Length; cell++)
            {
                line[cell] = map.AreaAt(row, cell) is >= 0 and var area ? area : Blanked;
            }

            stream.Write(MemoryMarshal.AsBytes(line.AsSpan()));
        }
    }

    private static BitArray Bits(LookReader reader, int rows, int cells)
    {
        var (bits, line) = (new BitArray(rows * cells), new Complex[cells]);
        for (var row = 0; row < rows; row++)
        {
            reader.Read(row, line);
            for (var cell = 0; cell < cells; cell++)
            {
                bits[(row * cells) + cell] = line[cell] != 0;
            }
        }

        return bits;
    }
}
