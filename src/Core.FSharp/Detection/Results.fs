namespace RadarClutter.Core

open System
open System.Collections.Generic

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

    static member internal Judged
        (cell: int, bin: int, training: int, statistic: float, threshold: float, sinr: float)
        : CellTest =
        let outcome =
            if statistic > threshold then
                CellOutcome.Detected
            else
                CellOutcome.Clear

        CellTest(cell, bin, training, outcome, statistic, threshold, sinr)

    override _.ToString() : string =
        if outcome.IsClear || outcome.IsDetected then
            let verdict = if outcome.IsClear then "clear" else "detected"
            FormattableString.Invariant $"Cell {cell}, bin {bin}: {verdict}, {statistic:G4} against {threshold:G4}"
        else
            FormattableString.Invariant $"Cell {cell}: not tested, with {trainingCount} training cells"

/// The covariance estimate that Auto chose for a stretch of cells. Immutable.
[<Sealed>]
type CovarianceChoice internal (cells: CellRange, trainingCount: int, rank: int, robust: bool, textured: bool) =
    /// The cells that were tested with it.
    member _.Cells: CellRange = cells

    /// The cells that one estimate was made from.
    member _.TrainingCount: int = trainingCount

    /// The directions that stand above the noise floor.
    member _.Rank: int = rank

    /// What was added to the diagonal, in units of the noise floor. It is 1: the estimate is the clutter's directions plus that floor.
    member _.Loading: float = 1.0

    /// Whether the clutter's power was found to vary from cell to cell, and the threshold follows it.
    member _.Textured: bool = textured

    /// Its name: "loaded", then ", robust" if outlying cells were left out.
    member _.Estimate: string = if robust then "loaded, robust" else "loaded"

    override this.ToString() : string =
        FormattableString.Invariant $"Cells {cells.Start}:{cells.End}: {this.Estimate}, from {trainingCount} cells"

/// What a detector found in one profile. Immutable.
[<Sealed>]
type DetectionResult
    internal
    (
        cells: CellRange,
        targets: Target[],
        explained: Target[],
        map: ClutterMap option,
        detections: CellTest[],
        untested: CellTest[],
        choices: CovarianceChoice[],
        warnings: string[]
    ) =
    /// One entry for each target, in range order.
    member _.Targets: IReadOnlyList<Target> = Array.AsReadOnly targets

    /// The returns that cell-averaging CFAR finds with 10 dB to spare, and that Auto puts down to clutter, each with its
    /// reason. Empty for the other detectors.
    member _.Explained: IReadOnlyList<Target> = Array.AsReadOnly explained

    /// The map that the training cells were chosen by, which has warnings of its own.
    member _.Map: ClutterMap option = map

    /// Every cell and bin above its threshold, by cell and then by bin.
    member _.Detections: IReadOnlyList<CellTest> = Array.AsReadOnly detections

    /// The number of cells that were tested.
    member _.Tested: int = cells.Length - untested.Length

    /// The other cells, each with the reason, in range order.
    member _.Untested: IReadOnlyList<CellTest> = Array.AsReadOnly untested

    /// What Auto chose, in range order. Empty for the other detectors, which take the sample covariance or none.
    member _.Choices: IReadOnlyList<CovarianceChoice> = Array.AsReadOnly choices

    /// What a person should know before trusting the result.
    member _.Warnings: IReadOnlyList<string> = Array.AsReadOnly warnings

    member internal _.With(listed: Target[], putDown: Target[], cautions: string[]) : DetectionResult =
        DetectionResult(cells, listed, putDown, map, detections, untested, choices, cautions)

    override this.ToString() : string =
        FormattableString.Invariant
            $"Targets: {targets.Length}; detections: {detections.Length}; cells tested: {this.Tested} of {cells.Length}"
