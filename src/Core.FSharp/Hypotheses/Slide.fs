namespace RadarClutter.Core

open System
open System.Collections.Generic

/// Model 2 on one window after another, without guard cells and in range order. It belongs to one thread at a time.
[<Sealed>]
type internal Slide(criterion: Criterion, rank: int option) =
    let tables = Dictionary<int, SegmentTable>()
    let mutable bytesLeft = 64e6
    let mutable scale: Scale = { Exponent = 10000 }

    /// Kept spectra are in the units of one scale, which serves until the data's own is 96 dB away.
    member private _.Rescaled(window: Window) : Window =
        if abs (window.Scale.Exponent - scale.Exponent) > 16 then
            scale <- window.Scale

            for table in tables.Values do
                table.Clear()

        { window with Scale = scale }

    /// The table for a rank, if there is room for it.
    member private _.Table(cells: int, rank: int) : SegmentTable voption =
        let bytes = SegmentTable.Bytes(cells, rank)

        if not (tables.ContainsKey rank) && bytes <= bytesLeft then
            tables[rank] <- SegmentTable(cells, rank)
            bytesLeft <- bytesLeft - bytes

        if tables.ContainsKey rank then
            ValueSome tables[rank]
        else
            ValueNone

    /// The window's classification, which is what `PaperModels.model2` would give but for rounding.
    member this.Next(given: Window) : Result<Classification, ClutterError> =
        let window = this.Rescaled given

        let verdict =
            PaperModels.model2With criterion rank window (fun frame snapshots rank ->
                match this.Table(snapshots.Count, rank) with
                | ValueSome table -> table.Solve(frame, snapshots, window.Cells.Leading.Start)
                | ValueNone -> WindowSpectra.solve frame snapshots rank)

        GC.KeepAlive tables

        match verdict with
        | Error error -> Error error
        | Ok verdict -> Ok(Classification(window, verdict))
