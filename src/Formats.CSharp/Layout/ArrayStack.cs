using System.Buffers;

namespace RadarClutter.Formats;

/// <summary>Arrays of one shape, such as pulses or polarisations, as one array with a new first axis.</summary>
internal sealed class ArrayStack : Numbers
{
    private readonly Numbers[] parts;
    private readonly bool[] complex;
    private readonly long count;

    /// <summary>Where I and Q alternate in every part, they do in the stack, and a part is one run of numbers.</summary>
    private readonly bool alternates;

    private ArrayStack(List<StoredArray> arrays)
    {
        (parts, complex) = ([.. arrays.Select(array => array.Open())], [.. arrays.Select(array => array.IsComplex)]);
        alternates = !complex.Contains(false) && Array.TrueForAll(parts, part => part.PlaneLength is null);
        count = arrays[0].Count * (alternates ? 2 : 1);
    }

    public override long? PlaneLength => alternates ? null : parts.Length * count;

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
                Written = () => WrittenOf(arrays, first),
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

    /// <summary>As far as any of the arrays was written, unless one of them is whole.</summary>
    private static WrittenPart? WrittenOf(List<StoredArray> arrays, StoredArray first)
    {
        var written = first.LongAxes < 2 ? [] : arrays.Select(array => array.Written?.Invoke()).TakeWhile(part => part is not null).ToList();
        return written.Count < arrays.Count
            ? null
            : new([arrays.Count, .. first.Shape.Select((size, axis) => written.Max(part => axis < part!.Extent.Length ? part.Extent[axis] : size))], written.Average(part => part!.Share));
    }

    private void ReadPart(int index, int plane, long start, Span<double> into)
    {
        var part = parts[index];
        if (!complex[index] && plane == 1)
        {
            into.Clear();
        }
        else if (alternates || !complex[index] || part.PlaneLength is not null)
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
