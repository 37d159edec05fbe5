namespace RadarClutter.Formats;

/// <summary>A column or a row of a table, and the orders that tell a coordinate from samples.</summary>
internal sealed class Series(int count, Func<int, Field> at)
{
    /// <summary>Noise is in order over this many values about once in 20,000 times.</summary>
    public const int Long = 8;

    /// <summary>Steps that differ by less than this share are equal.</summary>
    private const double Tolerance = 1e-3;

    private Steps? steps;

    public int Count => count;

    /// <summary>Whether all are finite numbers with no imaginary part.</summary>
    public bool IsReal => All(each => each is { IsNumber: true, Value.Imaginary: 0 } && double.IsFinite(each.Value.Real));

    public bool IsWrittenReal => All(each => each.Kind == FieldKind.Real);

    public bool Rises => IsWrittenReal && Moves.Up == count - 1;

    /// <summary>Whether they are 0, 1, 2... or 1, 2, 3..., written as integers.</summary>
    public bool Counts => this[0] is 0 or 1 && this[count - 1] == this[0] + count - 1 && Rises && All(each => each.Marks is Marks.None or Marks.Unmarked);

    public bool IsConstant => Moves is { Up: 0, Down: 0 };

    /// <summary>Whether they change, and only one way, but for one turn of an angle through north.</summary>
    public bool IsSorted => (Math.Min(Moves.Up, Moves.Down), Math.Max(Moves.Up, Moves.Down)) switch
    {
        (0, var moves) => moves >= Math.Clamp(count - 1, 1, 3),
        (1, var moves) => count >= Long && 2 * moves >= count && Moves.Largest is > Math.PI and <= 360 && (this[count - 1] - this[0]) * (Moves.Up - Moves.Down) < 0,
        _ => false,
    };

    /// <summary>Whether they go one way in many equal steps.</summary>
    public bool IsEven => Math.Min(Moves.Up, Moves.Down) == 0 && Moves.Up + Moves.Down >= Long - 1 && Moves.Largest - Moves.Smallest <= Tolerance * Moves.Largest;

    /// <summary>Whether they run through the same sorted values again and again.</summary>
    public bool Restarts => Cycle() is var (run, size) && run * size < count && (size > 2 || Math.Min(this[0], this[run]) >= 0) && new Series(size, i => at(i * run)).IsSorted;

    private Steps Moves => steps ??= Measure();

    public double this[int index] => at(index).Value.Real;

    public bool All(Predicate<Field> holds)
    {
        var index = 0;
        while (index < count && holds(at(index)))
        {
            index++;
        }

        return index == count;
    }

    /// <summary>How often each value stands, and how many follow one another before the first returns; null if that is not so throughout.</summary>
    public (int Run, int Size)? Cycle()
    {
        var (run, size) = (1, 1);
        while (run < count && this[run] == this[0])
        {
            run++;
        }

        while (size * run < count && this[size * run] != this[0])
        {
            size++;
        }

        return size > 1 && count % (run * size) == 0 && Enumerable.Range(0, count).All(i => this[i] == this[i / run % size * run]) ? (run, size) : null;
    }

    private Steps Measure()
    {
        var (up, down, smallest, largest) = (0, 0, double.PositiveInfinity, 0.0);
        for (var i = 1; i < count; i++)
        {
            var step = this[i] - this[i - 1];
            (up, down) = (up + (step <= 0 ? 0 : 1), down + (step >= 0 ? 0 : 1));
            (smallest, largest) = step == 0 ? (smallest, largest) : (Math.Min(smallest, Math.Abs(step)), Math.Max(largest, Math.Abs(step)));
        }

        return new(up, down, smallest, largest);
    }

    /// <summary>A step to or from NaN counts both ways.</summary>
    private sealed record Steps(int Up, int Down, double Smallest, double Largest);
}
