/// Auto: tests every cell of a profile in every bin, a swath at a time.
module internal RadarClutter.Core.SwathTest

open System

/// The most times that the covariance is estimated, as outliers that masked each other come to light.
let private mostFits: int = 3

let private testOnce (setup: TestSetup) (swath: Swath) (censored: bool) (folds: Fold[]) : unit =
    use frame = Frame.Open()

    let channels, weights =
        setup.Channels, Scratch.ofSpan frame (Span.op_Implicit swath.Trains.Span)

    let symmetric = setup.Bank.IsSymmetric && channels.Basis.IsNone

    let mutable averaged, fits =
        Folds.fit frame channels swath symmetric weights folds, 1

    while fits < mostFits && Folds.reweigh channels swath weights folds do
        averaged <- Folds.fit frame channels swath symmetric weights folds
        fits <- fits + 1

    let fitted, unfitted = folds |> Array.partition _.IsFitted

    for fold in unfitted do
        for k in 0 .. fold.Members.Length - 1 do
            if fold.Members[k] < swath.Tested.Length then
                setup.Tally.Skip(swath.Places[fold.Members[k]].Cell, fold.TrainingCount, CellOutcome.TooFewCells)

    if fitted.Length > 0 then
        let levels = Levels.measure frame swath weights fitted
        let forecast, first = Forecast.make frame swath levels, fitted[0]

        let shared: FoldTest.Shared =
            {
                Setup = setup
                Swath = swath
                Averaged = averaged
                Levels = levels
                Forecast = forecast
            }

        for fold in fitted do
            FoldTest.run shared (Beliefs.meanLevel levels.Values weights fold) fold

        let loading =
            if first.Loading > Loading.least first.System.Values then
                first.Loading / first.Floor
            else
                0.0

        setup.Tally.Choices.Add(
            CovarianceChoice(
                swath.Tested,
                first.TrainingCount,
                first.Rank,
                loading,
                averaged,
                censored || fits > 1,
                forecast.Textured
            )
        )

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
let private testSwath (setup: TestSetup) (swath: Swath) : unit =
    use frame = Frame.Open()
    let folds, tally = Folds.deal frame setup.Channels swath, setup.Tally
    let mark = tally.Mark()
    testOnce setup swath false folds

    if
        censor setup swath mark.Detections
        && float (swath.Trains.Span.Count 1.0) >= 0.5 * float swath.Trains.Length
    then
        tally.Rewind mark
        testOnce setup swath true folds

/// Tests every cell of the profile.
let run (setup: TestSetup) (perSide: int option) : unit =
    let size = Swaths.size setup perSide

    for tested in Swaths.cut setup size do
        use frame = Frame.Open()
        testSwath setup (Swaths.make frame setup size tested)
