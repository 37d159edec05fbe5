namespace RadarClutter.Core

#nowarn "9"

open System
open System.Collections.Generic

/// Model 2 on one window after another, without guard cells and in range order. It belongs to one thread at a time.
[<Sealed>]
type internal Slide(criterion: Criterion, structure: CovarianceStructure, rank: int option) =
    let tables = Dictionary<int, SegmentTable>()
    /// The estimated ranks of the windows that start at the cells of `ranked`.
    let ranks = Array.zeroCreate<int> 16
    let mutable ranked: CellRange = { Start = 0; End = 0 }
    let mutable bytesLeft = 64e6
    let mutable scale: Scale = { Exponent = 10000 }

    /// Kept spectra are in the units of one scale, which serves until the data's own is 96 dB away.
    member private _.Rescaled(window: Window) : Window =
        if abs (window.Scale.Exponent - scale.Exponent) > 16 then
            scale <- window.Scale
            ranked <- { Start = 0; End = 0 }

            for table in tables.Values do
                table.Clear()

        { window with Scale = scale }

    /// A window's estimated rank. It is solved together with the next few, which fill the other lanes. One that holds a
    /// NaN, or is beyond the scale, gets a rank that is never read.
    member private _.Rank(window: Window, most: int) : int =
        let start, cells = window.Cells.Leading.Start, window.Cells.Count

        if start >= ranked.End then
            use frame = Frame.Open()
            let left = window.Profile.Cells.End - start - cells + 1

            let windows =
                if window.Channels > 64 then
                    1
                else
                    min ranks.Length (min cells left)

            let reach =
                {
                    Start = start
                    End = start + cells + windows - 1
                }

            let samples = frame.Take<float>(2 * window.Channels * reach.Length)
            Snapshots.copy window.Profile reach scale.Factor samples
            RankSearch.estimateAlong window.Channels samples cells most (Span(ranks, 0, windows))
            ranked <- { Start = start; End = start + windows }

        ranks[start - ranked.Start]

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
            PaperModels.model2With
                criterion
                structure
                rank
                window
                (fun _ most -> this.Rank(window, most))
                (fun frame snapshots rank ->
                    match this.Table(snapshots.Count, rank) with
                    | ValueSome table -> table.Solve(frame, snapshots, window.Cells.Leading.Start)
                    | ValueNone -> WindowSpectra.solve frame snapshots rank)

        GC.KeepAlive tables

        match PaperModels.withStructureChecked window verdict with
        | Error error -> Error error
        | Ok verdict -> Ok(Classification(window, verdict, None))
