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

/// The eigenvalues of the scatter matrix itself, which is much the faster way. None where they span so much that its
/// rounding would show in the noise.
let private ofScatter (frame: Frame) (profile: Profile) (scale: Scale) (cells: Scratch<int>) : ScatterSpectrum voption =
    let channels, factor = profile.Channels, scale.Factor

    let scatter, tile, ones =
        Rows.create frame channels channels, Tile.create frame channels, (Tile.create frame 1)[0]

    (RowProducts.reals ones).Span.Fill 1.0

    for first in 0 .. Tile.Cells .. cells.Length - 1 do
        let count = min Tile.Cells (cells.Length - first)

        for k in 0 .. count - 1 do
            Tile.putColumn (profile.Snapshot cells[first + k]) factor tile k

        Tile.clearFrom count tile
        RowProducts.addScatter scatter 1.0 ones tile

    let values = Hermitian.eigenvalues frame scatter

    if values[channels - 1] > 1e-10 * values[0] then
        ValueSome
            {
                Values = values
                Cells = cells.Length
                Channels = channels
            }
    else
        ValueNone

/// Of at least one cell, none of them blank, of which `inflation` count as one. The rank is estimated unless it is given.
let ofCells
    (rank: int option)
    (inflation: float)
    (profile: Profile)
    (scale: Scale)
    (cells: Scratch<int>)
    : GroupEstimate =
    use frame = Frame.Open()

    let spectrum =
        match
            (if cells.Length >= profile.Channels then
                 ofScatter frame profile scale cells
             else
                 ValueNone)
        with
        | ValueSome spectrum -> spectrum
        | ValueNone -> (Eigenbasis.ofCells frame profile scale cells).Spectrum

    let rank = defaultArg rank (NoiseEdge.rank inflation spectrum)
    ofSpectrum rank (sharedNoise rank spectrum) spectrum
