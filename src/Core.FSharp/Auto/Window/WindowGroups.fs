/// The estimates of the groups in Auto's winning layout.
module internal RadarClutter.Core.WindowGroups

/// The basis of the training cells in the columns from `start` up to `stop`, and of `primary` cells under test.
let private basisOf
    (frame: Frame)
    (rank: int)
    (outcome: inref<WindowSearch.Outcome>)
    (start: int)
    (stop: int)
    (primary: int)
    : Eigenbasis =
    let all = outcome.WhitenedCells.Eigenbasis
    let cells = Scratch.create<int> frame (stop - start + primary)

    for column in start .. stop - 1 do
        cells[column - start] <- all.Cells[outcome.Search.PositionOf column]

    for k in 0 .. primary - 1 do
        cells[stop - start + k] <- all.Cells[outcome.Search.Cut.Start + k]

    if cells.Length = all.Cells.Length then
        all
    else
        Eigenbasis.ofRank frame rank all.Profile all.Scale cells

/// Whether the window's own features show the foreign columns from `start` up to `stop` to differ from the CUT's group
/// in power alone. That is the common case, and saves a second fit.
let private differsInPower (outcome: inref<WindowSearch.Outcome>) (start: int) (stop: int) : bool =
    let search = &outcome.Search
    let winner = outcome.Candidates[outcome.Winner]
    let ownStart, ownStop = winner.Before, search.Secondary - winner.After

    let whole = EndRegions.withCut &search (min start ownStart) (max stop ownStop)
    let foreign = EndRegions.training &search start stop
    let own = EndRegions.withCut &search ownStart ownStop
    EdgeKind.variation outcome.WhitenedCells.Tests &search.Scales &whole &foreign &own false = Variation.Power

/// In range order. `given` is the user's rank, and `rank` the one that is reported.
let estimate
    (frame: Frame)
    (options: AutoOptions)
    (given: int option)
    (rank: int)
    (outcome: inref<WindowSearch.Outcome>)
    : GroupEstimate[] =
    let winner, secondary = outcome.Candidates[outcome.Winner], outcome.Search.Secondary

    let noise =
        RegionEstimate.sharedNoise rank outcome.WhitenedCells.Eigenbasis.Spectrum

    let own =
        basisOf frame rank &outcome winner.Before (secondary - winner.After) outcome.Search.Cut.Length

    let estimates = Array.zeroCreate (1 + sign winner.Before + sign winner.After)
    estimates[sign winner.Before] <- RegionEstimate.ofSpectrum rank noise own.Spectrum

    for index in 0 .. estimates.Length - 1 do
        if index <> sign winner.Before then
            let start = if index = 0 then 0 else secondary - winner.After
            let stop = if index = 0 then winner.Before else secondary
            let basis = basisOf frame rank &outcome start stop 0

            let variation =
                if differsInPower &outcome start stop then
                    Variation.Power
                else
                    let inline whole (group: Eigenbasis) =
                        Eigenbasis.ofCells frame group.Profile group.Scale group.Cells

                    EdgeKind.between options given outcome.Correlation (whole basis) (whole own)

            estimates[index] <-
                { RegionEstimate.ofSpectrum rank noise basis.Spectrum with
                    Variation = ValueSome variation
                }

    estimates
