namespace RadarClutter.Core

open System
open System.Numerics

/// How far each cell stands out of the clutter elsewhere in the profile. The profile is cut into pieces, and each is
/// whitened by the covariance C of the pieces that do not touch it, so that a long target cannot whiten itself.
[<Struct; NoEquality; NoComparison>]
type internal Contrast =
    {
        Cells: LevelledCells
        PieceLength: int
        /// For each piece, the weights of the forward and the backward substitution with its Cholesky factor.
        Whiteners: Scratch<Rows>
        /// Σ z z† over all the levelled cells.
        Scatter: Rows
        /// ln z†C⁻¹z at each position, in which clutter, noise and targets all show.
        Whitened: Scratch<float>
        /// ln |C⁻¹z|², in which the clutter is nulled, so that a target shows beside much stronger clutter.
        Nulled: Scratch<float>
    }

module internal Contrast =
    /// Enough that three pieces are a small part of a long profile. Each costs a factorisation.
    [<Literal>]
    let private MostPieces: int = 11

    let private whitener (frame: Frame) (loading: float) (covariance: Rows) : Rows =
        let n = covariance.Count
        let weights = Rows.create frame n n
        Cholesky.factorise loading covariance

        for i in 0 .. n - 1 do
            let inverse = 1.0 / covariance[i].[i].Real
            Tile.setWeight weights[i] i (Complex(inverse, 0.0))

            for j in 0 .. i - 1 do
                Tile.setWeight weights[i] j (Complex.Conjugate(covariance[j][i]) * -inverse)

            for j in i + 1 .. n - 1 do
                Tile.setWeight weights[i] j (covariance[i][j] * -inverse)

        weights

    /// Writes both powers of the positions of a range, whitened as a piece is, from the start of two arrays on.
    let private measure
        (contrast: inref<Contrast>)
        (piece: int)
        (range: CellRange)
        (whitened: Span<float>)
        (nulled: Span<float>)
        : unit =
        use frame = Frame.Open()
        let n, weights = contrast.Cells.Channels, contrast.Whiteners[piece]
        let tile, energies = Tile.create frame n, Tile.create frame 2

        for first in range.Start .. Tile.Cells .. range.End - 1 do
            let count = LevelledCells.load &contrast.Cells first range.End tile
            Tile.clearFrom 0 energies

            for i in 0 .. n - 1 do
                Tile.combine weights[i] tile 0 (i + 1) tile[i]
                Tile.addEnergies 1.0 tile[i] energies[0]

            for i in n - 1 .. -1 .. 0 do
                Tile.combine weights[i] tile i n tile[i]
                Tile.addEnergies 1.0 tile[i] energies[1]

            for k in 0 .. count - 1 do
                let power = 1.0 / contrast.Cells.Gains[first + k]
                whitened[first - range.Start + k] <- energies[0].[k].Real * power
                nulled[first - range.Start + k] <- energies[1].[k].Real * power

    let ofCells (frame: Frame) (cells: LevelledCells) : Contrast =
        let count, n = cells.Count, cells.Channels
        let wanted = Math.Clamp(count / 32, 4, MostPieces)
        let even = (count + wanted - 1) / wanted

        let length =
            if even > Tile.Cells then
                (even + Tile.Cells - 1) / Tile.Cells * Tile.Cells
            else
                even

        let pieces = (count + length - 1) / length

        let span (piece: int) : CellRange =
            {
                Start = piece * length
                End = min count ((piece + 1) * length)
            }

        let contrast =
            {
                Cells = cells
                PieceLength = length
                Whiteners = Scratch.create frame pieces
                Scatter = Rows.create frame n n
                Whitened = Scratch.create frame count
                Nulled = Scratch.create frame count
            }

        let scatters, covariance = Scratch.create<Rows> frame pieces, Rows.create frame n n

        for piece in 0 .. pieces - 1 do
            scatters[piece] <- LevelledCells.scatter frame cells (span piece).Start (span piece).End
            Cholesky.blend 1.0 contrast.Scatter 1.0 scatters[piece]

        for piece in 0 .. pieces - 1 do
            let first, last = max 0 (piece - 1), min (pieces - 1) (piece + 1)
            let near = float ((span last).End - (span first).Start)
            let far = float count - near
            // The near cells get just enough weight that few far ones leave no hole in the covariance.
            let share = min 1.0 ((0.5 * float n / max 1.0 far) ** 2.0)
            let perCell = 1.0 / (far + share * near)
            Cholesky.blend 0.0 covariance perCell contrast.Scatter

            for other in first..last do
                Cholesky.blend 1.0 covariance (perCell * (share - 1.0)) scatters[other]

            contrast.Whiteners[piece] <- whitener frame 1e-13 covariance
            let own = span piece
            measure &contrast piece own (contrast.Whitened.Span.Slice own.Start) (contrast.Nulled.Span.Slice own.Start)

        Series.takeLogarithms contrast.Whitened
        Series.takeLogarithms contrast.Nulled
        contrast

    /// One of the two logarithms over a range of positions, all whitened as its middle is. The series themselves can
    /// jump where one piece meets the next.
    let around (frame: Frame) (contrast: Contrast) (isNulled: bool) (range: CellRange) : Scratch<float> =
        let piece = (range.Start + range.End) / 2 / contrast.PieceLength

        if range.Start / contrast.PieceLength = (range.End - 1) / contrast.PieceLength then
            let series = if isNulled then contrast.Nulled else contrast.Whitened
            Scratch.copy frame (series.Slice(range.Start, range.End))
        else
            let whitened, nulled =
                Scratch.create frame range.Length, Scratch.create frame range.Length

            measure &contrast piece range whitened.Span nulled.Span
            let series = if isNulled then nulled else whitened
            Series.takeLogarithms series
            series
