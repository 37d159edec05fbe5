/// What is believed of a cell's texture before its own samples are seen.
module internal RadarClutter.Core.Beliefs

open System

/// The chance that the cell next to an edge belongs to the other side, and the least such chance that is allowed for.
let private mostMisplaced: float = 0.1
let private leastMisplaced: float = 5e-4

/// No edge is taken to be misplaced by more cells than this.
let private furthest: int = 100

/// The mean energy of the first 8 ordinary cells from a cell on, in a direction.
let private energyFrom (setup: TestSetup) (first: int) (direction: int) : float =
    let mutable sum, count, cell = 0.0, 0, first

    while count < 8
          && cell >= setup.Cells.Start
          && cell < setup.Cells.End
          && abs (cell - first) < furthest do
        if setup.Trains cell then
            sum <- sum + setup.Energies[cell - setup.Cells.Start]
            count <- count + 1

        cell <- cell + direction

    sum / float (max 1 count)

/// The chance that a cell holds the stronger clutter beyond an edge of its region, and how much stronger that is. The
/// chance falls with the ordinary cells between them. For an object in texture it falls slowly: a dip in the strong
/// clutter can pass for the edge, and what lies before the dip for an object.
let private beyondEdge (setup: TestSetup) (spread: float) (cell: int) : struct (float * float) =
    let region = setup.RegionHolding cell
    let length = if setup.Trains cell then 1.1 else 1.1 + 8.0 * spread

    let across (last: int) (direction: int) =
        let mutable between = 0

        if abs (last - cell) > furthest then
            between <- furthest
        else
            for other in cell + direction .. direction .. last do
                between <- between + (if setup.Trains other then 1 else 0)

        let chance = mostMisplaced * exp (-float between / length)

        let inside =
            if chance > leastMisplaced then
                energyFrom setup (last - 2 * direction) -direction
            else
                0.0

        let ratio =
            if inside > 0.0 then
                energyFrom setup (last + direction) direction / inside
            else
                0.0

        if ratio > 1.5 then
            struct (chance, ratio)
        else
            struct (0.0, 1.0)

    max (across region.Start -1) (across (region.End - 1) 1)

/// The weighted mean level of a fold's training cells.
let meanLevel (levels: Scratch<float>) (weights: Scratch<float>) (fold: Fold) : float =
    use frame = Frame.Open()

    let kept, members, guards =
        Scratch.ofSpan frame (Span.op_Implicit weights.Span), fold.Members, fold.Guards

    let mutable sum, weight = 0.0, 0.0

    for k in 0 .. members.Length - 1 do
        kept[members[k]] <- 0.0

    for k in 0 .. guards.Length - 1 do
        kept[guards[k]] <- 0.0

    for k in 0 .. levels.Length - 1 do
        if levels[k] > 0.0 then
            sum <- sum + kept[k] * levels[k]
            weight <- weight + kept[k]

    if sum > 0.0 then sum / weight else fold.Energy

/// The forecast for a cell of the swath, in units of that mean; and the chance and the belief for clutter from beyond an edge.
let prior (setup: TestSetup) (forecast: Forecast.Forecast) (mean: float) (index: int) (cell: int) : Surprise.Prior =
    let struct (foreign, stronger) = beyondEdge setup forecast.Spreads[index] cell

    let expected =
        if forecast.Means[index] > 0.0 then
            forecast.Means[index] / mean
        else
            1.0

    {
        Own =
            {
                Mean = expected
                Spread = forecast.Spreads[index]
            }
        Foreign = foreign
        Beyond =
            {
                Mean = expected * stronger
                Spread = forecast.Spreads[index] + 0.3
            }
    }
