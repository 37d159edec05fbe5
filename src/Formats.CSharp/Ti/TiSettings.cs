using System.Numerics;

namespace RadarClutter.Formats;

/// <summary>The shape of a TI sensor's sweep, in the units of its settings.</summary>
internal sealed record TiProfile(long Id, double StartGHz, double IdleMicroseconds, double AdcStartMicroseconds, double RampMicroseconds, double MHzPerMicrosecond, long Samples, double KiloSamplesPerSecond);

/// <summary>The chirps <c>First</c> to <c>Last</c> of the sensor's table. <c>Varies</c> says that they depart from their profile.</summary>
internal sealed record TiChirps(long First, long Last, long Profile, long Transmitters, bool Varies);

/// <summary>A frame is <c>Loops</c> times the chirps <c>First</c> to <c>Last</c>. A <c>Count</c> of 0 runs until it is stopped.</summary>
internal sealed record TiFrame(long First, long Last, long Loops, long Count, double PeriodMilliseconds);

/// <summary>How the words of a chirp lie in a capture. <c>Lanes</c> is the mask of those in use, if it is known.</summary>
internal sealed record TiWords(int Bits, bool IsReal, bool QFirst, bool Interleaved, long? Lanes);

/// <summary>What a DCA1000 capture holds. <c>Antennas</c> counts the receivers once for each transmitter's turn.</summary>
internal sealed record TiCapture(string Source, long Pulses, long Antennas, long Samples, int Receivers, long Frames, TiWords Words) : Capture(Source, Pulses, Antennas, Samples);

/// <summary>What the SDK's <c>.cfg</c> and mmWave Studio's JSON both say of a TI sensor.</summary>
internal sealed record TiSettings(long Receivers, List<TiProfile> Profiles, List<TiChirps> Chirps, TiFrame Frame, TiWords Words)
{
    public const int MostSamples = 1 << 14, LastChirp = 511;

    private const string OwnPlaces = "For another board, give --radar a JSON file with \"settings\" naming these, and your own \"antennas\".";

    /// <summary>The radar. With <paramref name="folded"/>, its antennas are known not to lie in TI's usual row.</summary>
    public RadarDescription Describe(string path, bool folded = false)
    {
        var loop = Loop();
        var turns = Enumerable.Range(1, loop.Count).First(period => loop.Count % period == 0 && loop.Index().All(chirp => chirp.Item.Transmitters == loop[chirp.Index % period].Transmitters));
        var profile = loop.DistinctBy(chirp => chirp.Profile).ToList() is [var only]
            ? Profiles.FindLast(profile => profile.Id == only.Profile) ?? throw new RadarFileException($"The chirps use profile {only.Profile}, which the settings do not define.")
            : throw new RadarFileException("The frame mixes chirps of several profiles, and only frames of one are read. Split the capture by profile, and save each part as .npy.");
        if (profile.KiloSamplesPerSecond <= 0)
        {
            throw new RadarFileException($"The profile has a sample rate of {profile.KiloSamplesPerSecond}. Check the order of its values.");
        }

        var receivers = Enumerable.Range(0, 4).Where(receiver => (Receivers >> receiver & 1) != 0).ToList();
        var (slope, sampling) = (profile.MHzPerMicrosecond * 1e12, profile.Samples / (profile.KiloSamplesPerSecond * 1e3));
        var masks = loop.Take(turns).Select(chirp => chirp.Transmitters).ToList();
        var placed = !folded && (turns == 1 || masks.TrueForAll(mask => mask < 8 && BitOperations.IsPow2(mask)));
        var antennas = masks.SelectMany((mask, turn) => receivers.Select(receiver => Place(turns == 1 ? 1 : mask, masks.Contains(4), receiver) with { Delay = (double)turn / turns })).ToList();
        string?[] warnings =
        [
            !placed ? "The settings do not tell where this board's antennas lie, so there are no angles. Give --radar a JSON file with \"settings\" naming these, and your own \"antennas\"."
                : turns > 1 ? $"The transmitters are taken to lie as on TI's {(masks.Contains(4) ? "xWR1443, xWR1843 and xWR6843ISK boards" : "xWR1642 board")}. {OwnPlaces}" : null,
            loop.Exists(chirp => chirp.Varies) ? "Some chirps vary their profile's frequency, slope or timing. The metres and speeds are those of the profile itself." : null,
        ];
        return new()
        {
            CarrierHz = (profile.StartGHz * 1e9) + (slope * ((profile.AdcStartMicroseconds * 1e-6) + (sampling / 2))),
            PulseIntervalSeconds = turns * (profile.IdleMicroseconds + profile.RampMicroseconds) * 1e-6,
            CellSizeMetres = slope == 0 ? null : SettingsFile.CellSize(slope * sampling),
            FrameIntervalSeconds = Frame.PeriodMilliseconds > 0 ? Frame.PeriodMilliseconds * 1e-3 : null,
            IsFmcw = slope >= 0,
            Antennas = placed ? antennas : [],
            Capture = new TiCapture(path, Frame.Loops * loop.Count / turns, antennas.Count, profile.Samples, receivers.Count, Frame.Count, Words)
            {
                Delays = [.. antennas.Select(antenna => antenna.Delay)],
                Warnings = [.. warnings.OfType<string>()],
            },
        };
    }

    /// <summary>The receivers lie half a wavelength apart, and the outer transmitters two. The middle one of three is raised.</summary>
    private static Antenna Place(long transmitter, bool ofThree, int receiver) =>
        transmitter == 2 && ofThree ? new(1 + (receiver / 2.0), 0.5) : new((transmitter == 1 ? 0 : 2) + (receiver / 2.0));

    private List<TiChirps> Loop() => Frame.Last < Frame.First
        ? throw new RadarFileException($"The frame runs from chirp {Frame.First} back to chirp {Frame.Last}.")
        : [.. Enumerable.Range((int)Frame.First, (int)(Frame.Last - Frame.First + 1)).Select(index =>
            Chirps.FindLast(chirps => chirps.First <= index && index <= chirps.Last) ?? throw new RadarFileException($"The frame uses chirp {index}, which the settings do not define."))];
}
