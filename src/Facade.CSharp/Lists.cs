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

    /// <summary>A list of the core for a caller, who cannot change it.</summary>
    public static IReadOnlyList<TOuter> Wrap<TInner, TOuter>(IReadOnlyList<TInner> items, Func<TInner, TOuter> wrap)
    {
        var wrapped = new TOuter[items.Count];
        for (var index = 0; index < wrapped.Length; index++)
        {
            wrapped[index] = wrap(items[index]);
        }

        return wrapped.AsReadOnly();
    }

    /// <summary>The items in square brackets, for a record's text.</summary>
    public static string Text<T>(IReadOnlyList<T>? items) =>
        items is null ? "" : $"[{string.Join(", ", items.Select(item => FormattableString.Invariant($"{item}")))}]";
}
