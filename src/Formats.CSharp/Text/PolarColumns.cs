using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>Samples that a table gives as magnitude and phase.</summary>
internal static class PolarColumns
{
    /// <summary>A turn, and what rounding may add to it.</summary>
    private const double MostRadians = 6.3, MostDegrees = 360.5;

    /// <summary>From a pair to its sample. The units come from the names, and that of a phase else from its size.</summary>
    public static Func<double, double, Complex> Conversion(Coordinates table, List<ColumnPair> pairs, List<string> warnings)
    {
        bool Says(int column, string word) => table.Name(column)!.Contains(word, StringComparison.OrdinalIgnoreCase);
        bool Within(double most) => pairs.TrueForAll(pair => table.Column(pair.Second).All(field => !(Math.Abs(field.Value.Real) > most)));
        var (size, angle) = pairs[0];
        var (decibels, power) = (Says(size, "db"), Says(size, "power"));
        if (!decibels && !pairs.TrueForAll(pair => table.Column(pair.First).All(field => !(field.Value.Real < 0))))
        {
            throw new RadarFileException("The header names magnitudes and phases, but some magnitudes are negative. If they are in decibels, add _db to their names.");
        }

        var degrees = Says(angle, "deg") || Says(angle, "°") || (!Says(angle, "rad") && !Within(MostRadians) && (Within(MostDegrees)
            ? true
            : throw new RadarFileException("The header names magnitudes and phases, and the phases go beyond 360. Add _deg or _rad to their names.")));
        warnings.Add($"The columns are read as pairs of {(decibels ? "decibels" : power ? "power" : "magnitude")} and phase in {(degrees ? "degrees" : "radians")}.");
        return (first, second) => Complex.FromPolarCoordinates(
            decibels ? Math.Pow(10, first / 20) : power ? Math.Sqrt(first) : first, degrees ? double.DegreesToRadians(second) : second);
    }

    /// <summary>A warning for columns without names of which every other one is never negative, and the rest could be angles.</summary>
    public static string[] Suspicion(Coordinates table, List<int> columns) =>
        columns.Count % 2 == 0 && (table.Bottom - table.Top) * columns.Count >= 64
        && columns.Index().All(column => table.Column(column.Item).All(field => column.Index % 2 == 0 ? field.Value.Real >= 0 : Math.Abs(field.Value.Real) <= MostDegrees))
        && !table.Column(columns[1]).All(field => field.Value.Real >= 0)
            ? ["Every other column is never negative, so these may be magnitudes and phases, not I and Q. If so, add a header such as mag0,phase0,mag1,phase1."]
            : [];
}
