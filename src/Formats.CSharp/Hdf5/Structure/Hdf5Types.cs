namespace RadarClutter.Formats;

/// <summary>The messages that give the type and the sizes of a dataset or an attribute.</summary>
internal static class Hdf5Types
{
    public const string FixedString = "string";
    public const string VariableString = "variable string";
    public const string Reference = "reference";

    public static Element Read(Hdf5Cursor fields, int depth = 0)
    {
        var (first, bits, size) = (fields.Byte(), (int)fields.Number(3), fields.Word());
        var version = first >> 4;
        if (depth > ReadLimits.Nesting || size == 0)
        {
            throw Hdf5File.Damaged("a type has no size, or holds itself");
        }

        Element Opaque(string name, long properties)
        {
            fields.Skip(properties);
            return new(name, size);
        }

        switch (first & 15)
        {
            case 0: return Integer(fields, bits, size);
            case 1: return Float(fields, bits, size);
            case 2: return Opaque("time", 2);
            case 3: return new(FixedString, size);
            case 4: return Opaque("bitfield", 4);
            case 5: return Opaque("opaque", bits & 0xFF);
            case 6: return Compound(fields, version, bits & 0xFFFF, size, depth);
            case 7: return new(Reference, size);
            case 8:
                Read(fields, depth + 1);
                for (var i = 0; i < (bits & 0xFFFF); i++)
                {
                    fields.Name(version < 3 ? 8 : 1);
                }

                return Opaque("enumerated", size * (bits & 0xFFFF));
            case 9:
                Read(fields, depth + 1);
                return new((bits & 15) == 1 ? VariableString : "ragged", size);
            case 10:
                var rank = fields.Byte();
                var shape = fields.Skip(version < 3 ? 3 : 0).Numbers(rank, 4);
                return Read(fields.Skip(version < 3 ? 4 * rank : 0), depth + 1).Repeated(shape);
            case 11: return Read(fields, depth + 1).Part is { } part ? Element.Of(part, complex: true) : new("complex", size);
            default: throw Hdf5File.Damaged($"a type has the unknown class {first & 15}");
        }
    }

    /// <summary>The sizes and their limits; null for a space without elements.</summary>
    public static (long[] Sizes, long[] Limits)? ReadSpace(Hdf5Cursor fields)
    {
        var (version, rank, flags, kind) = (fields.Byte(), fields.Byte(), fields.Byte(), fields.Byte());
        var sizes = fields.Skip(version == 1 ? 4 : 0).Numbers(rank, fields.File.LengthSize);
        return version > 1 && kind == 2 ? null : (sizes, (flags & 1) != 0 ? Array.ConvertAll(sizes, _ => fields.Length()) : sizes);
    }

    private static Element Integer(Hdf5Cursor fields, int bits, long size)
    {
        var (shift, precision) = (fields.Short(), fields.Short());
        var type = new NumberType((bits & 8) != 0 ? NumberKind.Signed : NumberKind.Unsigned, (int)size, (bits & 1) != 0);
        return !type.IsSupported || precision == 0 || shift + precision > 8 * size ? Element.Unknown($"int{8 * size}", size)
            : Element.Of(precision == 8 * size ? type : type with { Bits = precision, Shift = shift }, complex: false);
    }

    private static Element Float(Hdf5Cursor fields, int bits, long size)
    {
        const int VaxOrder = 0x40;
        var isIeee = (size, fields.Short(), fields.Short(), fields.Byte(), fields.Byte(), fields.Byte(), fields.Byte(), fields.Word())
            is (2, 0, 16, 10, 5, 0, 10, 15) or (4, 0, 32, 23, 8, 0, 23, 127) or (8, 0, 64, 52, 11, 0, 52, 1023);
        return isIeee && (bits & VaxOrder) == 0 ? Element.Of(new(NumberKind.Float, (int)size, (bits & 1) != 0), complex: false) : Element.Unknown("special float", size);
    }

    private static Element Compound(Hdf5Cursor fields, int version, int count, long size, int depth)
    {
        var members = new List<Member>();
        while (members.Count < count)
        {
            var (name, offset) = (fields.Name(version < 3 ? 8 : 1), fields.Number(version < 3 ? 4 : Hdf5Cursor.WidthFor(size)));
            var rank = version == 1 ? Math.Min(fields.Byte(), 4) : 0;
            var shape = version == 1 ? fields.Skip(11).Numbers(4, 4)[..rank] : [];
            members.Add(new(name, offset, Read(fields, depth + 1).Repeated(shape)));
        }

        return Element.Record("compound", size, members);
    }
}
