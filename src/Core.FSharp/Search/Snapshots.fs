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
        /// The vectors that stand for one cell: itself, then its images under a covariance structure. The log-likelihood of
        /// all of them without the structure is that many times the cells' own with it.
        Images: int
        /// The leading, primary and lagging cells.
        InRangeOrder: nativeptr<float>
        /// The leading and lagging cells.
        Training: nativeptr<float>
    }

    /// K_S.
    member this.Secondary: int = 2 * this.Side

    member this.Count: int = this.Secondary + this.Primary

    member this.Cell(index: int) : nativeptr<float> =
        this.InRangeOrder +> 2 * this.Channels * this.Images * index

    member this.TrainingCell(index: int) : nativeptr<float> =
        this.Training +> 2 * this.Channels * this.Images * index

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
                Images = 1
                InRangeOrder = frame.Take<float>(width * cells.Count)
                Training = frame.Take<float>(width * cells.Secondary)
            }

        copy window.Profile cells.Leading factor snapshots.InRangeOrder
        copy window.Profile cells.Cut factor (snapshots.Cell snapshots.Side)
        copy window.Profile cells.Lagging factor (snapshots.Cell(snapshots.Side + snapshots.Primary))
        copy window.Profile cells.Leading factor snapshots.Training
        copy window.Profile cells.Lagging factor (snapshots.TrainingCell snapshots.Side)
        snapshots

    let private imagesOf
        (frame: Frame)
        (structure: CovarianceStructure)
        (channels: int)
        (cells: nativeptr<float>)
        (count: int)
        : nativeptr<float> =
        let images, mirrored = structure.Images, structure.IsMirrored
        let all = frame.Take<float>(2 * channels * images * count)

        for k in 0 .. count - 1 do
            for image in 0 .. images - 1 do
                let target = all +> 2 * channels * (images * k + image)
                let sign = if image % 2 = 0 then 1.0 else -1.0
                // In turn z, J conj(z), J z and conj(z); or z and conj(z).
                let reversed = mirrored && (image = 1 || image = 2)

                for channel in 0 .. channels - 1 do
                    let source =
                        cells
                        +> 2 * (channels * k + (if reversed then channels - 1 - channel else channel))

                    put target (2 * channel) (get source 0)
                    put target (2 * channel + 1) (sign * get source 1)

        all

    /// The same cells, each with its images under a structure.
    let withImages (frame: Frame) (structure: CovarianceStructure) (plain: Snapshots) : Snapshots =
        if structure.IsHermitian then
            plain
        else
            { plain with
                Images = structure.Images
                InRangeOrder = imagesOf frame structure plain.Channels plain.InRangeOrder plain.Count
                Training = imagesOf frame structure plain.Channels plain.Training plain.Secondary
            }

    /// The first vector and the number of vectors, which may be 0, in a layout's group: 0 before, 1 with, 2 after the CUT.
    let group (snapshots: inref<Snapshots>) (layout: Layout) (place: int) : struct (nativeptr<float> * int) =
        let foreign, images = layout.Before + layout.After, snapshots.Images

        match place with
        | 0 -> struct (snapshots.Training, images * layout.Before)
        | 2 -> struct (snapshots.TrainingCell(snapshots.Secondary - layout.After), images * layout.After)
        | _ when foreign = snapshots.Secondary -> struct (snapshots.Cell snapshots.Side, images * snapshots.Primary)
        | _ -> struct (snapshots.Cell layout.Before, images * (snapshots.Count - foreign))

    /// The samples of one cell.
    let inline samples (channels: int) (cell: nativeptr<float>) : Span<Complex> = spanOf (recast cell) channels
