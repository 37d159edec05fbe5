namespace RadarClutter.Formats;

internal enum Hdf5Message
{
    Dataspace = 0x01,
    LinkInfo = 0x02,
    Datatype = 0x03,
    OldFillValue = 0x04,
    FillValue = 0x05,
    Link = 0x06,
    ExternalFiles = 0x07,
    Layout = 0x08,
    Filters = 0x0B,
    Attribute = 0x0C,
    Continuation = 0x10,
    SymbolTable = 0x11,
    AttributeInfo = 0x15,
}

/// <summary>A group, a dataset or a named type: the messages of its object header.</summary>
internal sealed class Hdf5Object
{
    private const int SharedFlag = 2;

    private readonly List<Entry> entries = [];
    private Dictionary<string, Hdf5Attribute>? attributes;

    public Hdf5Object(Hdf5File file, long address)
    {
        File = file;
        var old = file.At(address).Byte() == 1;
        var fields = old ? file.At(address + 8) : file.At(address, "OHDR");
        var flags = old ? 0 : fields.Skip(1).Byte();
        var length = old ? fields.Word() : fields.Skip(((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0)).Number(1 << (flags & 3));
        ReadBlock(fields.Skip(old ? 4 : 0), length, old, (flags & 4) != 0);
        for (var i = 0; i < entries.Count; i++)
        {
            if (entries[i].Type == Hdf5Message.Continuation)
            {
                var pointer = file.At(entries[i].Start);
                ReadBlock(old ? file.At(pointer.Address()) : file.At(pointer.Address(), "OCHK"), pointer.Length() - (old ? 0 : 8), old, (flags & 4) != 0);
            }
        }
    }

    public Hdf5File File { get; }

    public bool IsDataset => entries.Exists(entry => entry.Type == Hdf5Message.Layout);

    public Dictionary<string, Hdf5Attribute> Attributes =>
        attributes ??= Listed(Hdf5Message.Attribute).Select(fields => new Hdf5Attribute(fields)).DistinctBy(attribute => attribute.Name).ToDictionary(attribute => attribute.Name);

    /// <summary>The message that a shared one points to, in the header of another object.</summary>
    public static Hdf5Cursor Shared(Hdf5Cursor pointer, Hdf5Message type)
    {
        var (file, version, place) = (pointer.File, pointer.Byte(), pointer.Byte());
        var owner = version == 3 && place == 1
            ? throw Hdf5File.Unsupported("a table of shared header messages")
            : file.ObjectAt(pointer.Skip(version == 1 ? 6 + file.LengthSize : 0).Address());
        return file.At(owner.entries.Find(entry => entry.Type == type && !entry.IsShared)?.Start ?? throw Hdf5File.Damaged("a shared message is missing"));
    }

    public Hdf5Cursor? Find(Hdf5Message type) =>
        entries.Find(entry => entry.Type == type) is not { } found ? null : found.IsShared ? Shared(File.At(found.Start), type) : File.At(found.Start);

    public Hdf5Cursor Require(Hdf5Message type) => Find(type) ?? throw Hdf5File.Damaged($"a dataset has no {type} message");

    /// <summary>The links or the attributes. A few lie in the header itself, and many in a heap.</summary>
    public List<Hdf5Cursor> Listed(Hdf5Message type)
    {
        var found = entries.FindAll(entry => entry.Type == type && !entry.IsShared).ConvertAll(entry => File.At(entry.Start));
        var links = type == Hdf5Message.Link;
        if (Find(links ? Hdf5Message.LinkInfo : Hdf5Message.AttributeInfo) is { } info
            && info.Skip((info.Skip(1).Byte() & 1) == 0 ? 0 : links ? 8 : 2).Address() is not Hdf5Cursor.Undefined and var address)
        {
            var heap = new FractalHeap(File, address);
            BTrees.VisitVersion2(File, info.Address(), (record, _) =>
            {
                ReadLimits.CheckArrays(found.Count);
                if (heap.Find(record.Skip(links ? 4 : 0)) is { } message)
                {
                    found.Add(message);
                }
            });
        }

        return found;
    }

    private void ReadBlock(Hdf5Cursor fields, long length, bool old, bool ordered)
    {
        var prefix = old ? 8 : ordered ? 6 : 4;
        for (var end = fields.Position + length; fields.Position + prefix <= end;)
        {
            var start = fields.Position + prefix;
            var (type, size, flags) = ((Hdf5Message)fields.Number(old ? 2 : 1), fields.Short(), fields.Byte());
            if (type != 0)
            {
                ReadLimits.CheckArrays(entries.Count);
                entries.Add(new(type, start, (flags & SharedFlag) != 0));
            }

            fields.Skip(start + size - fields.Position);
        }
    }

    private sealed record Entry(Hdf5Message Type, long Start, bool IsShared);
}
