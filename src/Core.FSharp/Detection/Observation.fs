namespace RadarClutter.Core

/// What the filters of a subspace give in some cells: a column for each. Powers are means over the antennas.
[<Struct; NoEquality; NoComparison>]
type internal Survey =
    {
        /// A row for each clutter direction, with the cell's power along it, and a last row with its energy in all others.
        Energies: Table
        /// A row for each bin, with |v†Mz|².
        Powers: Table
        /// The same for the best beam at or beside the bin, where one may pass; no rows without beams.
        Beams: Table
    }

/// Antennas whose positions are known, so that they can be combined coherently.
type internal IBeams =
    /// The power of the best beam through the antennas' amplitudes along an aim. White noise gives a fixed beam what it
    /// gives one antenna.
    abstract Best: aim: Aim * amplitudes: Row -> float
    /// How many independent tests the search for that beam counts as, at a threshold.
    abstract Tests: threshold: float -> float
    /// Writes roughly that power for each bin, or halfway to the next, where it may exceed `least`, and 0 elsewhere.
    abstract Screen: outputs: Rows * powers: Scratch<float> * least: float * into: Scratch<float> -> unit

[<AutoOpen>]
module internal LongDwell =
    /// From this many pulses on, what is still can be told from a spectrum that crosses zero Doppler.
    let longDwell: int = 32

/// One look as the detectors see it: for each cell and antenna a vector of channels, and the steering vectors of its bins.
/// A dwell has one antenna. A frame has several, which share the clutter's spectrum.
[<AbstractClass>]
type internal Observation() =
    abstract Channels: int
    abstract Antennas: int
    abstract Bins: int

    /// The pulses and the elements that a steering vector may be shifted over; 1 for no shift.
    abstract Extent: struct (int * int)

    /// Orthonormal directions that hold no data, or that are to be ignored. They have been taken out of all that is read.
    abstract Empty: Rows

    abstract Beams: IBeams option

    /// The Hann window of the usual FFT or beam.
    abstract Taper: IWeighting

    /// A row for each antenna.
    abstract Read: frame: Frame * place: LookCell -> Rows

    /// The antennas that each of so many cells gives a column from.
    abstract Copies: cells: int -> int

    /// A column for each cell, and after a padded length the same from another antenna, for each copy.
    abstract Columns: frame: Frame * places: Scratch<LookCell> -> Rows

    /// Writes a steering vector of unit length, less what lies in the empty directions.
    abstract Steer: aim: Aim * into: Row -> unit

    /// v†x for each bin's vector v, for each row x.
    abstract Outputs: frame: Frame * rows: Rows -> Rows

    /// The filters' outputs in cells whose `Columns` are at hand.
    abstract Survey: frame: Frame * subspace: Subspace * places: Scratch<LookCell> * columns: Rows -> Survey

    /// A row for each bin, with the power of its tapered output in each of some cells. A bin that is not wanted may have 0.
    abstract Tapered: frame: Frame * cells: CellRange * wanted: Scratch<bool> -> Table

    /// The peaks along an aim: one, or more if the antennas' amplitudes tell them apart. `peak` has the cell, the aim and
    /// the powers.
    abstract Locate: peak: Peak * amplitudes: Row * into: ResizeArray<Peak> -> unit

    /// The same look with each cell's mean over the pulses taken out, if it is long and still has that mean.
    abstract WithoutStill: frame: Frame -> Observation option

    /// A peak of no power in the middle of a bin.
    abstract PeakAt: cell: int * bin: int -> Peak

    /// How many resolution cells of Doppler or angle lie between two peaks.
    abstract Apart: one: Peak * other: Peak -> float

    /// Whether the data spans anything of each bin's vector.
    member this.Testable(frame: Frame) : Scratch<bool> =
        let testable, lost =
            Scratch.create<bool> frame this.Bins, this.Outputs(frame, this.Empty)

        for bin in 0 .. this.Bins - 1 do
            let mutable kept = 1.0

            for i in 0 .. lost.Count - 1 do
                kept <- kept - Row.squared (lost[i][bin])

            testable[bin] <- kept > 1e-6

        testable
