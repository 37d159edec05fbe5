using PureHDF;

namespace RadarClutter.Formats;

/// <summary>An HDF5 type that holds samples: a number, a compound of two, or a fixed array of either.</summary>
/// <param name="Part">The type of each number.</param>
/// <param name="Size">The bytes of one number or compound, with any padding and further members.</param>
/// <param name="Offsets">Where I and Q lie in a compound; null for a real number.</param>
/// <param name="Repeats">The length of a fixed array, which shows as a last axis; otherwise null.</param>
internal sealed record Hdf5Element(NumberType Part, int Size, (int Real, int Imaginary)? Offsets = null, int? Repeats = null)
{
    public bool IsComplex => Offsets is not null;

    public int PackedSize => Part.Size * (IsComplex ? 2 : 1);

    public static Hdf5Element? Of(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.Compound => Compound(type),
        H5DataTypeClass.Array => Of(type.Array.BaseType) is { Repeats: null } inner ? inner with { Repeats = type.Size / inner.Size } : null,
        _ => Number(type) is { } part ? new(part, part.Size) : null,
    };

    /// <summary>Moves the numbers of stored elements together at the start of the buffer, each I before its Q.</summary>
    public void Pack(Span<byte> stored)
    {
        if (Offsets is not var (real, imaginary) || (real == 0 && Size == PackedSize))
        {
            return;
        }

        Span<byte> pair = stackalloc byte[PackedSize];
        for (int from = 0, to = 0; from < stored.Length; from += Size, to += PackedSize)
        {
            stored.Slice(from + real, Part.Size).CopyTo(pair);
            stored.Slice(from + imaginary, Part.Size).CopyTo(pair[Part.Size..]);
            pair.CopyTo(stored[to..]);
        }
    }

    private static Hdf5Element? Compound(IH5DataType type) =>
        type.Compound.Members is [var first, var second] members && PartNames.RealIndex(first.Name, second.Name) is { } real
        && Number(first.Type) is { } part && part == Number(second.Type) && type.Size >= 2 * part.Size
            ? new(part, type.Size, (members[real].Offset, members[1 - real].Offset))
            : null;

    private static NumberType? Number(IH5DataType type)
    {
        if (type.Class is not (H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint))
        {
            return null;
        }

        var kind = type.Class == H5DataTypeClass.FloatingPoint ? NumberKind.Float : type.FixedPoint.IsSigned ? NumberKind.Signed : NumberKind.Unsigned;
        return new NumberType(kind, type.Size, Hdf5Session.IsBigEndian(type)) is { IsSupported: true } number ? number : null;
    }
}
