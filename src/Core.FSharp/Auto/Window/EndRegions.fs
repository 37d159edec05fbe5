namespace RadarClutter.Core

open System

/// A foreign region at one end of a window, against all the other cells.
[<Struct; NoEquality; NoComparison>]
type internal EndRegion =
    {
        Region: Deviance
        Rest: Deviance
        Evidence: Evidence
    }

/// The usable cells of a window, ready to be searched. Positions count them in range order, and columns count the
/// training cells alone.
[<Struct; NoEquality; NoComparison>]
type internal EndRegions =
    {
        Sums: RunningSums
        Scales: Scales
        /// The positions of the cells under test.
        Cut: CellRange
        Count: int
        /// For a region whose edge is searched for.
        OfEdge: Thresholds
        /// For the cells under test against training cells.
        OfCut: Thresholds
        Whole: Deviance
        /// Of the cells under test, and of all training cells.
        Primary: Deviance
        Training: Deviance
        /// The regions of the first cells, by their number.
        Firsts: Scratch<EndRegion>
        /// The same for the last cells.
        Lasts: Scratch<EndRegion>
    }

    member this.Leading: int = this.Cut.Start
    member this.Lagging: int = this.Count - this.Cut.End
    member this.Secondary: int = this.Count - this.Cut.Length

    member this.PositionOf(column: int) : int =
        if column < this.Leading then
            column
        else
            column + this.Cut.Length

module internal EndRegions =
    let private endRegion (search: inref<EndRegions>) (split: int) (isFirst: bool) : EndRegion =
        let first = Deviance.ofRun search.Sums 0 split
        let second = Deviance.ofRun search.Sums split search.Count
        let division = Division.ofWhole &search.Whole &first &second

        {
            Region = if isFirst then first else second
            Rest = if isFirst then second else first
            Evidence = Evidence.weigh &search.Scales &search.OfEdge &division
        }

    /// Of the false-alarm rate, edges get 65% and the partially homogeneous layout 20%. The rest is for pairs of regions
    /// that pass together though neither does alone.
    let prepare
        (frame: Frame)
        (options: AutoOptions)
        (correlation: float)
        (features: WhitenedCells)
        (cut: CellRange)
        : EndRegions =
        let count = features.Count
        let sums = Deviance.runningSums frame features
        let leading, lagging = min cut.Start (count - 1), min (count - cut.End) (count - 1)

        let search =
            {
                Sums = sums
                Scales = Evidence.scales options.Clutter correlation features
                Cut = cut
                Count = count
                OfEdge = Thresholds.ofSearch (0.65 * options.FalseAlarmRate) features.Tests count leading lagging
                OfCut = Thresholds.ofSplit (0.2 * options.FalseAlarmRate) features.Tests
                Whole = Deviance.ofRun sums 0 count
                Primary = Deviance.ofRun sums cut.Start cut.End
                Training = Deviance.around sums { Start = 0; End = count } cut
                Firsts = Scratch.create frame (leading + 1)
                Lasts = Scratch.create frame (lagging + 1)
            }

        for before in Thresholds.LeastRegion .. leading do
            search.Firsts[before] <- endRegion &search before true

        for after in Thresholds.LeastRegion .. lagging do
            search.Lasts[after] <- endRegion &search (count - after) false

        search

    /// Of the training cells in the columns from `start` up to `stop`, which are at least one.
    let training (search: inref<EndRegions>) (start: int) (stop: int) : Deviance =
        let first, last = search.PositionOf start, search.PositionOf(stop - 1) + 1

        let hole =
            {
                Start = Math.Clamp(search.Cut.Start, first, last)
                End = Math.Clamp(search.Cut.End, first, last)
            }

        Deviance.around search.Sums { Start = first; End = last } hole

    /// Of the cells under test, with the training cells in the columns from `start` up to `stop`, which may be none.
    let withCut (search: inref<EndRegions>) (start: int) (stop: int) : Deviance =
        let cut = search.Cut

        if stop < search.Leading then
            Deviance.around search.Sums { cut with Start = start } { Start = stop; End = cut.Start }
        elif start > search.Leading then
            Deviance.around
                search.Sums
                { cut with End = stop + cut.Length }
                {
                    Start = cut.End
                    End = start + cut.Length
                }
        else
            Deviance.ofRun search.Sums start (stop + cut.Length)
