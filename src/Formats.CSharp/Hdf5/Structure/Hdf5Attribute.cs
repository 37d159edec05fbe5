namespace RadarClutter.Formats;

/// <summary>An attribute, whose value is parsed only if it is asked for.</summary>
internal sealed class Hdf5Attribute
{
    private readonly Hdf5File file;
    private readonly int sharing;
    private readonly long typeAt, spaceAt, valueAt;

    public Hdf5Attribute(Hdf5Cursor fields)
    {
        var (version, flags, nameSize, typeSize, spaceSize) = (fields.Byte(), fields.Byte(), fields.Short(), fields.Short(), fields.Short());
        int Padded(int size) => version == 1 ? (size + 7) & ~7 : size;
        (file, sharing) = (fields.File, version == 1 ? 0 : flags);
        Name = fields.Skip(version == 3 ? 1 : 0).Text(nameSize);
        typeAt = fields.Position + Padded(nameSize) - nameSize;
        spaceAt = typeAt + Padded(typeSize);
        valueAt = spaceAt + Padded(spaceSize);
    }

    public string Name { get; }

    /// <summary>The first string, or null if it holds none.</summary>
    public string? Text => Count == 0 ? null : TextAt(file.At(valueAt), Type);

    public bool HoldsFloats => Type.Part?.Kind == NumberKind.Float;

    /// <summary>The real numbers, or null if it holds something else.</summary>
    public double[]? Numbers =>
        Type is { Part: { } part, IsComplex: false, Shape: [] } && Count is var count and <= ReadLimits.HeaderBytes
            ? part.Decode(file.At(valueAt).Bytes(count * part.Size))
            : null;

    private Element Type => Hdf5Types.Read(Message(typeAt, 1, Hdf5Message.Datatype));

    private long Count => Hdf5Types.ReadSpace(Message(spaceAt, 2, Hdf5Message.Dataspace)) is var (sizes, _) ? ReadLimits.CountElements(sizes) : 0;

    /// <summary>The string of this type that is stored here, or null for another type.</summary>
    public static string? TextAt(Hdf5Cursor value, Element type) => type.Name switch
    {
        Hdf5Types.FixedString => value.Text(type.Size),
        Hdf5Types.VariableString => FromGlobalHeap(value),
        _ => null,
    };

    private Hdf5Cursor Message(long address, int flag, Hdf5Message type) => (sharing & flag) != 0 ? Hdf5Object.Shared(file.At(address), type) : file.At(address);

    private static string? FromGlobalHeap(Hdf5Cursor pointer)
    {
        var (file, length, address, wanted) = (pointer.File, pointer.Word(), pointer.Address(), pointer.Word());
        if (length == 0)
        {
            return "";
        }

        var heap = file.At(address, "GCOL").Skip(4 + file.LengthSize);
        for (int index; (index = heap.Short()) != 0;)
        {
            var size = heap.Skip(6).Length();
            if (index == wanted)
            {
                return heap.Text(size);
            }

            heap.Skip((size + 7) & ~7L);
        }

        return null;
    }
}
