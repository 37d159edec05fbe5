namespace RadarClutter.Core

open System
open System.Numerics

/// The correlation between neighbouring cells, which range compression and oversampling bring.
module internal NeighbourCorrelation =
    /// Its magnitude, from Σ u_k† u_(k+1) over the whitened directions of adjacent cells. It is 0 where it is too small to
    /// matter, or where independent cells would show as much once in 1000.
    let estimate (directions: Rows) (cells: Scratch<int>) : float =
        let mutable products = Complex.Zero
        let mutable variance = 0.0
        let mutable pairs = 0

        for k in 1 .. cells.Length - 1 do
            if cells[k] = cells[k - 1] + 1 then
                let mutable product = Complex.Zero

                for i in 0 .. directions.Count - 1 do
                    let row = directions[i]
                    product <- product + row[k] * Complex.Conjugate row[k - 1]

                products <- products + product
                variance <- variance + Row.squared product
                pairs <- pairs + 1

        // Unit vectors in d dimensions correlate less than the cells, by Γ(d + ½)² / (d Γ(d)²) ≈ exp(−1 / 4d), and the
        // loss fades as the correlation nears 1.
        let kept = exp (-0.25 / float directions.Count)
        let raw = sqrt (Row.squared products) / float (max 1 pairs)
        let magnitude = raw / (kept + (1.0 - kept) * raw * raw)

        if Row.squared products > 7.0 * variance && magnitude > 0.15 then
            min 0.95 magnitude
        else
            0.0

    /// How many correlated cells tell as much of a power as one independent cell, if the correlation falls geometrically.
    let inflation (correlation: float) : float =
        let squared = correlation * correlation
        (1.0 + squared) / (1.0 - squared)

    let private opening (measured: float) : string =
        FormattableString.Invariant
            $"Neighbouring cells correlate at {measured:F2}, so {inflation measured:F1} cells tell as much as one independent cell."

    /// What Auto says of a measured correlation, when the user gave one or did not.
    let warningsOfAuto (given: float option) (measured: float) : string[] =
        match given with
        | None when measured > 0.0 ->
            [|
                opening measured
                + " The thresholds were raised to allow for it, so faint edges may go unseen. Give the neighbour correlation if you know it."
            |]
        | Some allowed when measured > allowed + 0.15 ->
            [|
                opening measured
                + FormattableString.Invariant
                    $" The thresholds allow for {allowed:F2}, so expect more false edges than asked. Give a higher neighbour correlation, or none."
            |]
        | _ -> Array.Empty()

    /// What the paper's models say of it.
    let warningsOfModels (measured: float) : string[] =
        if measured > 0.0 then
            [|
                opening measured
                + " The paper's models take cells for independent, and will find false edges. Use Auto, which allows for it."
            |]
        else
            Array.Empty()
