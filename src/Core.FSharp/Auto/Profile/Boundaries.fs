namespace RadarClutter.Core

open System
open System.Collections.Generic

/// A suspect on trial: where it now stands, and its last test.
[<NoEquality; NoComparison>]
type internal Trial =
    {
        Reach: int
        mutable Cell: int
        /// The cells that the last test compared.
        mutable Span: CellRange
        mutable Evidence: Evidence
    }

/// What the whole profile says of how its edges are to be tested.
[<Struct>]
type internal Standard =
    {
        /// The false-alarm rate of one split.
        Rate: float
        Correlation: float
        /// Where the profile is long enough to show that it is not spiky: its variance of power over the Gaussian one,
        /// and at least 1. Short regions then need not estimate their own.
        CalmExcess: float voption
    }

/// Tests each suspected edge on the two regions beside it, and drops the weakest until all that are left are significant.
module internal Boundaries =
    let private unsupported: Evidence =
        {
            Amount = 0.0
            Threshold = 1e9
            Parameters = 0
        }

    /// The mean place of an edge within a few cells of the likeliest, given the surplus at each. It errs less than the
    /// likeliest place does.
    let private meanPlace (surplus: Scratch<float>) (likeliest: int) : int =
        let mutable total = 0.0
        let mutable moment = 0.0

        for split in max Blocks.LeastRegion (likeliest - 6) .. min (surplus.Length - Blocks.LeastRegion) (likeliest + 6) do
            let weight = exp (0.5 * (surplus[split] - surplus[likeliest]))
            total <- total + weight
            moment <- moment + weight * float (split - likeliest)

        likeliest + int (Math.Round(moment / total))

    /// Weighs every split into two regions, and notes each one's surplus. Returns the best, and its position.
    let private weighAll
        (sums: RunningSums)
        (scales: Scales)
        (thresholds: Thresholds)
        (surplus: Scratch<float>)
        : struct (Evidence * int) =
        let mutable best = unsupported
        let mutable position = Blocks.LeastRegion

        for split in Blocks.LeastRegion .. surplus.Length - Blocks.LeastRegion do
            let division = Evidence.divide sums 0 split surplus.Length
            let evidence = Evidence.weigh &scales &thresholds &division
            surplus[split] <- evidence.Surplus

            if evidence.Surplus > best.Surplus then
                best <- evidence
                position <- split

        struct (best, position)

    /// The best evidence of any split of these cells, and the position of the edge.
    let private locate
        (frame: Frame)
        (scan: Scan)
        (standard: Standard)
        (features: WhitenedCells)
        : struct (Evidence * int) =
        let sums = Deviance.runningSums frame features

        let correlation =
            defaultArg scan.Options.NeighbourCorrelation (max standard.Correlation (WhitenedCells.correlation features))

        let scales = Evidence.scales scan.Options.Clutter correlation features
        let thresholds = Thresholds.ofSplit standard.Rate features.Tests
        let surplus = Scratch.create<float> frame features.Count
        let struct (safe, likeliest) = weighAll sums scales thresholds surplus

        let division = Evidence.divide sums 0 likeliest features.Count

        let fitted = Evidence.fitted scales standard.CalmExcess &division

        let evenness = fitted.Shapes / scales.Shapes

        // Where the two regions look Gaussian, the Gaussian likelihood places the edge best.
        if
            standard.CalmExcess.IsSome
            || (scales.Clutter.IsAuto && min evenness[0] evenness[1] > 0.7)
        then
            let struct (sharp, likeliest) = weighAll sums fitted thresholds surplus
            struct ((if standard.CalmExcess.IsSome then sharp else safe), meanPlace surplus likeliest)
        else
            struct (safe, meanPlace surplus likeliest)

    /// Tests a trial on the cells of its span, and moves it to where they put the edge. Says whether discretes then showed
    /// within the two regions, and were struck off.
    let private testOnce (scan: Scan) (standard: Standard) (mayStrike: bool) (trial: Trial) : bool =
        use frame = Frame.Open()
        let cells = Blocks.cellsIn frame scan trial.Span
        let marks = Scratch.create<bool> frame cells.Length

        if cells.Length < 2 * Blocks.LeastRegion then
            trial.Evidence <- unsupported
        else
            let features =
                WhitenedCells.ofBasis frame scan.Rank (Eigenbasis.ofCells frame scan.Profile scan.Scale cells)

            let struct (evidence, split) = locate frame scan standard features
            trial.Evidence <- evidence
            trial.Cell <- cells[split - 1] + 1

            if evidence.Surplus > 0.0 && mayStrike then
                let edge = { Start = split; End = split }
                Discretes.markInRegions scan.Options.Clutter (Blocks.LeastRegion - 1) features edge marks
                Blocks.strikeOff scan trial.Span marks cells

        MemoryExtensions.Contains(marks.Span, true)

    let private test (scan: Scan) (standard: Standard) (trial: Trial) : unit =
        let mutable roundsLeft = 2

        while testOnce scan standard (roundsLeft > 0) trial do
            roundsLeft <- roundsLeft - 1

    /// The cells from the trial's neighbours to it, as far as it reaches.
    let private spanOf (scan: Scan) (node: LinkedListNode<Trial>) : CellRange =
        let held, trial = scan.Profile.Cells, node.Value

        let before =
            match node.Previous with
            | null -> held.Start
            | previous -> previous.Value.Cell

        let after =
            match node.Next with
            | null -> held.End
            | next -> next.Value.Cell

        // Blanked cells and discretes do not count towards the reach.
        let inline walk (step: int) (limit: int) =
            let mutable cell = trial.Cell
            let mutable left = trial.Reach

            while left > 0 && cell <> limit do
                if scan.Usable[cell + min step 0 - held.Start] then
                    left <- left - 1

                cell <- cell + step

            cell

        {
            Start = walk -1 before
            End = walk 1 after
        }

    /// Of suspects closer than a region's least length, keeps the strongest.
    let private thin (suspects: seq<Suspect>) : seq<Trial> =
        let kept = ResizeArray<Suspect>()

        for suspect in suspects |> Seq.sortBy _.Cell do
            if kept.Count = 0 || suspect.Cell - kept[kept.Count - 1].Cell >= Blocks.LeastRegion then
                kept.Add suspect
            else
                let last = kept[kept.Count - 1]

                kept[kept.Count - 1] <-
                    { (if suspect.Surplus > last.Surplus then suspect else last) with
                        Reach = max suspect.Reach last.Reach
                    }

        kept
        |> Seq.map (fun suspect ->
            {
                Reach = suspect.Reach
                Cell = suspect.Cell
                Span = { Start = 0; End = 0 }
                Evidence = unsupported
            })

    /// Those suspects that stand, in range order.
    let settle (scan: Scan) (standard: Standard) (suspects: seq<Suspect>) : Trial[] =
        let trials = LinkedList(thin suspects)
        let failing = PriorityQueue<LinkedListNode<Trial>, float>()

        let retest (node: LinkedListNode<Trial> | null) =
            match node with
            | null -> ()
            | node ->
                let span, trial = spanOf scan node, node.Value

                if span.Start <> trial.Span.Start || span.End <> trial.Span.End then
                    trial.Span <- span
                    test scan standard trial

                    if trial.Evidence.Surplus <= 0.0 then
                        failing.Enqueue(node, trial.Evidence.Surplus)

        for _ in 1..3 do
            let mutable node = trials.First

            while not (isNull node) do
                retest node
                node <- (nonNull node).Next

            let mutable weakest = Unchecked.defaultof<LinkedListNode<Trial>>
            let mutable surplus = 0.0

            while failing.TryDequeue(&weakest, &surplus) do
                // An entry is stale once its trial has been dropped or tested again.
                if not (isNull weakest.List) && weakest.Value.Evidence.Surplus = surplus then
                    let previous, next = weakest.Previous, weakest.Next
                    trials.Remove weakest
                    retest previous
                    retest next

        Seq.toArray trials
