using System.Buffers;
using System.Globalization;
using System.Numerics;

namespace RadarClutter.Formats;

internal enum FieldKind : byte
{
    Empty,
    Text,

    /// <summary>Not a number, but meant as one: it starts like one, or marks a missing value.</summary>
    Faulty,
    Real,
    Complex,
}

/// <summary>How the numbers in a field are punctuated. Over a whole table this shows whether the decimal mark is certain.</summary>
[Flags]
internal enum Marks : byte
{
    None = 0,
    Point = 1,
    Comma = 2,

    /// <summary>The mark cannot separate thousands, as in 0,125 or 1,5.</summary>
    SurelyDecimal = 4,

    /// <summary>A number other than zero has no mark.</summary>
    Unmarked = 8,
}

internal readonly record struct Field(FieldKind Kind, Complex Value = default, Marks Marks = Marks.None)
{
    public bool IsNumber => Kind >= FieldKind.Real;
}

/// <summary>Parses <c>1.5</c>, <c>1,5</c>, <c>1+2i</c>, <c>(1+2j)</c>, <c>1 - 2*I</c>, <c>2j</c> and <c>(1,2)</c>.</summary>
internal static class NumberParser
{
    private const int LongestNumber = 400;

    private static readonly SearchValues<char> FieldEnds = SearchValues.Create(",;|\t \"");

    public static Field Parse(ReadOnlySpan<char> field) =>
        Number(field) is var parsed && parsed.Kind == FieldKind.Text && (field.TrimStart("(+-.") is [>= '0' and <= '9', ..] || MarksMissing(field))
            ? new(FieldKind.Faulty)
            : parsed;

    /// <summary>Whether the text starts with what spreadsheets and R write in place of a number.</summary>
    public static bool MarksMissing(ReadOnlySpan<char> text) =>
        text[..(text.IndexOfAny(FieldEnds) is >= 0 and var end ? end : text.Length)]
            is "NA" or "N/A" or "n/a" or "#N/A" or "#NUM!" or "#DIV/0!" or "#REF!" or "#VALUE!" or "#NAME?" or "#NULL!";

    private static Field Number(ReadOnlySpan<char> field)
    {
        if (field.IsEmpty || field.Length > LongestNumber)
        {
            return new(field.IsEmpty ? FieldKind.Empty : FieldKind.Text);
        }

        Span<char> lowered = stackalloc char[field.Length];
        field.ToLowerInvariant(lowered);
        lowered.Replace('\u2212', '-');
        lowered.Replace('d', 'e');
        var bracketed = lowered is ['(', .., ')'];
        ReadOnlySpan<char> text = bracketed ? lowered[1..^1].Trim() : lowered;
        var marks = Marks.None;
        if (ImaginaryUnit(text) is > 0 and var unit)
        {
            return WithUnit(text[..^unit].TrimEnd().TrimEnd('*'));
        }

        if (bracketed)
        {
            // Brackets around one real number are an accountant's minus sign, so they are not passed over.
            return text.IndexOf(',') is > 0 and var comma && Real(text[..comma], ref marks) is { } re && Real(text[(comma + 1)..], ref marks) is { } im
                ? new(FieldKind.Complex, new(re, im), marks)
                : new(FieldKind.Text);
        }

        return Real(text, ref marks) is { } value ? new(FieldKind.Real, value, marks) : new(FieldKind.Text);
    }

    private static int ImaginaryUnit(ReadOnlySpan<char> text) => text switch { [_, .., 'i' or 'j'] => 1, [_, .., 'i', 'm'] => 2, _ => 0 };

    private static Field WithUnit(ReadOnlySpan<char> text)
    {
        var split = text.Length - 1;
        while (split > 0 && !(text[split] is '+' or '-' && text[split - 1] != 'e'))
        {
            split--;
        }

        // Old versions of NumPy wrote 1+-2j.
        var marks = Marks.None;
        var real = split <= 0 ? 0 : Real(text[..(text[split - 1] == '+' ? split - 1 : split)], ref marks);
        var rest = text[Math.Max(split, 0)..];
        var imaginary = rest switch { "+" => 1, "-" => -1, _ => Real(rest, ref marks) };
        return real is { } re && imaginary is { } im ? new(FieldKind.Complex, new(re, im), marks) : new(FieldKind.Text);
    }

    private static double? Real(ReadOnlySpan<char> text, ref Marks marks)
    {
        text = text.Trim();
        var sign = text.StartsWith('-') ? -1 : 1;
        text = text is ['+' or '-', .. var unsigned] ? unsigned.TrimStart() : text;
        if (text is "nan" or "inf" or "infinity")
        {
            return text is "nan" ? double.NaN : sign * double.PositiveInfinity;
        }

        Span<char> digits = stackalloc char[text.Length];
        text.Replace(digits, ',', '.');
        if (digits is not [(>= '0' and <= '9') or '.', ..] || text[0] == ',' || text[^1] is ',' or '\0'
            || !double.TryParse(digits, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var value))
        {
            return null;
        }

        var mark = digits.IndexOf('.');
        var couldGroup = mark is >= 1 and <= 3 && text[0] != '0' && text.Length == mark + 4 && !text.Contains('e');
        marks |= mark < 0 ? (value == 0 ? Marks.None : Marks.Unmarked) : (text[mark] == ',' ? Marks.Comma : Marks.Point) | (couldGroup ? Marks.None : Marks.SurelyDecimal);
        return sign * value;
    }
}
