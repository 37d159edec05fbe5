/// The noise power and clutter eigenvalues of a region that Auto has found, from its own cells.
module internal RadarClutter.Core.RegionEstimate

open System

/// With clutter of a given rank. A region too short to show its noise is given `sharedNoise`.
let ofPool (rank: int) (sharedNoise: float) (pool: Pool) : GroupEstimate =
    let values = pool.Eigenvalues
    let above = min rank (pool.Dimensions - 1)

    let noisePower =
        if values.Length > above then
            Pool.noisePower above pool
        else
            sharedNoise

    let clutter = if rank = 0 then Array.Empty() else Array.zeroCreate rank

    for i in 0 .. min rank values.Length - 1 do
        clutter[i] <- max 0.0 (values[i] / float pool.Cells.Length - noisePower)

    {
        NoisePower = noisePower
        ClutterEigenvalues = clutter
        Gains = Array.Empty()
        Variation = ValueNone
    }

/// The noise that all of a pool's cells show, at this rank or at the highest that leaves any.
let sharedNoise (rank: int) (pool: Pool) : float =
    Pool.noisePower (min rank (pool.Eigenvalues.Length - 1)) pool

/// Of at least one cell, none of them blank. The rank is estimated unless it is given.
let ofCells (rank: int option) (correlation: float) (profile: Profile) (scale: Scale) (cells: int[]) : GroupEstimate =
    use frame = Frame.Open()

    let pool =
        Pool.ofCells frame profile scale (Scratch.ofSpan frame (ReadOnlySpan cells))

    let rank = defaultArg rank (Pool.rank (Correlation.inflation correlation) pool)
    ofPool rank (sharedNoise rank pool) pool
