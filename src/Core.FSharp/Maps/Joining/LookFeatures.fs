/// What looks are compared on: four numbers for each cell. X and Y are the logarithms of the basis's two powers, and Z and
/// W the cell's Doppler phasor, which is the correlation of each channel with the one before it.
module internal RadarClutter.Core.LookFeatures

open System
open System.Numerics

/// The basis and the range response of a scan are measured on at most so many looks.
[<Literal>]
let SampledLooks: int = 8

/// Σ z[i+1] conj(z[i]), of the scaled samples.
let lagProduct (profile: Profile) (factor: float) (cell: int) : Complex =
    let snapshot = profile.Snapshot cell
    let mutable sum, earlier = Complex.Zero, Complex.Zero

    for sample in snapshot do
        let scaled = Complex(sample.Real * factor, sample.Imaginary * factor)
        sum <- sum + scaled * Complex.Conjugate earlier
        earlier <- scaled

    sum

/// Those of the cell at a position, in the data's own units.
let ofCell
    (profile: Profile)
    (scale: Scale)
    (cells: inref<LevelledCells>)
    (projection: inref<Projection>)
    (position: int)
    : Vector4 =
    let powers, offset = projection.LogPowers, float (2 * scale.Exponent) * log 2.0

    let phasor, inverse =
        lagProduct profile scale.Factor cells.Cells[position], 1.0 / cells.Energies[position]

    Vector4(
        float32 (powers[0][position] + offset),
        (if powers.Length > 1 then
             float32 (powers[1][position] + offset)
         else
             0.0f),
        float32 (phasor.Real * inverse),
        float32 (phasor.Imaginary * inverse)
    )

/// The direction of the features in which a phasor turns. Noise shortens a phasor but does not turn it, so this is free of
/// the power.
let turn (features: Vector4) : Vector4 =
    Vector4(0.0f, 0.0f, -features.W, features.Z)
    / (sqrt (features.Z * features.Z + features.W * features.W) + 1e-9f)

/// One basis for the looks of a scan, from at least one of them, and how many cells count as one.
let commonBasis (settings: MapSettings) (looks: seq<Profile * Scale>) : ClutterBasis * float =
    use frame = Frame.Open()
    let mutable sum, count, inflation = ValueNone, 0, 1.0

    for profile, scale in looks do
        let channels = min profile.Channels LevelledCells.MostChannels

        let total =
            if sum.IsSome then
                sum.Value
            else
                Rows.create frame channels channels

        use inner = Frame.Open()
        let cells = LevelledCells.ofProfile inner profile scale
        Cholesky.blend 1.0 total 1.0 (LevelledCells.scatter inner cells 0 cells.Count)
        inflation <- max inflation ((RangeResponse.measure profile scale).Inflation 1)
        count <- count + cells.Count
        sum <- ValueSome total

    ClutterBasis.ofScatter settings.Rank inflation count sum.Value, inflation

/// Writes the features of each cell of a look that is not blank, and marks those cells.
let write
    (basis: ClutterBasis)
    (profile: Profile)
    (scale: Scale)
    (features: Span<Vector4>)
    (isLive: Span<bool>)
    : unit =
    use frame = Frame.Open()
    let cells = LevelledCells.ofProfile frame profile scale
    let projection = ClutterBasis.project frame basis false cells

    for position in 0 .. cells.Count - 1 do
        let index = cells.Cells[position] - profile.Cells.Start
        features[index] <- ofCell profile scale &cells &projection position
        isLive[index] <- true
