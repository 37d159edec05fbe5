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

    /// <summary>In place of <see cref="Gate"/>, the cells from that of one range to that of the other. It needs the radar's cell size.</summary>
    public (double From, double To)? GateMetres { get; init; }

    /// <summary>The number of a pulse's first sample, for frames that were cut from longer ones. A range FFT numbers its cells from 0.</summary>
    public int FirstCell { get; init; }

    /// <summary>The cells of a gate in metres, among those of the frame.</summary>
    internal CellRange CellsOf((double From, double To) metres, CellRange all)
    {
        if (Gate is not null)
        {
            throw Refusal($"The gate is given in cells and in metres. Give one of them.");
        }

        if (Radar is not { CellSizeMetres: { } size, FirstCellMetres: var first })
        {
            throw Refusal($"A gate in metres needs the radar's cell size. Give it in the radar description, or give the gate in cells.");
        }

        var (start, end) = (Math.Max(all.Start, Math.Round((metres.From - first) / size)), Math.Min(all.End, Math.Round((metres.To - first) / size) + 1));
        return metres.From < metres.To && start < end ? new((int)start, (int)end) : throw Refusal(
            $"The gate is from {metres.From} to {metres.To} m, and the cells are from {Radar.RangeMetres(all.Start):0.###} to {Radar.RangeMetres(all.End - 1):0.###} m. Choose a gate that holds some of them, with the nearer range first.");
    }

    private static ArgumentOutOfRangeException Refusal(FormattableString message) => new(null, FormattableString.Invariant(message));
}
