using System.Text.RegularExpressions;

namespace RadarClutter.Formats;

/// <summary>Arrays or files that hold one frame each, and whose names differ only in a number.</summary>
internal static partial class FrameSeries
{
    /// <summary>Numbers count by their value, so 9 comes before 10.</summary>
    public static IEnumerable<T> InOrder<T>(IEnumerable<T> items, Func<T, string> name) =>
        items.OrderBy(item => Number().Replace(name(item), number => number.Value.PadLeft(24, '0')), StringComparer.OrdinalIgnoreCase).ThenBy(name, StringComparer.Ordinal);

    /// <summary>The name with a star for each number.</summary>
    public static string Pattern(string name) => Number().Replace(name, "*");

    /// <summary>The series of a container, named as in <c>frames/frame_*</c>. Cell and struct arrays are left to <see cref="Combinations"/>.</summary>
    public static IEnumerable<StoredArray> Of(List<StoredArray> arrays) =>
        from array in arrays
        where array.Name.Length < 1000 && Combinations.WithoutIndex(array.Name) is null
        from number in Number().Matches(array.Name).Cast<Match>()
        group array by string.Concat(array.Name.AsSpan(0, number.Index), "*", array.Name.AsSpan(number.Index + number.Length)) into series
        where series.Skip(1).Any() && series.First().Count > 1
        select Stacked(series.Key, [.. series]);

    /// <summary>Whether a series is of frames, to judge by its name. Other numbered arrays may as well be channels.</summary>
    public static bool IsOfFrames(StoredArray series) => FrameWord().IsMatch(series.Name);

    /// <summary>The arrays in the order of their names, along a new first axis that counts looks.</summary>
    public static StoredArray Stacked(string name, List<StoredArray> frames) => AsLooks(ArrayStack.Of(name, [.. InOrder(frames, frame => frame.Name)]), frames[0]) with
    {
        IsAlias = frames.TrueForAll(frame => frame.IsAlias),
    };

    public static StoredArray AsLooks(StoredArray stack, StoredArray frame) => stack with
    {
        IsStack = false,
        DeclaredAxes = stack.Shape.Length != frame.Shape.Length + 1 || frame.LongAxes < 2 ? null
            : frame.DeclaredAxes is { } axes ? $"look,{axes}"
            : frame is { IsComplex: true, Shape: [var rows, var columns] } && rows <= columns ? "look,channel,range"
            : null,
        IsSweeps = frame.IsSweeps,
        Radar = frame.Radar,
    };

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();

    [GeneratedRegex(@"frame|scan|look|dwell|(?:^|/)\*(?:/|$)", RegexOptions.IgnoreCase)]
    private static partial Regex FrameWord();
}
