using System.Runtime.CompilerServices;
using Microsoft.FSharp.Collections;

namespace RadarClutter;

/// <summary>Carries lists between the facade and the core.</summary>
internal static class Lists
{
    /// <summary>A caller's list for the core. The list and its items must not be null.</summary>
    public static FSharpList<TCore> ToCore<T, TCore>(IReadOnlyList<T> items, Func<T, TCore> convert, [CallerArgumentExpression(nameof(items))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(items, name);
        return ListModule.OfSeq(items.Select((item, index) =>
            item is null ? throw new ArgumentNullException(name, $"Item {index} is null. Leave it out.") : convert(item)));
    }

    /// <summary>The items in square brackets, for a record's text.</summary>
    public static string Text<T>(IReadOnlyList<T>? items) =>
        items is null ? "" : $"[{string.Join(", ", items.Select(item => FormattableString.Invariant($"{item}")))}]";
}
