namespace RadarClutter.Core

open System
open System.Numerics

/// The cells of a profile that are not blank, each with a gain that brings its neighbourhood to unit energy. With those
/// gains every cell has about the same say in a covariance, whatever the decay, the texture or a target does to its
/// power. A *position* counts these cells from 0.
[<Struct; NoEquality; NoComparison>]
type internal LevelledCells =
    {
        Profile: Profile
        Scale: Scale
        /// The range index at each position.
        Cells: Scratch<int>
        /// Scaled, and before the gain.
        Energies: Scratch<float>
        /// On power.
        Gains: Scratch<float>
    }

    member this.Count: int = this.Cells.Length

    member this.Channels: int = this.Profile.Channels

module internal LevelledCells =
    /// The most channels that a map works in. Its cost for a cell grows with their square.
    [<Literal>]
    let MostChannels: int = 64

    /// The cells on each side that share in a gain. With none, speckle would flatten the eigenvalues.
    [<Literal>]
    let private Reach: int = 2

    /// Adds further channels onto the first ones, each at a phase of its own. The noise stays white, and no direction of
    /// clutter or of a target is lost.
    let private folded (profile: Profile) (scale: Scale) : Profile =
        let samples = Array.zeroCreate<Complex>(MostChannels * profile.Cells.Length)

        let turns =
            Array.init profile.Channels (fun channel ->
                Complex.FromPolarCoordinates(scale.Factor, Math.Tau * sqrt 2.0 * float (channel * channel)))

        for k in 0 .. profile.Cells.Length - 1 do
            let snapshot = profile.Snapshot(profile.Cells.Start + k)

            for channel in 0 .. snapshot.Length - 1 do
                let index = k * MostChannels + channel % MostChannels
                samples[index] <- samples[index] + snapshot[channel] * turns[channel]

        Profile(samples, MostChannels, profile.Cells.Start)

    let ofProfile (frame: Frame) (profile: Profile) (scale: Scale) : LevelledCells =
        let cells = Scratch.create<int> frame profile.Cells.Length
        let energies = Scratch.create<float> frame cells.Length
        let factor = scale.Factor
        let mutable count = 0

        for cell in profile.Cells.Start .. profile.Cells.End - 1 do
            cells[count] <- cell
            energies[count] <- profile.Energy(cell, factor)
            count <- if energies[count] < 1e-100 then count else count + 1

        let gains = Scratch.create<float> frame count

        for k in 0 .. count - 1 do
            let first, last = max 0 (k - Reach), min (count - 1) (k + Reach)
            let mutable sum = 0.0

            for near in first..last do
                sum <- sum + energies[near]

            // Beside a huge target a cell would otherwise vanish in the rounding.
            gains[k] <- Double.MaxNative(float (last - first + 1) / sum, 1e-6 / energies[k])

        let isWide = profile.Channels > MostChannels

        {
            Profile = if isWide then folded profile scale else profile
            Scale = if isWide then { Exponent = 0 } else scale
            Cells = cells.Truncate count
            Energies = energies.Truncate count
            Gains = gains
        }

    /// Fills a tile with the levelled cells from `start` on, and short of `stop`. Returns how many there are.
    let load (cells: inref<LevelledCells>) (start: int) (stop: int) (tile: Rows) : int =
        Cancellation.Check()
        let count, factor = min Tile.Cells (stop - start), cells.Scale.Factor

        for k in 0 .. count - 1 do
            Tile.putColumn (cells.Profile.Snapshot cells.Cells[start + k]) (factor * sqrt cells.Gains[start + k]) tile k

        Tile.clearFrom count tile
        count

    /// Σ z z† over the levelled cells from `start` up to `stop`.
    let scatter (frame: Frame) (cells: LevelledCells) (start: int) (stop: int) : Rows =
        let sum = Rows.create frame cells.Channels cells.Channels
        use inner = Frame.Open()
        let tile, ones = Tile.create inner cells.Channels, (Tile.create inner 1)[0]
        (RowProducts.reals ones).Span.Fill 1.0

        for first in start .. Tile.Cells .. stop - 1 do
            load &cells first stop tile |> ignore
            RowProducts.addScatter sum 1.0 ones tile

        sum

    /// Those at some positions.
    let pick (frame: Frame) (positions: Scratch<int>) (cells: LevelledCells) : LevelledCells =
        { cells with
            Cells = Series.pick frame positions cells.Cells
            Energies = Series.pick frame positions cells.Energies
            Gains = Series.pick frame positions cells.Gains
        }
