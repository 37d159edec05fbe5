namespace RadarClutter.Core

/// What the tests of a profile have found so far.
[<Sealed>]
type internal Tally(cells: CellRange, bins: int, keepsAll: bool) =
    /// Every test, by cell and then by bin, if they are kept.
    member val All: CellTest[] = Array.zeroCreate (if keepsAll then cells.Length * bins else 0)
    member val Detections: ResizeArray<CellTest> = ResizeArray()
    member val Peaks: ResizeArray<Peak> = ResizeArray()
    /// Peaks that CFAR finds and Auto does not. They are no targets, but show how a target beside them spreads.
    member val Faint: ResizeArray<Peak> = ResizeArray()
    /// Strong peaks that Auto puts down to clutter.
    member val PutDown: ResizeArray<Peak> = ResizeArray()
    member val Untested: ResizeArray<CellTest> = ResizeArray()
    member val Choices: ResizeArray<CovarianceChoice> = ResizeArray()

    /// Whether a target was listed that a texture spikier than its few cells prove would explain.
    member val IsUnsure: bool = false with get, set

    member _.KeepsAll: bool = keepsAll

    /// Keeps a test if it is a detection, or if all are kept.
    member this.Add(test: CellTest) : unit =
        if test.Outcome.IsDetected then
            this.Detections.Add test

        if keepsAll then
            this.All[(test.Cell - cells.Start) * bins + test.Bin] <- test

    member this.Add(cell: int, bin: int, training: int, statistic: float, threshold: float, sinr: float) : unit =
        if keepsAll || statistic > threshold then
            this.Add(CellTest.Judged(cell, bin, training, statistic, threshold, sinr))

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
