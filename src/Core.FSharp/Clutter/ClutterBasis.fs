namespace RadarClutter.Core

#nowarn "9"

open System
open System.Numerics
open System.Runtime.Intrinsics

/// How one log power is made of a cell's energy along the leading eigenvectors, and of the rest.
[<NoEquality; NoComparison>]
type internal PowerWeights =
    {
        Leading: float[]
        Rest: float
        /// The variance of its logarithm in Gaussian clutter.
        Speckle: float
    }

/// The clutter's eigenvectors, and the powers that are measured along them. It may serve many looks, and many threads.
[<NoEquality; NoComparison>]
type internal ClutterBasis =
    {
        /// The conjugates of the leading eigenvectors, one after the other.
        Vectors: Complex[]
        Leading: int
        /// The dimensions that the data spans beyond those.
        Rest: int
        /// The first is the clutter's whitened power. A second, if any, sees what that one hardly does: the floor under
        /// strong clutter, or the strongest directions of weak clutter.
        Powers: PowerWeights[]
        /// The power of the noise in one channel.
        Floor: PowerWeights
        /// Whether the data spans more than half of the dimensions that it could.
        HasNoiseFloor: bool
    }

    /// The variance that speckle gives the first log power, and the last.
    member this.Speckles: float * float =
        this.Powers[0].Speckle, (Array.last this.Powers).Speckle

/// Cells as a basis sees them.
[<Struct; NoEquality; NoComparison>]
type internal Projection =
    {
        /// The logarithm of each of the basis's powers, at each position.
        LogPowers: Scratch<Scratch<float>>
        /// Empty unless they were asked for.
        Coordinates: Scratch<Coordinates>
        /// The noise power in one channel, scaled.
        NoiseFloor: float
    }

module internal ClutterBasis =
    /// More dimensions would hardly steady a power.
    [<Literal>]
    let private MostLeading: int = 16

    /// Clutter whose strongest direction is less than this over its weakest ones (12 dB) is taken to fill them all, as
    /// that of an image does.
    [<Literal>]
    let private FlatSpread: float = 16.0

    /// The variance of the logarithm of a power whose own is this share of its squared mean: the trigamma function at the
    /// shape of the nearest gamma distribution.
    let private logVariance (share: float) : float =
        share * (1.0 + share * (0.5 + share * 0.145))

    /// The speckle of a power in cells whose `Coordinates` have this covariance, less what their small number adds. 0 for
    /// a power that has other dimensions too.
    let speckleUnder (weights: PowerWeights) (covariance: Rows) (cells: int) : float =
        let count = min Coordinates.Count weights.Leading.Length
        let mutable sum, squares = 1e-100, 0.0

        for i in 0 .. count - 1 do
            sum <- sum + weights.Leading[i] * covariance[i].[i].Real

            for j in 0 .. count - 1 do
                squares <-
                    squares
                    + weights.Leading[i] * weights.Leading[j] * Row.squared (covariance[i][j])

        if weights.Rest = 0.0 && weights.Leading[count..] |> Array.forall ((=) 0.0) then
            logVariance (max 0.0 (squares / (sum * sum) - 1.0 / float cells))
        else
            0.0

    /// From a weight for each eigenvalue. Those beyond the leading ones share the mean of theirs.
    let private weights (values: float[]) (leading: int) (weight: int -> float) : PowerWeights =
        let rest = values.Length - leading
        let mutable shared = 0.0
        let mutable sum = 0.0
        let mutable squares = 0.0

        for i in leading .. values.Length - 1 do
            shared <- shared + weight i / float rest

        for i in 0 .. values.Length - 1 do
            let part = values[i] * (if i < leading then weight i else shared)
            sum <- sum + part
            squares <- squares + part * part

        {
            Leading = Array.init leading weight
            Rest = shared
            Speckle = logVariance (squares / (sum * sum))
        }

    let private powers (values: float[]) (leading: int) (clutter: int) (noise: float) : PowerWeights[] =
        // The locally most powerful weights for a change in the clutter's power.
        let ofClutter (i: int) =
            if i < min clutter leading then
                (values[i] - noise) / (values[i] * values[i])
            else
                0.0

        if clutter > 0 && values[0] > FlatSpread * noise then
            [|
                weights values leading ofClutter
                if clutter < values.Length then
                    weights values leading (fun i -> if i < min clutter leading then 0.0 else 1.0)
            |]
        else
            [|
                weights values leading (fun i -> 1.0 / (if i < clutter then values[i] else noise))
                if clutter > 0 && clutter < values.Length then
                    weights values leading ofClutter
            |]

    /// From Σ z z† over some levelled cells. `inflation` of them count as one independent cell.
    let ofScatter (given: int option) (inflation: float) (cells: int) (scatter: Rows) : ClutterBasis =
        use frame = Frame.Open()
        let n, total = scatter.Count, Hermitian.trace scatter
        let mutable live = 0

        for i in 0 .. n - 1 do
            live <- if scatter[i].[i].Real > 0.0 then live + 1 else live

        let parts = Hermitian.decompose frame scatter

        let values =
            parts.Values.Span.ToArray() |> Array.filter (fun value -> value > 1e-13 * total)

        let spectrum =
            {
                Values = parts.Values.Truncate values.Length
                Cells = cells
                Channels = n
            }

        let dimensions = spectrum.Dimensions

        let rank =
            match given with
            | Some rank -> min rank values.Length
            | None -> NoiseEdge.rank inflation spectrum

        let first = min rank (values.Length - 1)
        let noise = Array.average values[first..]
        let mutable standing = 0

        while standing < rank && (given.IsSome || values[standing] > 2.0 * noise) do
            standing <- standing + 1

        let clutter = standing
        let leading = Math.Clamp(clutter, min Coordinates.Count values.Length, MostLeading)
        let vectors = Array.zeroCreate<Complex>(leading * n)

        for j in 0 .. leading - 1 do
            for i in 0 .. n - 1 do
                vectors[j * n + i] <- parts.Basis[j][i]

        let floorFrom = min first leading

        {
            Vectors = vectors
            Leading = leading
            Rest = dimensions - leading
            Powers = powers values leading clutter (if clutter = values.Length then 0.0 else noise)
            Floor =
                let floor =
                    weights values leading (fun i ->
                        if i < floorFrom then
                            0.0
                        else
                            1.0 / float (dimensions - floorFrom))

                // Clutter of a high rank leaves some of itself beyond the leading dimensions.
                { floor with
                    Rest = floor.Rest * noise / Array.average values[floorFrom..]
                }
            HasNoiseFloor = 2 * values.Length > min live cells
        }

    /// The floor under the quieter quarter of the profile, where texture adds least to it.
    let private quietFloor (frame: Frame) (speckle: float) (floors: Scratch<float>) : float =
        let length = min 16 floors.Length
        let means = Scratch.create<float> frame (floors.Length / length)

        for chunk in 0 .. means.Length - 1 do
            for k in chunk * length .. (chunk + 1) * length - 1 do
                means[chunk] <- means[chunk] + floors[k] / float length

        let shortfall =
            if means.Length < 4 then
                0.0
            else
                0.674 * sqrt (speckle / float length)

        Series.quantile 0.25 means * exp shortfall

    let project (frame: Frame) (basis: ClutterBasis) (withCoordinates: bool) (cells: LevelledCells) : Projection =
        let n, count, kinds = cells.Channels, cells.Count, basis.Powers.Length
        let powers = Scratch.create<Scratch<float>> frame (kinds + 1)

        let coordinates =
            Scratch.create<Coordinates> frame (if withCoordinates then count else 0)

        for kind in 0 .. kinds - 1 do
            powers[kind] <- Scratch.create frame count

        use inner = Frame.Open()
        powers[kinds] <- Scratch.create inner count
        let tile, along = Tile.create inner n, (Tile.create inner 1)[0]

        let energies, conjugates =
            Tile.create inner (kinds + 1), Rows.create inner basis.Leading n

        let inline weightsOf (kind: int) =
            if kind < kinds then basis.Powers[kind] else basis.Floor

        for index in 0 .. basis.Vectors.Length - 1 do
            Tile.setWeight conjugates[index / n] (index % n) basis.Vectors[index]

        for first in 0 .. Tile.Cells .. count - 1 do
            let loaded = LevelledCells.load &cells first count tile
            Tile.clearFrom 0 energies

            if basis.Rest > 0 then
                Row.columnEnergies tile along

                for kind in 0..kinds do
                    Row.assign energies[kind] (weightsOf kind).Rest along

            for j in 0 .. basis.Leading - 1 do
                Tile.combine conjugates[j] tile 0 n along

                for kind in 0..kinds do
                    let weight = (weightsOf kind).Leading[j] - (weightsOf kind).Rest

                    if weight <> 0.0 then
                        Tile.addEnergies weight along energies[kind]

                if withCoordinates && j < Coordinates.Count then
                    let target: nativeptr<float32> = recast (coordinates.At first) +> j

                    for k in 0 .. loaded - 1 do
                        put target (2 * Coordinates.Count * k) (float32 along[k].Real)
                        put target (2 * Coordinates.Count * k + Coordinates.Count) (float32 along[k].Imaginary)

            for k in 0 .. loaded - 1 do
                let power = 1.0 / cells.Gains[first + k]

                for kind in 0..kinds do
                    // A cell can lie wholly outside a power's dimensions. It then counts as 160 dB down.
                    powers[kind].[first + k] <- Double.MaxNative(1e-16, energies[kind].[k].Real) * power

        for kind in 0 .. kinds - 1 do
            Series.takeLogarithms powers[kind]

        {
            LogPowers = powers.Truncate kinds
            Coordinates = coordinates
            NoiseFloor = quietFloor inner basis.Floor.Speckle powers[kinds]
        }
