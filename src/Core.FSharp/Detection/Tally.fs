namespace RadarClutter.Core

/// The lengths of a tally's lists at some moment.
[<Struct>]
type internal TallyMark =
    {
        Detections: int
        Peaks: int
        Untested: int
        Choices: int
    }

/// What the tests of a profile have found so far.
[<Sealed>]
type internal Tally(cells: CellRange, bins: int, keepsAll: bool) =
    /// Every test, by cell and then by bin, if they are kept.
    member val All: CellTest[] = Array.zeroCreate (if keepsAll then cells.Length * bins else 0)
    member val Detections: ResizeArray<CellTest> = ResizeArray()
    member val Peaks: ResizeArray<Peak> = ResizeArray()
    member val Untested: ResizeArray<CellTest> = ResizeArray()
    member val Choices: ResizeArray<CovarianceChoice> = ResizeArray()

    member _.KeepsAll: bool = keepsAll

    member this.Mark() : TallyMark =
        {
            Detections = this.Detections.Count
            Peaks = this.Peaks.Count
            Untested = this.Untested.Count
            Choices = this.Choices.Count
        }

    /// Forgets what was found after the mark, so that those cells can be tested again.
    member this.Rewind(mark: TallyMark) : unit =
        this.Detections.RemoveRange(mark.Detections, this.Detections.Count - mark.Detections)
        this.Peaks.RemoveRange(mark.Peaks, this.Peaks.Count - mark.Peaks)
        this.Untested.RemoveRange(mark.Untested, this.Untested.Count - mark.Untested)
        this.Choices.RemoveRange(mark.Choices, this.Choices.Count - mark.Choices)

    member this.Add(cell: int, bin: int, training: int, statistic: float, threshold: float, sinr: float) : unit =
        if keepsAll || statistic > threshold then
            let outcome =
                if statistic > threshold then
                    CellOutcome.Detected
                else
                    CellOutcome.Clear

            let test = CellTest(cell, bin, training, outcome, statistic, threshold, sinr)

            if outcome.IsDetected then
                this.Detections.Add test

            if keepsAll then
                this.All[(cell - cells.Start) * bins + bin] <- test

    member this.Skip(cell: int, training: int, outcome: CellOutcome) : unit =
        this.Untested.Add(CellTest(cell, 0, training, outcome, 0.0, 0.0, 0.0))

        if keepsAll then
            for bin in 0 .. bins - 1 do
                this.All[(cell - cells.Start) * bins + bin] <- CellTest(cell, bin, training, outcome, 0.0, 0.0, 0.0)

    /// Every test. Bins that nothing was said of are those that the data does not span.
    member this.Everything() : CellTest[] =
        this.All
        |> Array.mapi (fun index test ->
            if obj.ReferenceEquals(test, null) then
                CellTest(cells.Start + index / bins, index % bins, 0, CellOutcome.Singular, 0.0, 0.0, 0.0)
            else
                test)
