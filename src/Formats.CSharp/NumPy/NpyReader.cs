namespace RadarClutter.Formats;

/// <summary>Lists an .npy file. A recorder that calls <c>numpy.save</c> on an open file leaves many arrays in it, each behind its header.</summary>
internal static class NpyReader
{
    public static Container Read(Bytes file)
    {
        var header = NpyHeader.Read(file);
        var arrays = header.Describe("", file, () => file);
        return new("NumPy .npy", header.DataLength > 0 && header.DataOffset + header.DataLength < file.Length ? WithAppended(file, header, arrays) : arrays);
    }

    /// <summary>Arrays with the same header make a new first axis, which takes the place of one of length 1.</summary>
    private static List<StoredArray> WithAppended(Bytes file, NpyHeader header, List<StoredArray> first)
    {
        var (text, size, step, count) = (file.Read(0, header.DataOffset), header.DataLength, header.DataOffset + header.DataLength, 1L);
        while ((count + 1) * step <= file.Length && text.AsSpan().SequenceEqual(file.Read(count * step, text.Length)))
        {
            count++;
        }

        var unread = file.Length - (count * step);
        string[] warnings = unread == 0 ? [] :
        [
            $"The last {Wording.Count(unread, "byte")} of the file are not read: they are no whole array of the same shape and type. "
            + "If the file was appended to, load each part with numpy.load on the open file, and save them as one array.",
        ];
        if (count == 1)
        {
            return first.ConvertAll(array => array with { Warnings = warnings });
        }

        var joined = new FieldBytes(file, count, step, header.DataOffset, size);
        var skip = header.Shape is [1, _, ..] ? 1 : 0;
        var strides = header.IsFortranOrder ? StoredArray.ColumnMajor(header.Shape) : StoredArray.RowMajor(header.Shape);
        return header.Type!.Describe("", [count, .. header.Shape[skip..]], [ReadLimits.Product(header.Shape), .. strides[skip..]], () => joined).ConvertAll(array => array with
        {
            Warnings = [$"The file holds {count} arrays, one after another. They are read as one, of shape {Wording.Shape(array.Shape)}.", .. warnings],
        });
    }
}
