namespace RadarClutter;

/// <summary>What a <see cref="FrameDetector"/> is given, and which targets it lists.</summary>
public sealed record FrameOptions
{
    /// <summary>What turns a pulse's samples into cells, such as <see cref="RangeCompression.Fft"/>. Null if they are cells already.</summary>
    public RangeCompression? Compression { get; init; }

    /// <summary>Gives the targets their metres and metres a second, and their angles if it knows where the antennas are.</summary>
    public RadarDescription? Radar { get; init; }

    /// <summary>The test, its rate and its training cells. The test is <see cref="Statistic.Auto"/> unless it is set to <see cref="Statistic.Cfar"/>.</summary>
    public DetectorOptions Detector { get; init; } = new();

    /// <summary>Whether to take out what is still: leakage, walls and the converter's offset.</summary>
    public bool Moving { get; init; }

    /// <summary>Slower returns are not listed. It implies <see cref="Moving"/>, and needs the radar's carrier and pulse interval.</summary>
    public double? LeastSpeedMetresPerSecond { get; init; }

    /// <summary>The only cells whose targets are listed, counted after the compression. The others are still trained on.</summary>
    public CellRange? Gate { get; init; }

    /// <summary>In place of <see cref="Gate"/>, the cells whose middles lie from one range to the other. It needs the radar's cell size.</summary>
    public (double From, double To)? GateMetres { get; init; }

    /// <summary>The number of a pulse's first sample, for frames that were cut from longer ones. A range FFT numbers its cells from 0.</summary>
    public int FirstCell { get; init; }

    internal CellRange? GateCells() => (GateMetres, Gate, Radar) switch
    {
        (null, _, _) => Gate,
        (_, not null, _) => throw Refusal($"The gate is given in cells and in metres. Give one of them."),
        var (metres, _, _) when !(metres.Value.From < metres.Value.To) =>
            throw Refusal($"The gate is from {metres.Value.From} m to {metres.Value.To} m. Give the nearer range first."),
        (var (from, to), _, { CellSizeMetres: { } size, FirstCellMetres: var first }) =>
            new(Cell(Math.Ceiling((from - first) / size)), Cell(Math.Floor((to - first) / size) + 1)),
        _ => throw Refusal($"A gate in metres needs the radar's cell size. Give it in the radar description, or give the gate in cells."),
    };

    private static int Cell(double place) => (int)Math.Clamp(place, 0, int.MaxValue);

    private static ArgumentOutOfRangeException Refusal(FormattableString message) => new(null, FormattableString.Invariant(message));
}
