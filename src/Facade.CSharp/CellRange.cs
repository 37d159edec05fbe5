namespace RadarClutter;

/// <summary>A half-open range of cells.</summary>
/// <param name="Start">The first cell.</param>
/// <param name="End">One more than the last cell.</param>
public readonly record struct CellRange(int Start, int End)
{
    /// <summary>The number of cells.</summary>
    public int Length => End - Start;

    /// <summary>Whether the cell is at least <see cref="Start"/> and below <see cref="End"/>.</summary>
    public bool Contains(int cell) => cell >= Start && cell < End;

    /// <summary>The range as <c>start:end</c>.</summary>
    public override string ToString() => FormattableString.Invariant($"{Start}:{End}");

    internal static CellRange From(Core.CellRange range) => new(range.Start, range.End);

    internal Core.CellRange ToCore() => new(Start, End);
}
