namespace RadarClutter.Core

open System
open System.Collections.Generic
open System.Numerics

/// What became of one cell.
[<RequireQualifiedAccess>]
type CellOutcome =
    /// The statistic is at or below the threshold.
    | Clear
    /// The statistic is above the threshold.
    | Detected
    /// Not tested: there are too few training cells. AMF, Kelly's test and ACE need one for each channel.
    | TooFewCells
    /// Not tested: the training cells span fewer directions than the profile does, or the profile has nothing along
    /// the steering vector.
    | Singular

    /// The case, as F# writes it.
    override this.ToString() : string = Printed.ofCase this

/// The test of one cell for a target. Immutable.
[<Sealed>]
type CellTest
    internal
    (cell: int, bin: int, trainingCount: int, outcome: CellOutcome, statistic: float, threshold: float, sinr: float) =
    member private _.IfTested(value: float) : float option =
        if outcome.IsClear || outcome.IsDetected then
            Some value
        else
            None

    /// The cell under test.
    member _.Cell: int = cell

    /// The bank's bin; 0 for one steering vector.
    member _.Bin: int = bin

    /// The training cells that were really used, or that there were if too few.
    member _.TrainingCount: int = trainingCount

    /// The decision, or why there is none.
    member _.Outcome: CellOutcome = outcome

    /// The detector's output, if the cell was tested.
    member this.Statistic: float option = this.IfTested statistic

    /// The threshold for this number of training cells, if the cell was tested.
    member this.Threshold: float option = this.IfTested threshold

    /// The filter's output power over that of clutter and noise, in dB and no lower than −300, if the cell was tested.
    member this.SinrDb: float option = this.IfTested(10.0 * log10 (max 1e-30 sinr))

    member internal _.Sinr: float = sinr

    override _.ToString() : string =
        if outcome.IsClear || outcome.IsDetected then
            let verdict = if outcome.IsClear then "clear" else "detected"
            FormattableString.Invariant $"Cell {cell}, bin {bin}: {verdict}, {statistic:G4} against {threshold:G4}"
        else
            FormattableString.Invariant $"Cell {cell}: not tested, with {trainingCount} training cells"

/// The strongest return of one target in one cell.
[<NoEquality; NoComparison>]
type internal Peak =
    {
        Cell: int
        Bin: int
        /// The steering vector that fits best, which may lie between bins.
        Vector: Complex[]
        Frequency: float option
        AngleDegrees: float option
        /// Along that vector.
        Sinr: float
    }

/// The cells and bins of one target, merged. Immutable.
[<Sealed>]
type Target
    internal (look: int, firstLook: int, lastLook: int, cells: CellRange, peak: Peak, inObject: CellRange option) =
    /// The look of the peak: its place among the looks of a scan, and 0 for one profile.
    member _.Look: int = look

    /// The first look that it was seen in.
    member _.FirstLook: int = firstLook

    /// The last look that it was seen in. It is below the first for a target across the seam of a wrapped scan.
    member _.LastLook: int = lastLook

    /// From its first detected cell to its last.
    member _.Cells: CellRange = cells

    /// The cell of the highest SINR.
    member _.PeakCell: int = peak.Cell

    /// The bank's bin at the peak.
    member _.Bin: int = peak.Bin

    /// The Doppler shift in cycles per pulse, found between the bins, if the bank was made from frequencies.
    member _.Frequency: float option = peak.Frequency

    /// The direction in degrees from broadside, found between the bins, if the bank was made from angles.
    member _.AngleDegrees: float option = peak.AngleDegrees

    /// Its power over that of clutter and noise after the filter, at the peak, in dB.
    member _.SinrDb: float = 10.0 * log10 (max 1e-30 peak.Sinr)

    member internal _.Peak: Peak = peak

    /// The cells of the map's object there.
    member internal _.Object: CellRange option = inObject

    override this.ToString() : string =
        FormattableString.Invariant
            $"Target in look {look}, cells {cells.Start}:{cells.End}, peak at {this.PeakCell} in bin {this.Bin}, {this.SinrDb:F1} dB"

/// The covariance estimate that Auto chose for a stretch of cells. Immutable.
[<Sealed>]
type CovarianceChoice
    internal
    (
        cells: CellRange,
        trainingCount: int,
        rank: int,
        loading: float,
        forwardBackward: bool,
        robust: bool,
        textured: bool
    ) =
    /// The cells that were tested with it.
    member _.Cells: CellRange = cells

    /// The cells that one estimate was made from.
    member _.TrainingCount: int = trainingCount

    /// The directions that stand above the noise floor.
    member _.Rank: int = rank

    /// What was added to the diagonal, in units of the noise floor; 0 for the plain sample covariance.
    member _.Loading: float = loading

    /// Whether the clutter's power was found to vary from cell to cell, and the threshold follows it.
    member _.Textured: bool = textured

    /// Its name: "sample" or "loaded", then ", forward-backward" if it was averaged, and ", robust" if outlying cells were
    /// weighted down.
    member _.Estimate: string =
        String.Concat(
            (if loading > 0.0 then "loaded" else "sample"),
            (if forwardBackward then ", forward-backward" else ""),
            (if robust then ", robust" else "")
        )

    override this.ToString() : string =
        FormattableString.Invariant $"Cells {cells.Start}:{cells.End}: {this.Estimate}, from {trainingCount} cells"

/// What a detector found in one profile. Immutable.
[<Sealed>]
type DetectionResult
    internal
    (
        cells: CellRange,
        targets: Target[],
        detections: CellTest[],
        untested: CellTest[],
        choices: CovarianceChoice[],
        warnings: string[]
    ) =
    /// One entry for each target, in range order.
    member _.Targets: IReadOnlyList<Target> = Array.AsReadOnly targets

    /// Every cell and bin above its threshold, by cell and then by bin.
    member _.Detections: IReadOnlyList<CellTest> = Array.AsReadOnly detections

    /// The number of cells that were tested.
    member _.Tested: int = cells.Length - untested.Length

    /// The other cells, each with the reason, in range order.
    member _.Untested: IReadOnlyList<CellTest> = Array.AsReadOnly untested

    /// What Auto chose, in range order. Empty for the other detectors, which take the sample covariance.
    member _.Choices: IReadOnlyList<CovarianceChoice> = Array.AsReadOnly choices

    /// What a person should know before trusting the result.
    member _.Warnings: IReadOnlyList<string> = Array.AsReadOnly warnings

    member internal _.With(others: Target[]) : DetectionResult =
        DetectionResult(cells, others, detections, untested, choices, warnings)

    override this.ToString() : string =
        FormattableString.Invariant
            $"Targets: {targets.Length}; detections: {detections.Length}; cells tested: {this.Tested} of {cells.Length}"
