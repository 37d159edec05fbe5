/// Auto: tests every cell of a profile in every bin, a swath at a time.
module internal RadarClutter.Core.SwathTest

open System

let private share (frame: Frame) (setup: TestSetup) (fit: SwathFit) : FoldTest.Shared =
    let levels = Levels.measure frame fit.Swath fit.Weights fit.Fitted

    {
        Setup = setup
        Swath = fit.Swath
        Averaged = fit.Averaged
        Levels = levels
        Forecast = Forecast.make frame fit.Swath levels
    }

let private choice (fit: SwathFit) (textured: bool) : CovarianceChoice =
    let first = fit.Fitted[0]

    let loading =
        if first.Loading > Loading.least first.System.Values then
            first.Loading / first.Floor
        else
            0.0

    CovarianceChoice(fit.Swath.Tested, first.TrainingCount, first.Rank, loading, fit.Averaged, fit.Robust, textured)

let private testOnce (setup: TestSetup) (plain: SwathFit) : unit =
    use frame = Frame.Open()
    let swath = plain.Swath

    if plain.Fitted.Length > 0 then
        let first = share frame setup plain

        let levelled =
            if first.Forecast.Textured then
                SwathFit.levelled frame setup first.Levels.Values plain
            else
                None

        let fit = defaultArg levelled plain

        if fit.Fitted.Length > 0 then
            let shared = if levelled.IsSome then share frame setup fit else first

            for fold in fit.Fitted do
                FoldTest.run shared (Beliefs.meanLevel shared.Levels.Values fit.Weights fold) fold

            setup.Tally.Choices.Add(choice fit first.Forecast.Textured)

    for fold in plain.Folds do
        for k in 0 .. fold.Members.Length - 1 do
            if not fold.IsFitted && fold.Members[k] < swath.Tested.Length then
                setup.Tally.Skip(swath.Places[fold.Members[k]].Cell, fold.TrainingCount, CellOutcome.TooFewCells)

/// A detection that clutter gives once in 10⁸ tests or less is a target beyond doubt.
let private beyondDoubt: float = 18.4

/// Stops training on the targets among the tally's detections from `first` on, and on their guard cells. Says whether
/// any was trained on.
let private censor (setup: TestSetup) (swath: Swath) (first: int) : bool =
    let mutable any = false

    for index in first .. setup.Tally.Detections.Count - 1 do
        let test = setup.Tally.Detections[index]
        let place = test.Cell - swath.Tested.Start

        if test.Statistic.Value > beyondDoubt && setup.Trains test.Cell then
            any <- true

            for k in
                max 0 (place - setup.Response.Guard) .. min (swath.Tested.Length - 1) (place + setup.Response.Guard) do
                swath.Trains[k] <- 0.0

    any

/// Targets that were trained on would pass for texture and hide weaker ones, so the swath is then tested again without.
let private testSwath (setup: TestSetup) (fit: SwathFit) : unit =
    use frame = Frame.Open()
    let swath, mark = fit.Swath, setup.Tally.Mark()
    testOnce setup fit

    if
        censor setup swath mark.Detections
        && float (swath.Trains.Span.Count 1.0) >= 0.5 * float swath.Trains.Length
    then
        setup.Tally.Rewind mark

        testOnce
            setup
            { SwathFit.make frame setup swath with
                Robust = true
            }

/// Tests every cell of the profile. Unless the user has set their size, swaths are halved for as long as that helps.
let run (setup: TestSetup) (perSide: int option) : unit =
    let size = Swaths.size setup perSide

    for cells in Swaths.cut setup size do
        use frame = Frame.Open()

        let mutable waiting =
            [ SwathFit.make frame setup (Swaths.make frame setup size cells) ]

        while not waiting.IsEmpty do
            let halves =
                if perSide.IsNone then
                    Drift.halves frame setup waiting.Head
                else
                    []

            if halves.IsEmpty then
                testSwath setup waiting.Head

            waiting <- halves @ waiting.Tail
