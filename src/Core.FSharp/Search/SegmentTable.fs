namespace RadarClutter.Core

#nowarn "9"

open System
open System.Runtime.InteropServices
open Microsoft.FSharp.NativeInterop

/// The spectra, at one rank, of the runs of consecutive cells near a sliding window, by first cell and length. Without
/// guard cells, most of a window's groups are such runs, and most of those were solved for earlier windows.
/// It must be kept alive while a view of it is in use.
[<Sealed>]
type internal SegmentTable(cells: int, rank: int) =
    let size = Spectrum.Size rank
    let row = size * (cells + 1)
    let values = GC.AllocateArray<float>(2 * cells * row, true)
    let mutable firstCell = 0

    /// The bytes that a table for windows of so many cells takes.
    static member Bytes(cells: int, rank: int) : float =
        16.0 * float cells * float (cells + 1) * float (Spectrum.Size rank)

    /// Forgets every spectrum.
    member _.Clear() : unit = Span(values).Clear()

    /// The place of the empty run at a window's first cell. Windows must come in range order.
    member private _.MoveTo(start: int) : nativeptr<float> =
        if start - firstCell >= cells then
            let dropped = row * min (start - firstCell) (2 * cells)
            Span(values).Slice(dropped).CopyTo(Span values)
            Span(values).Slice(values.Length - dropped).Clear()
            firstCell <- start

        NativePtr.ofNativeInt (Marshal.UnsafeAddrOfPinnedArrayElement(values, row * (start - firstCell)))

    /// The spectra of the window that starts at a cell. Those that the table lacks are solved, and added to it.
    member this.Solve(frame: Frame, snapshots: Snapshots, start: int) : Spectra =
        let side, secondary = snapshots.Side, snapshots.Secondary
        let origin = this.MoveTo start

        let inline run (first: int) (length: int) =
            Spectrum(origin +> (row * first + size * length))

        let spectra =
            {
                Channels = snapshots.Channels
                Rank = rank
                Secondary = secondary
                Images = snapshots.Images
                Cells = snapshots.Images * cells
                Primary = run side snapshots.Primary
                Firsts = frame.Zeros(size * (secondary + 1))
                Lasts = frame.Zeros(size * (secondary + 1))
                Owns = origin +> size * cells
                StepBefore = row - size
                StepAfter = -size
                Skipped = 0
            }

        for count in rank..side do
            (run 0 count).CopyTo(rank, spectra.First count)
            (run (cells - count) count).CopyTo(rank, spectra.Last count)

        WindowSpectra.complete frame snapshots spectra

        for count in rank..side do
            (spectra.Last count).CopyTo(rank, run (cells - count) count)

        spectra
