/// What is believed of a cell's texture before its own samples are seen.
module internal RadarClutter.Core.Beliefs

open System

/// The chance that the map has put an edge so that a cell this near it belongs to the other side.
let private misplaced: float[] = [| 0.1; 0.04; 0.016; 0.006; 0.002; 0.001 |]

/// The mean energy of the ordinary cells among the 8 from a cell on, in a direction.
let private energyFrom (setup: TestSetup) (first: int) (direction: int) : float =
    let mutable sum, count = 0.0, 0

    for cell in first..direction .. first + 7 * direction do
        if cell >= setup.Cells.Start && cell < setup.Cells.End && setup.Trains cell then
            sum <- sum + setup.Energies[cell - setup.Cells.Start]
            count <- count + 1

    sum / float (max 1 count)

/// The chance that a cell holds the stronger clutter beyond its region's nearer edge, and how much stronger that is.
let private beyondEdge (setup: TestSetup) (cell: int) : struct (float * float) =
    let region = setup.RegionHolding cell

    let across (distance: int) (last: int) (direction: int) =
        let inside =
            if distance < misplaced.Length then
                energyFrom setup (last - 2 * direction) -direction
            else
                0.0

        let ratio =
            if inside > 0.0 then
                energyFrom setup (last + direction) direction / inside
            else
                0.0

        if ratio > 1.5 then
            struct (misplaced[distance], ratio)
        else
            struct (0.0, 1.0)

    max (across (cell - region.Start) region.Start -1) (across (region.End - 1 - cell) (region.End - 1) 1)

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
    let struct (foreign, stronger) = beyondEdge setup cell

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
