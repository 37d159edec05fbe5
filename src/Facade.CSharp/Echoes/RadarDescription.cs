using Microsoft.FSharp.Core;

namespace RadarClutter;

/// <summary>
/// What is known of a radar, for results in metres, metres a second and degrees. Every part is optional. It is immutable, and
/// whatever uses it throws <see cref="ArgumentOutOfRangeException"/> for a value that no radar has.
/// </summary>
public sealed record RadarDescription
{
    private readonly Places places = new([]);

    /// <summary>The frequency at the middle of the band.</summary>
    public double? CarrierHz { get; init; }

    /// <summary>From one pulse to the next of the same transmitter.</summary>
    public double? PulseIntervalSeconds { get; init; }

    /// <summary>From one range cell to the next.</summary>
    public double? CellSizeMetres { get; init; }

    /// <summary>The range of cell 0.</summary>
    public double FirstCellMetres { get; init; }

    /// <summary>In the data's order, and copied. Empty if their places are unknown.</summary>
    public IReadOnlyList<Antenna> Antennas
    {
        get => places.All.AsReadOnly();
        init => places = new([.. value ?? throw new ArgumentNullException(nameof(value))]);
    }

    /// <summary>From the start of one frame to that of the next.</summary>
    public double? FrameIntervalSeconds { get; init; }

    /// <summary>From one row of an image to the next, along azimuth.</summary>
    public double? RowSpacingMetres { get; init; }

    /// <summary>
    /// Whether the samples are, or were made from, the beats of a rising sweep. Their phase grows with range, where a pulse's falls.
    /// Null takes data that gets a range FFT for beats, and other data for pulses.
    /// </summary>
    public bool? IsFmcw { get; init; }

    /// <summary>How a maker's settings say that the samples are stored. Only the file readers understand it.</summary>
    internal object? Capture { get; init; }

    /// <summary>The range of a cell, which may lie between two; null without a cell size.</summary>
    public double? RangeMetres(double cell) => ToCore().RangeMetres(cell)?.Value;

    /// <summary>The range rate ±fλ/2T in metres a second, positive when range grows; null without the carrier and the pulse interval.</summary>
    /// <param name="cyclesPerPulse">The Doppler f.</param>
    /// <param name="beats">Stands in where <see cref="IsFmcw"/> is null.</param>
    public double? RangeRate(double cyclesPerPulse, bool beats = false) => ToCore().RangeRate(cyclesPerPulse, beats)?.Value;

    /// <summary>The parts that are known: <c>61 GHz, cells of 0.1499 m</c>.</summary>
    public override string ToString() => Created() is { IsOk: true } radar ? radar.ResultValue.ToString() : Created().ErrorValue.Message;

    internal Core.Radar ToCore() => Created().OrThrow();

    private static FSharpOption<T>? Optional<T>(T? value)
        where T : struct => value is { } known ? new(known) : null;

    private FSharpResult<Core.Radar, Core.ClutterError> Created() => Core.Radar.Create(
        Optional(CarrierHz),
        Optional(PulseIntervalSeconds),
        Optional(CellSizeMetres),
        new(FirstCellMetres),
        new(Array.ConvertAll(places.All, antenna => new Core.Antenna(antenna.X, antenna.Y, antenna.Delay))),
        Optional(FrameIntervalSeconds),
        Optional(RowSpacingMetres),
        Optional(IsFmcw));

    /// <summary>Antennas that compare by value, as the other parts do.</summary>
    private sealed record Places(Antenna[] All)
    {
        public bool Equals(Places? other) => other is not null && All.AsSpan().SequenceEqual(other.All);

        public override int GetHashCode() => All.Length;
    }
}
