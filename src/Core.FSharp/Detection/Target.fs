namespace RadarClutter.Core

open System

/// A bin's steering vector, moved by some cycles per pulse and per element.
[<Struct>]
type internal Aim =
    {
        Bin: int
        PerPulse: float
        PerElement: float
    }

    static member At(bin: int) : Aim =
        {
            Bin = bin
            PerPulse = 0.0
            PerElement = 0.0
        }

/// One point return in one cell.
[<NoEquality; NoComparison>]
type internal Peak =
    {
        Cell: int
        /// The steering vector that fits best, which may lie between bins.
        Aim: Aim
        /// The bin that is most like it.
        Bin: int
        Frequency: float option
        AngleDegrees: float option
        ElevationDegrees: float option
        /// In a unit that the peaks of a look share.
        Power: float
        Sinr: float
        /// Whether it is one of several that make up a continuous spectrum, as a walker's limbs do.
        IsSpread: bool
        /// Whether it is at zero Doppler in a long dwell.
        IsStill: bool
    }

    /// Whether it is at zero Doppler, as far as so many pulses tell.
    member this.IsStillIn(pulses: int) : bool =
        this.Frequency |> Option.exists (fun own -> abs own * float pulses < 0.2)

    /// One whose place in Doppler and angle is still to be named.
    static member Along(cell: int, aim: Aim, power: float, sinr: float) : Peak =
        {
            Cell = cell
            Aim = aim
            Bin = aim.Bin
            Frequency = None
            AngleDegrees = None
            ElevationDegrees = None
            Power = power
            Sinr = sinr
            IsSpread = false
            IsStill = false
        }

/// What a target's peaks do not say of it.
[<Struct; NoEquality; NoComparison>]
type internal TargetFacts =
    {
        RangeMetres: float option
        RangeRate: float option
        Reason: string option
    }

    static member None: TargetFacts =
        {
            RangeMetres = None
            RangeRate = None
            Reason = None
        }

/// The cells and bins of one target, merged. Immutable.
[<Sealed>]
type Target internal (look: int, firstLook: int, lastLook: int, cells: CellRange, peaks: Peak[], facts: TargetFacts) =
    let peak: Peak = peaks[0]

    /// The look of the peak: its place among the looks of a scan, and 0 for one profile.
    member _.Look: int = look

    /// The first look that it was seen in.
    member _.FirstLook: int = firstLook

    /// The last look that it was seen in. It is below the first for a target across the seam of a wrapped scan.
    member _.LastLook: int = lastLook

    /// From its first detected cell to its last, without its sidelobes.
    member _.Cells: CellRange = cells

    /// The cell of its strongest return.
    member _.PeakCell: int = peak.Cell

    /// The bank's bin at the peak.
    member _.Bin: int = peak.Bin

    /// The Doppler shift in cycles per pulse, found between the bins, if the bank was made from frequencies.
    member _.Frequency: float option = peak.Frequency

    /// The direction in degrees from broadside, found between the bins, if the bank was made from angles or the positions
    /// of a frame's antennas are known.
    member _.AngleDegrees: float option = peak.AngleDegrees

    /// The angle in degrees above the plane of the antennas' x axis and broadside, if they also differ in y.
    member _.ElevationDegrees: float option = peak.ElevationDegrees

    /// The range of the peak, found between the cells, if the radar's cell size is known.
    member _.RangeMetres: float option = facts.RangeMetres

    /// How fast the range grows, if the radar's carrier and pulse interval are known.
    member _.RangeRateMetresPerSecond: float option = facts.RangeRate

    /// Its power over that of clutter and noise after the filter, at the peak, in dB.
    member _.SinrDb: float = 10.0 * log10 (max 1e-30 peak.Sinr)

    /// For an entry of `Explained`, what it was put down to: "texture" if the clutter's own peaks are as strong, "edge" if
    /// the clutter beyond a nearby edge is, and "clutter" if it has the spectrum of the clutter around it.
    member _.Reason: string option = facts.Reason

    /// The strongest first.
    member internal _.Peaks: Peak[] = peaks

    member internal _.Facts: TargetFacts = facts

    member internal _.With(others: TargetFacts) : Target =
        Target(look, firstLook, lastLook, cells, peaks, others)

    override this.ToString() : string =
        FormattableString.Invariant
            $"Target in look {look}, cells {cells.Start}:{cells.End}, peak at {this.PeakCell} in bin {this.Bin}, {this.SinrDb:F1} dB"
