/// The noise power and clutter eigenvalues of a region that Auto has found, from its own cells.
module internal RadarClutter.Core.RegionEstimate

open System

/// With clutter of a given rank. A region too short to show its noise is given `sharedNoise`.
let ofSpectrum (rank: int) (sharedNoise: float) (spectrum: ScatterSpectrum) : GroupEstimate =
    let values = spectrum.Values
    let above = min rank (spectrum.Dimensions - 1)

    let noisePower =
        if values.Length > above then
            NoiseEdge.noisePower above spectrum
        else
            sharedNoise

    let clutter = if rank = 0 then Array.Empty() else Array.zeroCreate rank

    for i in 0 .. min rank values.Length - 1 do
        clutter[i] <- max 0.0 (values[i] / float spectrum.Cells - noisePower)

    {
        NoisePower = noisePower
        ClutterEigenvalues = clutter
        Gains = Array.Empty()
        Variation = ValueNone
    }

/// The noise that all the cells show, at this rank or at the highest that leaves any.
let sharedNoise (rank: int) (spectrum: ScatterSpectrum) : float =
    NoiseEdge.noisePower (min rank (spectrum.Values.Length - 1)) spectrum

/// Of at least one cell, none of them blank. The rank is estimated unless it is given.
let ofCells (rank: int option) (correlation: float) (profile: Profile) (scale: Scale) (cells: int[]) : GroupEstimate =
    use frame = Frame.Open()

    let basis =
        Eigenbasis.ofCells frame profile scale (Scratch.ofSpan frame (ReadOnlySpan cells))

    let rank =
        defaultArg rank (NoiseEdge.rank (NeighbourCorrelation.inflation correlation) basis.Spectrum)

    ofSpectrum rank (sharedNoise rank basis.Spectrum) basis.Spectrum
