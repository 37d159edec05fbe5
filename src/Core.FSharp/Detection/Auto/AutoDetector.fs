/// Tests every cell of a look, a stretch at a time. A cell near an edge is tested under the clutter of each side, and the
/// likelier explanation stands, so that the map's error of a cell or two neither makes a target nor hides one.
module internal RadarClutter.Core.AutoDetector

open System
open System.Collections.Generic
open System.Numerics

/// Whether any bin of each cell is worth a test.
let private promising
    (frame: Frame)
    (plan: TestPlan)
    (screening: Screening)
    (model: StretchModel)
    (levels: BinLevels)
    : Scratch<float> =
    let bins, table = plan.Data.Bins, Table.Create(frame, 3, model.Trains.Length)
    let most, previous, undos = table.Blocks 0, table.Blocks 1, table.Blocks 2
    let clutter, floor = levels.Lowest.Blocks 0, levels.Lowest.Blocks 1

    for k in 0 .. model.Trains.Length - 1 do
        table[2][k] <-
            if model.Trains[k] then
                1.0 / (levels.Counts[k] * levels.Counts[k])
            else
                1.0

    // The first bin comes again after the last, to make a pair with it.
    for round in 0..bins do
        let bin = round % bins
        let powers, share = model.Survey.Powers.Blocks bin, levels.Shares[bin]

        let beams =
            if plan.Data.Beams.IsSome then
                model.Survey.Beams.Blocks bin
            else
                powers

        let size =
            if plan.Testable[bin] then
                1.0 / (levels.Nominal[bin] * levels.Scale bin)
            else
                0.0

        for k in 0 .. most.Length - 1 do
            let factor = undos[k] * size / (clutter[k] * share + floor[k] * (1.0 - share))
            let ratio = powers[k] * factor

            let alone =
                Vector.MaxNative(ratio * (1.0 / screening.Alone), beams[k] * factor * (1.0 / screening.Beam))

            most[k] <-
                Vector.MaxNative(most[k], Vector.MaxNative(alone, (ratio + previous[k]) * (1.0 / screening.InPairs)))

            previous[k] <- ratio

    table[0]

/// The verdicts on the cells of a stretch that have one: those that are promising or contested, or all if all are kept.
let private judge
    (frame: Frame)
    (plan: TestPlan)
    (screening: Screening)
    (model: StretchModel)
    (tested: CellRange)
    (contested: int -> bool)
    : ResizeArray<struct (int * CellVerdict)> =
    let levels, verdicts = BinLevels.measure frame plan model, ResizeArray()
    let promises = promising frame plan screening model levels

    for cell in tested.Start .. tested.End - 1 do
        let index = cell - model.Stretch.Cells.Start

        let isPromising =
            (promises[index] > 1.0 || not model.Trains[index])
            && plan.Live[cell - plan.Cells.Start]

        if isPromising || plan.Tally.KeepsAll || contested cell then
            Cancellation.Check()

            verdicts.Add(
                struct (cell, CellJudge(plan, screening, model, levels, index).Verdict(isPromising, contested cell))
            )

    verdicts

/// Targets that were trained on have bent the model once their SINRs add up to this share of the training cells, beyond
/// what false alarms and a faint target add.
let private mostInfluence: float = 0.25

/// Tests a stretch, and again without the targets that were found if they had a say in its model.
let private test
    (plan: TestPlan)
    (screening: Screening)
    (stretch: Stretch)
    (part: CellRange)
    (contested: int -> bool)
    : ResizeArray<struct (int * CellVerdict)> option =
    use frame = Frame.Open()
    let columns, cells = plan.Data.Columns(frame, stretch.Places), stretch.Cells

    StretchModel.fit frame plan stretch columns stretch.Trains true
    |> Option.map (fun first ->
        let verdicts, allowed =
            judge frame plan screening first cells contested, Scratch.copy frame stretch.Trains

        let mutable influence = 0.0

        for struct (cell, verdict) in verdicts do
            if verdict.Peaks.Length > 0 then
                let index = cell - cells.Start

                influence <-
                    influence
                    + first.Weights[index] * Array.sumBy (fun (peak: Peak) -> peak.Sinr) verdict.Peaks

                allowed[index] <- false

        let byChance =
            plan.Threshold * (3.0 + 2.0 * plan.Rate * float (plan.Data.Bins * cells.Length))

        let second =
            if influence > mostInfluence * float first.TrainingCount + byChance then
                StretchModel.fit frame plan stretch columns allowed true
            else
                None

        let model = defaultArg second first

        let robust =
            model.TrainingCount < System.MemoryExtensions.Count(stretch.Trains.Span, true)

        plan.Tally.Choices.Add(
            CovarianceChoice(part, model.TrainingCount, model.Subspace.Rank, robust, StretchModel.isTextured model)
        )

        if second.IsSome then
            judge frame plan screening model cells contested
        else
            verdicts)

/// How much likelier the map's own side is taken to be, as a logarithm.
let private ownSide: float = 2.0

/// The verdict on a cell under the clutter of all that lies around it.
let private mixed (plan: TestPlan) (screening: Screening) (cell: int) : CellVerdict option =
    use frame = Frame.Open()
    let stretch = Stretches.around frame plan cell

    StretchModel.fit frame plan stretch (plan.Data.Columns(frame, stretch.Places)) stretch.Trains false
    |> Option.map (fun model ->
        let struct (_, verdict) =
            (judge frame plan screening model { Start = cell; End = cell + 1 } (fun _ -> true))[0]

        verdict)

/// The resolution cells from zero Doppler within which what is still hides a mover from a tapered FFT.
let private slowest: float = 3.5

let run (plan: TestPlan) : unit =
    let screening, margin, tally =
        Charges.screening plan, Stretches.margin plan, plan.Tally

    let best = SortedDictionary<int, CellVerdict>()

    let report (verdict: CellVerdict) =
        Array.iter tally.Add verdict.Tests
        tally.Peaks.AddRange verdict.Peaks

    let regions, parts = Stretches.regions plan, ResizeArray<CellRange>()

    for index, region in Array.indexed regions do
        // What lies between two regions that train themselves is tested under both.
        let first =
            if index = 0 then
                plan.Cells.Start
            else
                max plan.Cells.Start (regions[index - 1].End - margin)

        let stop =
            if index = regions.Length - 1 then
                plan.Cells.End
            else
                min plan.Cells.End (regions[index + 1].Start + margin)

        let contested (cell: int) =
            (index > 0 && cell < region.Start + margin)
            || (index < regions.Length - 1 && cell >= region.End - margin)
            || Stretches.mayMix plan margin cell

        for part in Stretches.parts plan region do
            use frame = Frame.Open()

            let tested =
                {
                    Start = if part.Start = region.Start then first else part.Start
                    End = if part.End = region.End then stop else part.End
                }

            parts.Add tested

            match test plan screening (Stretches.ofPart frame plan part tested) part contested with
            | None ->
                for cell in part.Start .. part.End - 1 do
                    best.Remove cell |> ignore
                    tally.Skip(cell, 0, CellOutcome.TooFewCells)
            | Some verdicts ->
                for struct (cell, verdict) in verdicts do
                    let isOwn = cell >= part.Start && cell < part.End
                    let score = verdict.Score + (if isOwn then ownSide else 0.0)

                    if not (contested cell) then
                        report verdict
                    elif not (best.ContainsKey cell) || score > best[cell].Score then
                        best[cell] <- { verdict with Score = score }

    // Where two shapes mix, the weaker looks like a target, so there a target must be likelier by as much as the threshold.
    for KeyValue(cell, verdict) in best do
        let mayMix =
            verdict.Peaks.Length > 0
            && Stretches.mayMix plan margin cell
            && not (Stretches.differsInPowerAlone plan cell)

        match if mayMix then mixed plan screening cell else None with
        | Some other when other.Score + plan.Threshold > verdict.Score -> report other
        | _ -> report verdict

    let partHolding (cell: int) =
        if best.ContainsKey cell then
            None
        else
            parts |> Seq.tryFind (fun part -> cell >= part.Start && cell < part.End)

    SecondOpinion.run plan partHolding
    use frame = Frame.Open()

    // A taper spreads what is still over the slowest movers, so the usual chain takes it out first.
    for moving in Option.toList (plan.Data.WithoutStill frame) do
        let slow, still =
            moving.Testable frame,
            { moving.PeakAt(0, 0) with
                Frequency = Some 0.0
            }

        for bin in 0 .. slow.Length - 1 do
            slow[bin] <- slow[bin] && moving.Apart(still, moving.PeakAt(0, bin)) <= slowest

        if slow.Span.Contains true then
            SecondOpinion.run
                { plan with
                    Data = moving
                    Testable = slow
                }
                partHolding
