using System.Text.RegularExpressions;

namespace RadarClutter.Formats;

/// <summary>Finds the arrays of a file that belong together, by their names and shapes.</summary>
internal static partial class Combinations
{
    /// <summary>The elements of each cell and struct array as a stack, and each I with its Q.</summary>
    public static List<StoredArray> Of(List<StoredArray> arrays)
    {
        if (arrays.Count < 2)
        {
            return [];
        }

        var elements = arrays.ToLookup(array => WithoutIndex(array.Name));
        var stacks = elements.Where(group => group.Key is not null && group.Skip(1).Any() && group.First().Count > 1)
            .Select(group => ArrayStack.Of(group.Key!, [.. group])).Where(stack => stack.Problem is null).ToList();
        return [.. stacks, .. Pairs([.. elements[null], .. stacks])];
    }

    /// <summary>The stacks of complex arrays whose names differ only in HH, HV, VH and VV.</summary>
    public static IEnumerable<StoredArray> Polarisations(List<StoredArray> arrays) =>
        arrays.Where(array => array.IsComplex && Polarisation().IsMatch(array.Name))
            .GroupBy(array => Polarisation().Replace(array.Name, "*"))
            .Where(group => group.Skip(1).Any())
            .Select(group => ArrayStack.Of(string.Join('+', group.Select(array => array.Name)), [.. group]))
            .Where(stack => stack.Problem is null);

    /// <summary>The name without its last index, so <c>pulse.iq</c> for <c>pulse(3).iq</c>; null if it has none.</summary>
    public static string? WithoutIndex(string name) => LastIndex().Match(name) is { Success: true } index ? name.Remove(index.Index, index.Length) : null;

    private static IEnumerable<StoredArray> Pairs(List<StoredArray> arrays)
    {
        var real = arrays.FindAll(array => array is { Problem: null, IsComplex: false, Count: > 1, Name.Length: < 1000 });
        var byName = real.ToLookup(array => array.Name.ToLowerInvariant());
        return
            from first in real
            from second in PartNames.Partners(first.Name.ToLowerInvariant(), PartNames.Pairs).SelectMany(name => byName[name]).Where(first.IsLaidOutLike).Take(1)
            select StoredArray.OfParts($"{first.Name},{second.Name}", first, second);
    }

    /// <summary>Octave's HDF5 files name the elements of a cell array _0, _1 and so on.</summary>
    [GeneratedRegex(@"\{\d+\}|\(\d+\)|\._\d+\b", RegexOptions.RightToLeft)]
    private static partial Regex LastIndex();

    [GeneratedRegex("[HVhv]{2}(?![a-z])")]
    private static partial Regex Polarisation();
}
