namespace RadarClutter.Core

#nowarn "9"

open System
open System.Numerics
open System.Runtime.InteropServices

/// A window's scaled cells in arena memory, twice over, so that every group of a layout is one run of cells.
[<Struct; NoEquality; NoComparison>]
type internal Snapshots =
    {
        /// N.
        Channels: int
        /// K_S / 2.
        Side: int
        /// K_P.
        Primary: int
        /// The leading, primary and lagging cells.
        InRangeOrder: nativeptr<float>
        /// The leading and lagging cells.
        Training: nativeptr<float>
    }

    /// K_S.
    member this.Secondary: int = 2 * this.Side

    member this.Count: int = this.Secondary + this.Primary

    member this.Cell(index: int) : nativeptr<float> =
        this.InRangeOrder +> 2 * this.Channels * index

    member this.TrainingCell(index: int) : nativeptr<float> =
        this.Training +> 2 * this.Channels * index

module internal Snapshots =
    /// Copies cells of a profile, multiplied by a factor.
    let copy (profile: Profile) (cells: CellRange) (factor: float) (target: nativeptr<float>) : unit =
        let parts = MemoryMarshal.Cast<Complex, float>(profile.Snapshots cells)
        let blocks = MemoryMarshal.Cast<float, Vector<float>> parts

        let mutable start = 0

        while start < blocks.Length do
            if start > 0 then
                Cancellation.Check()

            let stop = min blocks.Length (start + 65536)

            for index in start .. stop - 1 do
                Vector.Store(blocks[index] * factor, target +> index * Vector<float>.Count)

            start <- stop

        for index in blocks.Length * Vector<float>.Count .. parts.Length - 1 do
            put target index (parts[index] * factor)

    /// Of a window with equal sides.
    let ofWindow (frame: Frame) (window: Window) : Snapshots =
        let cells = window.Cells
        let width = 2 * window.Channels
        let factor = window.Scale.Factor

        let snapshots =
            {
                Channels = window.Channels
                Side = cells.Leading.Length
                Primary = cells.Cut.Length
                InRangeOrder = frame.Take<float>(width * cells.Count)
                Training = frame.Take<float>(width * cells.Secondary)
            }

        copy window.Profile cells.Leading factor snapshots.InRangeOrder
        copy window.Profile cells.Cut factor (snapshots.Cell snapshots.Side)
        copy window.Profile cells.Lagging factor (snapshots.Cell(snapshots.Side + snapshots.Primary))
        copy window.Profile cells.Leading factor snapshots.Training
        copy window.Profile cells.Lagging factor (snapshots.TrainingCell snapshots.Side)
        snapshots

    /// The samples of one cell.
    let inline samples (channels: int) (cell: nativeptr<float>) : Span<Complex> = spanOf (recast cell) channels
