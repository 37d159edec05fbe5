/// The estimates of the groups in Auto's winning layout.
module internal RadarClutter.Core.WindowGroups

/// The pool of the training cells in the columns from `start` up to `stop`, and of `primary` cells under test.
let private poolOf
    (frame: Frame)
    (outcome: inref<WindowSearch.Outcome>)
    (start: int)
    (stop: int)
    (primary: int)
    : Pool =
    let all = outcome.Features.Pool
    let cells = Scratch.create<int> frame (stop - start + primary)

    for column in start .. stop - 1 do
        cells[column - start] <- all.Cells[outcome.Search.PositionOf column]

    for k in 0 .. primary - 1 do
        cells[stop - start + k] <- all.Cells[outcome.Search.Cut.Start + k]

    if cells.Length = all.Cells.Length then
        all
    else
        Pool.ofCells frame all.Profile all.Scale cells

/// Whether the window's own features show the foreign columns from `start` up to `stop` to differ from the CUT's group
/// in power alone. That is the common case, and saves a second fit.
let private differsInPower (outcome: inref<WindowSearch.Outcome>) (start: int) (stop: int) : bool =
    let search = &outcome.Search
    let winner = outcome.Candidates[outcome.Winner]
    let ownStart, ownStop = winner.Before, search.Secondary - winner.After

    let division =
        {
            Whole = Search.withCut &search (min start ownStart) (max stop ownStop)
            First = Search.training &search start stop
            Second = Search.withCut &search ownStart ownStop
            Other = Unchecked.defaultof<Misfit>
        }

    Difference.variation outcome.Features.Tests &search.Scales &division false = Variation.Power

/// In range order. `given` is the user's rank, and `rank` the one that is reported.
let estimate
    (frame: Frame)
    (options: AutoOptions)
    (given: int option)
    (rank: int)
    (outcome: inref<WindowSearch.Outcome>)
    : GroupEstimate[] =
    let winner, secondary = outcome.Candidates[outcome.Winner], outcome.Search.Secondary
    let noise = RegionEstimate.sharedNoise rank outcome.Features.Pool

    let own =
        poolOf frame &outcome winner.Before (secondary - winner.After) outcome.Search.Cut.Length

    let estimates = Array.zeroCreate (1 + sign winner.Before + sign winner.After)
    estimates[sign winner.Before] <- RegionEstimate.ofPool rank noise own

    for index in 0 .. estimates.Length - 1 do
        if index <> sign winner.Before then
            let start = if index = 0 then 0 else secondary - winner.After
            let stop = if index = 0 then winner.Before else secondary
            let pool = poolOf frame &outcome start stop 0

            let variation =
                if differsInPower &outcome start stop then
                    Variation.Power
                else
                    Difference.between options given outcome.Correlation pool own

            estimates[index] <-
                { RegionEstimate.ofPool rank noise pool with
                    Variation = ValueSome variation
                }

    estimates
