using System.Globalization;
using System.Text.RegularExpressions;

namespace RadarClutter.Formats;

/// <summary>The columns of one sample: I and Q, or magnitude and phase.</summary>
internal sealed record ColumnPair(int First, int Second);

/// <summary>A line that names the columns of a table, and what such names mean.</summary>
internal sealed partial class TableHeader(List<string> given)
{
    private const int LongestName = 200;

    private static readonly (string, string)[] PolarNames =
    [
        .. from size in new[] { "magnitude", "amplitude", "power", "mag", "amp", "abs" }
           from angle in new[] { "phase", "angle", "pha", "ang", "arg", "ph" }
           select (size, angle),
    ];

    public int Count => given.FindLastIndex(name => name.Length > 0) + 1;

    public string this[int column] => given[column];

    /// <summary>What a coordinate of this name runs along, or null if it is no coordinate's name. With a number in it, it names samples.</summary>
    public static AxisRole? RoleOf(string name) => Words(name).Select(word => word switch
    {
        "range" or "rng" or "distance" or "cell" or "gate" or "bin" or "sample" or "delay" or "r" => AxisRole.Range,
        "channel" or "chan" or "ch" or "pulse" or "chirp" or "antenna" or "element" or "rx" => AxisRole.Channel,
        "look" or "azimuth" or "az" or "elevation" or "el" or "bearing" or "angle" or "dwell" or "scan" or "sweep" or "frame" or "ray" or "cpi" => AxisRole.Look,
        _ => (AxisRole?)null,
    }).FirstOrDefault(role => role is not null);

    /// <summary>Whether the name could be a coordinate's. An index often has none.</summary>
    public static bool MayLabel(string name) =>
        name.Length == 0 || name.StartsWith("Unnamed:", StringComparison.Ordinal) || RoleOf(name) is not null || SurelyLabels(name)
        || Words(name).Any(word => word is "index" or "idx" or "n" or "t" or "frequency" or "freq");

    /// <summary>Whether nobody would give samples this name.</summary>
    public static bool SurelyLabels(string name) => Words(name).Any(word => word is "range" or "distance" or "time" or "timestamp" or "date" or "azimuth" or "elevation" or "bearing");

    /// <summary>Whether the name is that of something worked out from a sample.</summary>
    public static bool IsDerived(string name) => Derived().IsMatch(name);

    /// <summary>The columns whose names differ only by a pair of <see cref="PartNames"/>, such as ch0_re and ch0_im.</summary>
    public List<ColumnPair> Parts() => Pairs(given, PartNames.Pairs);

    /// <summary>The same for magnitude and phase, whatever their units.</summary>
    public List<ColumnPair> PolarParts() => Pairs(given.ConvertAll(name => name.Length > LongestName ? "" : Unit().Replace(name, "")), PolarNames);

    /// <summary>The order of the numbers that alone set the names of these columns apart, as in ch10, ch2; null if they stand so already, or are not so named.</summary>
    public int[]? OrderOf(List<int> columns)
    {
        var names = columns.ConvertAll(column => Numbered().Match(given[column]));
        if (!names.TrueForAll(name => name.Success) || names.DistinctBy(name => (name.Groups[1].Value, name.Groups[3].Value)).Count() > 1 || names.DistinctBy(name => name.Value).Count() < names.Count)
        {
            return null;
        }

        int[] order = [.. Enumerable.Range(0, names.Count).OrderBy(i => int.Parse(names[i].Groups[2].ValueSpan, CultureInfo.InvariantCulture))];
        return order.SequenceEqual(order.Order()) ? null : order;
    }

    private static IEnumerable<string> Words(string name) =>
        name.Length > LongestName || name.Any(char.IsAsciiDigit) ? [] : Word().Matches(name).Select(word => word.Value.ToLowerInvariant());

    private static List<ColumnPair> Pairs(List<string> header, (string, string)[] known)
    {
        var names = header.ConvertAll(name => name.Length > LongestName ? "" : name.ToLowerInvariant());
        var free = names.Index().GroupBy(name => name.Item).ToDictionary(same => same.Key, same => new Queue<int>(same.Select(name => name.Index)));
        var pairs = new List<ColumnPair>();
        foreach (var (column, name) in names.Index())
        {
            // In r, i, q the first is the range.
            if (free[name].TryPeek(out var next) && next == column && !(name == "r" && free.ContainsKey("q"))
                && PartNames.Partners(name, known).FirstOrDefault(partner => free.TryGetValue(partner, out var columns) && columns.Count > 0) is { } partner)
            {
                pairs.Add(new(free[name].Dequeue(), free[partner].Dequeue()));
            }
        }

        return pairs;
    }

    [GeneratedRegex("^([^0-9]+)([0-9]{1,9})([^0-9]*)$")]
    private static partial Regex Numbered();

    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+(?![a-z])")]
    private static partial Regex Word();

    [GeneratedRegex(@"[ _]*([(\[].*[)\]]|(?<![a-z])(dbm?|dbfs|deg(rees)?|rad(ians)?|lin(ear)?)(?![a-z]))", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Unit();

    [GeneratedRegex("(?<![a-z])(mag(nitude)?|amp(litude)?|abs|power|phase|db|snr)(?![a-z])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Derived();
}
