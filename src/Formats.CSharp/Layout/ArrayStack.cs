using System.Buffers;

namespace RadarClutter.Formats;

/// <summary>Arrays of one shape, such as pulses or polarisations, as one array with a new first axis.</summary>
internal sealed class ArrayStack : Numbers
{
    private readonly Numbers[] parts;
    private readonly bool[] complex;
    private readonly long count;

    private ArrayStack(List<StoredArray> arrays) =>
        (parts, complex, count) = ([.. arrays.Select(array => array.Open())], [.. arrays.Select(array => array.IsComplex)], arrays[0].Count);

    public override long? PlaneLength => parts.Length * count;

    /// <summary>Rows and columns count as plain vectors. A real array may stand among complex ones, as MATLAB makes of a blank pulse.</summary>
    public static StoredArray Of(string name, List<StoredArray> arrays)
    {
        static StoredArray Plain(StoredArray array) => array.LongAxes <= 1 ? array with { Shape = [array.Count], Strides = [1] } : array;
        var first = Plain(arrays.Find(array => array.IsComplex) ?? arrays[0]);
        return arrays.Find(array => array.Problem is not null || !Plain(array).IsLaidOutLike(first)) is { } odd
            ? StoredArray.Unusable(
                name,
                [arrays.Count],
                "stack",
                $"its elements must be numbers of one shape, and {Wording.Array(odd.Name, odd.Shape, odd.ElementType, odd.Problem)} is unlike {Wording.Quote(first.Name)}. Name those to stack, joined by +")
            : new(name, [arrays.Count, .. first.Shape], first.ElementType, first.IsComplex, () => new ArrayStack(arrays))
            {
                Strides = [first.Count, .. first.Strides],
                IsStack = true,
                DeclaredAxes = first.DeclaredAxes is null ? null : $"channel,{first.DeclaredAxes}",
                Warnings = [.. arrays.SelectMany(array => array.Warnings).Distinct()],
            };
    }

    public override void Read(long first, Span<double> into)
    {
        while (!into.IsEmpty)
        {
            var (block, start) = Math.DivRem(first, count);
            var (plane, index) = Math.DivRem((int)block, parts.Length);
            var length = (int)Math.Min(into.Length, count - start);
            ReadPart(index, plane, start, into[..length]);
            first += length;
            into = into[length..];
        }
    }

    private void ReadPart(int index, int plane, long start, Span<double> into)
    {
        var part = parts[index];
        if (!complex[index] && plane == 1)
        {
            into.Clear();
        }
        else if (!complex[index] || part.PlaneLength is not null)
        {
            part.Read(start + (plane * count), into);
        }
        else
        {
            var pairs = ArrayPool<double>.Shared.Rent(2 * into.Length);
            part.Read(2 * start, pairs.AsSpan(0, 2 * into.Length));
            for (var i = 0; i < into.Length; i++)
            {
                into[i] = pairs[(2 * i) + plane];
            }

            ArrayPool<double>.Shared.Return(pairs);
        }
    }
}
