namespace RadarClutter.Core

open System

/// A place where an edge may be, and how many cells on each side it takes to see it.
[<Struct>]
type internal Suspect =
    {
        Cell: int
        Reach: int
        Surplus: float
    }

/// A profile under search. Cells are struck off `Usable` as they turn out to be discretes.
[<NoEquality; NoComparison>]
type internal Scan =
    {
        Options: AutoOptions
        Rank: int option
        Profile: Profile
        Scale: Scale
        /// For each cell of the profile, from its first.
        Usable: bool[]
    }

/// What one pass over overlapping blocks found.
[<NoEquality; NoComparison>]
type internal Survey =
    {
        Suspects: ResizeArray<Suspect>
        mutable Neighbours: NeighbourSums
        /// The blocks' excess variance of power, summed over their cells.
        mutable Excess: float
        mutable HasNoiseFloor: bool
    }

/// Looks over a profile in blocks, each whitened on its own, for discretes and for places worth a closer test.
module internal Blocks =
    /// The fewest cells in a region of a map. Fewer strong cells are a discrete.
    [<Literal>]
    let LeastRegion: int = 4

    /// The usable cells of a range.
    let cellsIn (frame: Frame) (scan: Scan) (range: CellRange) : Scratch<int> =
        let first = scan.Profile.Cells.Start
        let usable = ReadOnlySpan(scan.Usable, range.Start - first, range.Length)
        let cells = Scratch.create<int> frame (MemoryExtensions.Count(usable, true))
        let mutable count = 0

        for cell in range.Start .. range.End - 1 do
            if scan.Usable[cell - first] then
                cells[count] <- cell
                count <- count + 1

        cells

    /// Strikes off the marked cells that lie in a range.
    let strikeOff (scan: Scan) (within: CellRange) (marks: Scratch<bool>) (cells: Scratch<int>) : unit =
        for k in 0 .. cells.Length - 1 do
            if marks[k] && cells[k] >= within.Start && cells[k] < within.End then
                scan.Usable[cells[k] - scan.Profile.Cells.Start] <- false

    /// The features of a block without its discretes, of which those in its own range are struck off.
    let private withoutDiscretes (frame: Frame) (scan: Scan) (own: CellRange) (start: WhitenedCells) : WhitenedCells =
        let mutable features = start
        let mutable roundsLeft = Discretes.Rounds

        while roundsLeft > 0 && features.Count >= LeastRegion do
            let marks = Scratch.create<bool> frame features.Count
            Discretes.mark scan.Options.Clutter (LeastRegion - 1) features marks
            let kept = Discretes.without frame marks features.Cells

            if kept.Length > 0 && kept.Length < features.Count then
                strikeOff scan own marks features.Cells

                features <-
                    WhitenedCells.ofBasis frame scan.Rank (Eigenbasis.ofCells frame scan.Profile scan.Scale kept)

                roundsLeft <- roundsLeft - 1
            else
                roundsLeft <- 0

        features

    /// Compares the `width` cells before each place with those after it, and suspects the peaks.
    let private suspect
        (frame: Frame)
        (scan: Scan)
        (features: WhitenedCells)
        (sums: RunningSums)
        (own: CellRange)
        (width: int)
        (survey: Survey)
        : unit =
        let count, options = features.Count, scan.Options
        let correlation = defaultArg options.NeighbourCorrelation 0.0
        let scales = Evidence.scales options.Clutter correlation features
        // Far laxer than the final test, which pays for all the places looked at.
        let thresholds =
            Thresholds.ofSplit (max 1e-3 (0.1 * options.FalseAlarmRate)) features.Tests

        let positions = LiveCells.positions features.Cells own
        let step, apart = max 1 (width / 8), max LeastRegion (width / 2)
        let first = max LeastRegion (positions.Start - apart)
        let last = min (count - LeastRegion) (positions.End + apart)
        let surplus = Scratch.create<float> frame count

        for split in first..step..last do
            let division =
                Evidence.divide sums (max 0 (split - width)) split (min count (split + width))

            surplus[split] <- (Evidence.weigh &scales &thresholds &division).Surplus

        for split in positions.Start .. positions.End - 1 do
            let mutable isPeak = surplus[split] > 0.0

            if isPeak then
                for other in max 0 (split - apart + 1) .. min count (split + apart) - 1 do
                    isPeak <- isPeak && surplus[other] <= surplus[split]

            if isPeak then
                survey.Suspects.Add
                    {
                        Cell = features.Cells[split]
                        Reach = max 64 (2 * width)
                        Surplus = surplus[split]
                    }

    /// Surveys some cells at several widths, in ascending order. Each block answers for its middle, and has the greatest
    /// width to spare on both sides.
    let survey (scan: Scan) (widths: int[]) (findsDiscretes: bool) (range: CellRange) : Survey =
        use outer = Frame.Open()
        let cells = cellsIn outer scan range
        let margin = if widths.Length = 0 then 0 else Array.last widths

        let blocks =
            max (min 1 cells.Length) ((cells.Length - 2 * margin + 95) / max 96 (4 * margin))

        let survey =
            {
                Suspects = ResizeArray()
                Neighbours = NeighbourSums.Zero
                Excess = 0.0
                HasNoiseFloor = false
            }

        for block in 0 .. blocks - 1 do
            use frame = Frame.Open()

            let inline border (block: int) =
                int (int64 cells.Length * int64 block / int64 blocks)

            let start, stop = border block, border (block + 1)

            let own =
                {
                    Start = cells[start]
                    End = cells[stop - 1] + 1
                }

            let reach =
                {
                    Start = cells[max 0 (start - margin)]
                    End = cells[min cells.Length (stop + margin) - 1] + 1
                }

            let basis =
                Eigenbasis.ofCells frame scan.Profile scan.Scale (cellsIn frame scan reach)

            let all = WhitenedCells.ofBasis frame scan.Rank basis

            let features =
                if findsDiscretes then
                    withoutDiscretes frame scan own all
                else
                    all

            let sums = Deviance.runningSums frame features
            survey.HasNoiseFloor <- survey.HasNoiseFloor || not (LiveCells.lacksNoiseFloor basis)

            survey.Neighbours <-
                survey.Neighbours.Plus(NeighbourCorrelation.sums features.Directions features.Cells own)

            survey.Excess <- survey.Excess + float (stop - start) * Spikiness.excess features

            for width in widths do
                suspect frame scan features sums own width survey

        survey
